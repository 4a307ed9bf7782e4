//! A ghost's memories on disk. docs/saves.md describes the format and the guarantees.

pub(super) mod bookmark;
mod format;
mod origin;
pub(super) mod position;
mod slots;
mod store;
mod story;

use std::path::{Path, PathBuf};
use std::time::Duration;

use format::SaveData;
use store::{Owner, PROFILE_SAVE, Store};
pub(super) use story::StorySaver;

use crate::diagnostic::Problem;
use crate::runtime::{Decks, Memory, Runtime};
use crate::{Diagnostic, LocalTime};

/// Seconds between the saves of a ghost that only idles, and so the most uptime that a crash loses.
const IDLE_SAVE_INTERVAL: u64 = 3600;

pub(super) fn profile_save(root: &Path) -> PathBuf {
    root.join("profile").join(PROFILE_SAVE)
}

/// A store, and how the attempts to write it have gone.
struct SaveFile {
    store: Store,
    last_attempt: LocalTime,
    is_failing: bool,
}

impl SaveFile {
    /// `notes` are those of opening the store.
    fn new(
        store: Store,
        notes: Vec<Problem>,
        runtime: &Runtime,
        out: &mut Vec<Diagnostic>,
    ) -> Self {
        let file = Self { store, last_attempt: runtime.world.started, is_failing: false };
        out.extend(notes.into_iter().map(|note| file.word(note, runtime)));
        file
    }

    fn is_due(&self, now: LocalTime, runtime: &Runtime) -> bool {
        let interval = runtime.config.ghost.save_interval.into();
        !(0..interval).contains(&now.seconds_since(self.last_attempt))
    }

    fn write(&mut self, data: &SaveData, runtime: &Runtime) -> Result<(), Box<Diagnostic>> {
        let mut notes = Vec::new();
        let outcome = self.store.write(data, &mut notes);
        notes.into_iter().for_each(|note| runtime.world.report(self.word(note, runtime)));
        outcome.map_err(|problem| self.word(problem, runtime).into())
    }

    /// A failure is reported once, not at every attempt while the disk stays full.
    fn new_failure(&mut self, outcome: Result<(), Box<Diagnostic>>) -> Option<Diagnostic> {
        let was_failing = std::mem::replace(&mut self.is_failing, outcome.is_err());
        outcome.err().filter(|_| !was_failing).map(|failure| *failure)
    }

    fn word(&self, problem: Problem, runtime: &Runtime) -> Diagnostic {
        runtime.word(&problem.in_path(self.store.path.to_string_lossy()))
    }
}

pub(super) struct Saver {
    file: SaveFile,
    /// What the file is known to hold.
    written: Option<SaveData>,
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
        if let Some(data) = data {
            let world = &runtime.world;
            world.globals.replace(data.variables.into_iter().collect());
            world.boot_count.set(data.boot_count);
            world.talk_count.set(data.talk_count);
            world.uptime.set((Duration::from_secs(data.total_uptime), world.started));
            let saved_at = data.saved_at.and_then(|time| time.parse().ok());
            world.away.set(saved_at.map_or(0, |time| world.started.seconds_since(time).max(0)));
            world.visits.borrow_mut().counts = data.visits;
            world.satori.borrow_mut().memory = Memory::restored(data.satori.unwrap_or_default());
            world.agenda.replace(data.agenda.normalized());
            runtime.decks.replace(Decks::restored(data.decks));
        }
        Self { file: SaveFile::new(store, problems, runtime, diagnostics), written: None }
    }

    /// On success the file exists and is up to date.
    pub(super) fn save(&mut self, runtime: &Runtime) -> Result<(), Box<Diagnostic>> {
        self.written.take_if(|_| !self.file.store.path.exists());
        self.save_changes(runtime, 0)
    }

    /// What idling changes may stay unwritten for `idle_seconds`.
    fn save_changes(
        &mut self,
        runtime: &Runtime,
        idle_seconds: u64,
    ) -> Result<(), Box<Diagnostic>> {
        let world = &runtime.world;
        let (total_uptime, now) = world.uptime_to_save();
        let data = SaveData {
            version: format::VERSION,
            variables: world.globals.borrow().to_map(),
            boot_count: world.boot_count.get(),
            talk_count: world.talk_count.get(),
            total_uptime: total_uptime.as_secs(),
            saved_at: Some(now.to_string()),
            visits: world.visits.borrow().counts.clone(),
            agenda: world.agenda.borrow().clone(),
            decks: runtime.decks.borrow().to_saved(&runtime.dictionary),
            story: None,
            satori: world.satori.borrow().memory.to_saved(&world.globals.borrow()),
        };
        let is_recent = |old: &SaveData| data.total_uptime - old.total_uptime < idle_seconds;
        let will_do =
            |old: &SaveData| old.is_same_but_for_idling(&data) && (is_recent(old) || *old == data);
        if !self.written.as_ref().is_some_and(will_do) {
            self.file.write(&data, runtime)?;
            self.written = Some(data);
        }
        Ok(())
    }

    pub(super) fn save_if_due(&mut self, runtime: &Runtime) {
        let now = (runtime.world.clock)();
        if self.file.is_due(now, runtime) {
            self.file.last_attempt = now;
            self.save_now(runtime);
        }
    }

    /// A failure goes to the reports.
    pub(super) fn save_now(&mut self, runtime: &Runtime) {
        let outcome = self.save_changes(runtime, IDLE_SAVE_INTERVAL);
        self.file.new_failure(outcome).into_iter().for_each(|it| runtime.world.report(it));
    }
}
