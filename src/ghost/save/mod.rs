//! A ghost's memories on disk. docs/saves.md describes the format and the guarantees.

mod format;
mod origin;
mod store;
mod story;

use std::path::{Path, PathBuf};

use format::SaveData;
use store::{Owner, PROFILE_SAVE, Store};
pub(super) use story::StorySaver;

use crate::diagnostic::Problem;
use crate::runtime::{Decks, Runtime};
use crate::{Diagnostic, LocalTime};

pub(super) fn profile_save(root: &Path) -> PathBuf {
    root.join("profile").join(PROFILE_SAVE)
}

pub(super) struct Saver {
    store: Store,
    /// What the file is known to hold.
    written: Option<SaveData>,
    last_attempt: LocalTime,
    is_failing: bool,
}

impl Saver {
    /// Reads the save, if there is one, into the runtime.
    pub(super) fn open(
        path: PathBuf,
        runtime: &Runtime,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut problems = Vec::new();
        let (store, data) = Store::open(path, Owner::Ghost, &runtime.config.limits, &mut problems);
        let saver =
            Self { store, written: None, last_attempt: runtime.world.started, is_failing: false };
        diagnostics.extend(problems.into_iter().map(|problem| saver.word(problem, runtime)));
        if let Some(data) = data {
            let world = &runtime.world;
            world.globals.replace(data.variables.into_iter().collect());
            world.boot_count.set(data.boot_count);
            world.talk_count.set(data.talk_count);
            runtime.decks.replace(Decks::restored(data.decks));
        }
        saver
    }

    /// On success the file exists and is up to date.
    pub(super) fn save(&mut self, runtime: &Runtime) -> Result<(), Box<Diagnostic>> {
        self.written.take_if(|_| !self.store.path.exists());
        self.save_changes(runtime)
    }

    fn save_changes(&mut self, runtime: &Runtime) -> Result<(), Box<Diagnostic>> {
        let world = &runtime.world;
        let data = SaveData {
            version: format::VERSION,
            variables: world.globals.borrow().all().clone(),
            boot_count: world.boot_count.get(),
            talk_count: world.talk_count.get(),
            decks: runtime.decks.borrow().to_saved(&runtime.dictionary),
            story: None,
        };
        if self.written.as_ref() != Some(&data) {
            let mut notes = Vec::new();
            let outcome = self.store.write(&data, &mut notes);
            notes.into_iter().for_each(|note| world.report(self.word(note, runtime)));
            outcome.map_err(|problem| self.word(problem, runtime))?;
            self.written = Some(data);
        }
        Ok(())
    }

    /// A failure is reported once, not at every attempt while the disk stays full.
    pub(super) fn save_if_due(&mut self, runtime: &Runtime) {
        let now = (runtime.world.clock)();
        if (0..runtime.config.ghost.save_interval.into())
            .contains(&now.seconds_since(self.last_attempt))
        {
            return;
        }
        self.last_attempt = now;
        let failure = self.save_changes(runtime).err();
        let was_failing = std::mem::replace(&mut self.is_failing, failure.is_some());
        if let Some(diagnostic) = failure.filter(|_| !was_failing) {
            runtime.world.report(*diagnostic);
        }
    }

    fn word(&self, problem: Problem, runtime: &Runtime) -> Diagnostic {
        runtime.word(&problem.in_path(self.store.path.to_string_lossy()))
    }
}
