//! A story's place on disk, in the same kind of file as a ghost's memories.

use std::path::PathBuf;

use super::format::{self, SaveData};
use super::origin::Origin;
use super::store::{Owner, Store};
use crate::diagnostic::{Problem, saving as problems};
use crate::ghost::story::StorySave;
use crate::project::Files;
use crate::runtime::Runtime;
use crate::{Diagnostic, LocalTime};

/// Without a file it only holds the place.
#[derive(Default)]
pub(crate) struct StorySaver {
    pub save: StorySave,
    file: Option<StoryFile>,
    /// Why there is nothing to go on from, if the file is another story's.
    pub of_another_story: Option<Problem>,
}

struct StoryFile {
    store: Store,
    /// What the file is known to hold.
    written: StorySave,
    last_attempt: LocalTime,
    is_failing: bool,
}

impl StorySaver {
    pub(in crate::ghost) fn open(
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
        let last_attempt = runtime.world.started;
        let file = StoryFile { store, written: save.clone(), last_attempt, is_failing: false };
        diagnostics.extend(notes.into_iter().map(|note| file.word(note, runtime)));
        Self { save, file: Some(file), of_another_story }
    }

    /// From now on the file is left alone. Gives the reason in words.
    pub(in crate::ghost) fn refuse(
        &mut self,
        reason: Problem,
        runtime: &Runtime,
    ) -> Box<Diagnostic> {
        Box::new(match &mut self.file {
            Some(file) => {
                file.store.refusal = Some(reason.clone());
                file.word(reason, runtime)
            }
            None => runtime.word(&reason.in_path("")),
        })
    }

    /// Makes the next write happen if the file is not there.
    pub(in crate::ghost) fn verify_file(&mut self) {
        let has_progress = self.save.bookmark.is_some() || self.save.times_finished > 0;
        if let Some(file) = self.file.as_mut().filter(|it| has_progress && !it.store.path.exists())
        {
            file.written = StorySave::default();
        }
    }

    pub(in crate::ghost) fn is_due(&self, runtime: &Runtime) -> bool {
        self.file.as_ref().is_some_and(|file| {
            let waited = (runtime.world.clock)().seconds_since(file.last_attempt);
            !(0..runtime.config.ghost.save_interval.into()).contains(&waited)
        })
    }

    /// Writes only if something has changed.
    pub(in crate::ghost) fn write(&mut self, runtime: &Runtime) -> Result<(), Box<Diagnostic>> {
        let Some(file) = self.file.as_mut().filter(|file| file.written != self.save) else {
            return Ok(());
        };
        file.last_attempt = (runtime.world.clock)();
        let data = SaveData {
            version: format::VERSION,
            story: Some(self.save.clone()),
            ..SaveData::default()
        };
        let mut notes = Vec::new();
        let outcome = file.store.write(&data, &mut notes);
        notes.into_iter().for_each(|note| runtime.world.report(file.word(note, runtime)));
        outcome.map_err(|problem| file.word(problem, runtime))?;
        file.written = self.save.clone();
        Ok(())
    }

    /// A failure is reported once, not at every attempt while the disk stays full.
    pub(in crate::ghost) fn write_unasked(&mut self, runtime: &Runtime) {
        let failure = self.write(runtime).err();
        let Some(file) = &mut self.file else { return };
        let was_failing = std::mem::replace(&mut file.is_failing, failure.is_some());
        if let Some(diagnostic) = failure.filter(|_| !was_failing && file.store.refusal.is_none()) {
            runtime.world.report(*diagnostic);
        }
    }
}

impl StoryFile {
    fn word(&self, problem: Problem, runtime: &Runtime) -> Diagnostic {
        runtime.word(&problem.in_path(self.store.path.to_string_lossy()))
    }
}
