//! A story's place on disk, in the same kind of file as a ghost's memories.

use std::path::PathBuf;

use super::format::{self, SaveData};
use super::store::{Owner, Store};
use crate::diagnostic::Problem;
use crate::ghost::story::StorySave;
use crate::runtime::Runtime;
use crate::{Diagnostic, LocalTime};

/// Without a file it only holds the place.
#[derive(Default)]
pub(crate) struct StorySaver {
    pub save: StorySave,
    file: Option<StoryFile>,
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
        runtime: &Runtime,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut notes = Vec::new();
        let (store, data) = Store::open(path, Owner::Story, &mut notes);
        let save = data.and_then(|data| data.story).unwrap_or_default();
        let last_attempt = runtime.world.started;
        let file = StoryFile { store, written: save.clone(), last_attempt, is_failing: false };
        diagnostics.extend(notes.into_iter().map(|note| file.word(note, runtime)));
        Self { save, file: Some(file) }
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
