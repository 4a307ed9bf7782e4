//! A story's place on disk, in the same kind of file as a ghost's memories.

use std::path::PathBuf;

use super::SaveFile;
use super::bookmark::StorySave;
use super::origin::Origin;
use super::slots::{ReadMessages, data};
use super::store::{Owner, Store};
use crate::Diagnostic;
use crate::diagnostic::{Problem, saving as problems};
use crate::project::Files;
use crate::runtime::Runtime;

/// Without a file it only holds the place.
#[derive(Default)]
pub(crate) struct StorySaver {
    pub save: StorySave,
    pub(super) file: Option<SaveFile>,
    /// What the file is known to hold.
    written: StorySave,
    /// Why there is nothing to go on from, if the file is another story's.
    pub of_another_story: Option<Problem>,
    /// Whether the file is left alone only because its place could not be opened.
    is_set_aside: bool,
    pub read: ReadMessages,
    /// The slot that each `save` writes.
    pub auto_slot: Option<String>,
}

impl StorySaver {
    pub(crate) fn open(
        path: PathBuf,
        files: &Files,
        runtime: &Runtime,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let (origin, mut notes) = (Origin::of(files, runtime), Vec::new());
        let mut open = |path| {
            let (store, data) = Store::open(path, Owner::Story, &runtime.config.limits, &mut notes);
            let save = data.and_then(|data| data.story).unwrap_or_default();
            let other = origin.other_owner(&store.path, &save);
            (store, save, other)
        };
        // Stories in one folder have one profile, where the first to be saved keeps the usual name.
        let in_profile = files.root.as_deref().map(super::profile_save).filter(|it| *it == path);
        let own = in_profile.map(|it| it.with_file_name(format!("{}.json", origin.script)));
        let mut opened = open(own.clone().filter(|own| own.exists()).unwrap_or(path));
        if let Some(own) = own.filter(|_| opened.2.is_some()) {
            opened = open(own);
        }
        let (mut store, mut save, other) = opened;
        let of_another_story = other.map(problems::save_of_another_story);
        if of_another_story.is_some() {
            (store.refusal, save) = (of_another_story.clone(), StorySave::default());
            notes.extend(of_another_story.clone());
        }
        save.first_script = Some(origin.record(&store.path, save.first_script.take()));
        save.scripts_digest = origin.digest.or(save.scripts_digest);
        let file = Some(SaveFile::new(store, notes, runtime, diagnostics));
        Self { written: save.clone(), save, file, of_another_story, ..Self::default() }
    }

    pub(crate) fn word(&self, problem: Problem, runtime: &Runtime) -> Box<Diagnostic> {
        Box::new(match &self.file {
            Some(file) => file.word(problem, runtime),
            None => runtime.word(&problem.in_path("")),
        })
    }

    /// The file is left alone until [`Self::accept`]. Gives the reason in words.
    pub(crate) fn refuse(&mut self, reason: Problem, runtime: &Runtime) -> Box<Diagnostic> {
        if let Some(file) = self.file.as_mut().filter(|file| file.store.refusal.is_none()) {
            (file.store.refusal, self.is_set_aside) = (Some(reason.clone()), true);
        }
        self.word(reason, runtime)
    }

    pub(crate) fn accept(&mut self) {
        if let Some(file) = self.file.as_mut().filter(|_| std::mem::take(&mut self.is_set_aside)) {
            file.store.refusal = None;
        }
    }

    /// Makes the next write happen if the file is not there.
    pub(crate) fn verify_file(&mut self) {
        let has_progress = self.save.bookmark.is_some() || self.save.times_finished > 0;
        if has_progress && self.file.as_ref().is_some_and(|file| !file.store.path.exists()) {
            self.written = StorySave::default();
        }
    }

    pub(crate) fn is_due(&self, runtime: &Runtime) -> bool {
        self.file.as_ref().is_some_and(|file| file.is_due((runtime.world.clock)(), runtime))
    }

    /// Writes only if something has changed.
    pub(crate) fn write(&mut self, runtime: &Runtime) -> Result<(), Box<Diagnostic>> {
        let Some(file) = self.file.as_mut().filter(|_| self.written != self.save) else {
            return Ok(());
        };
        file.last_attempt = (runtime.world.clock)();
        file.write(&data(self.save.clone()), runtime)?;
        self.written = self.save.clone();
        Ok(())
    }

    pub(crate) fn write_unasked(&mut self, runtime: &Runtime) {
        let outcome = self.write(runtime);
        let Some(file) = &mut self.file else { return };
        if let Some(failure) = file.new_failure(outcome).filter(|_| file.store.refusal.is_none()) {
            runtime.world.report(failure);
        }
    }
}
