//! The ghost that is being previewed, and the orders that the page gives it.

mod playing;
mod state;

use std::path::PathBuf;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::bookmark::Bookmark;
use super::edition::{Edition, Globals, StoppedClock};
use super::folder::Folder;
use super::{listing, surface};
use crate::project::Files;
use crate::{Error, Language, Talk};

/// An editor may write a file in several steps.
const TIME_TO_SETTLE: Duration = Duration::from_millis(60);

/// The page and the binary are built together, so this is free to change.
#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub(super) enum Order {
    /// Reloads if a file has changed, and tells what changes from moment to moment.
    Status,
    /// What changes only with a reload.
    Overview,
    Listing {
        file: String,
        line: u32,
    },
    Surface {
        id: String,
        spot: u32,
    },
    Pictures,
    Label {
        version: u64,
        id: u32,
        references: Vec<String>,
    },
    /// Fires these in turn until a label takes one.
    Events {
        events: Vec<Event>,
    },
    /// Plays the current label again, or else what `pasta run` would.
    Replay,
    /// Goes on after a click, a pause or a question.
    Continue {
        talk: u64,
        choice: Option<usize>,
    },
    /// Without a value, the variable goes back to its first one, or away.
    Set {
        name: String,
        value: Option<String>,
    },
    Count {
        counter: state::Counter,
        value: u32,
    },
    /// Without a time, the clock runs again.
    Clock {
        time: Option<String>,
    },
    Language {
        language: Language,
    },
    /// Starts again as a ghost that has never run.
    Reset,
}

#[derive(Deserialize)]
pub(super) struct Event {
    id: String,
    references: Vec<String>,
}

/// A refusal is a sentence for the author.
pub(super) type Answer = Result<Json, String>;

pub(super) struct Session {
    files: Files,
    folder: Folder,
    language: Option<Language>,
    clock: StoppedClock,
    edition: Edition,
    /// Counts reloads, and the attempts that failed.
    version: u64,
    /// Why the files could not be loaded last time. The edition before is still playing.
    failure: Option<String>,
    paths: Vec<PathBuf>,
    fingerprint: u64,
    bookmark: Option<Bookmark>,
    /// The variables that the author has set on the page.
    edits: Globals,
    talk: Option<Talk>,
    /// Counts the stretches of talk sent, so that an answer to an old one is known as such.
    talk_number: u64,
}

impl Session {
    pub(super) fn open(
        files: Files,
        folder: Folder,
        language: Option<Language>,
    ) -> Result<Self, Error> {
        let clock = StoppedClock::default();
        let edition = Edition::load(&files, &folder, language, &clock)?;
        let paths = edition.paths();
        Ok(Self {
            fingerprint: folder.fingerprint(&paths),
            files,
            folder,
            language,
            clock,
            edition,
            version: 0,
            failure: None,
            paths,
            bookmark: None,
            edits: Globals::new(),
            talk: None,
            talk_number: 0,
        })
    }

    pub(super) fn language(&self) -> Language {
        self.edition.ghost.runtime.language
    }

    pub(super) fn obey(&mut self, order: Order) -> Answer {
        match order {
            Order::Overview => return Ok(self.overview()),
            Order::Listing { file, line } => {
                return Ok(json!(listing::around(&self.edition.ghost.runtime, &file, line)));
            }
            Order::Surface { id, spot } => {
                let shell = self.edition.shell.as_ref();
                let found = shell.map(|shell| surface::candidates(shell, &self.folder, &id, spot));
                return Ok(json!(found.unwrap_or_default()));
            }
            Order::Pictures => return Ok(json!(self.folder.stage_pictures())),
            Order::Label { version, id, references } => {
                return self.play_label(version, id, &references);
            }
            Order::Events { events } => return Ok(self.fire(&events)),
            Order::Replay => return Ok(self.replay()),
            Order::Continue { talk, choice } => return self.go_on(talk, choice),
            Order::Status => self.reload_if_changed(),
            Order::Set { name, value } => self.set(&name, value.as_deref())?,
            Order::Count { counter, value } => self.set_counter(counter, value),
            Order::Clock { time } => self.set_clock(time.as_deref())?,
            Order::Language { language } => {
                self.language = Some(language);
                self.reload();
            }
            Order::Reset => {
                self.reload();
                self.forget();
            }
        }
        Ok(self.status())
    }

    fn reload_if_changed(&mut self) {
        if self.folder.fingerprint(&self.paths) != self.fingerprint {
            std::thread::sleep(TIME_TO_SETTLE);
            self.reload();
        }
    }

    fn reload(&mut self) {
        // Taken first, so that a save made during the load is not missed.
        self.fingerprint = self.folder.fingerprint(&self.paths);
        self.version += 1;
        let edition = match Edition::load(&self.files, &self.folder, self.language, &self.clock) {
            Ok(edition) => edition,
            Err(error) => return self.failure = Some(self.describe(&error)),
        };
        edition.restore(self.edition.changed_among(self.edition.globals()));
        let (old, new) = (&self.edition.ghost.runtime.world, &edition.ghost.runtime.world);
        new.boot_count.set(old.boot_count.get());
        new.talk_count.set(old.talk_count.get());
        if let Some(bookmark) = &mut self.bookmark {
            bookmark.find_in(&edition.ghost.runtime);
        }
        (self.talk, self.failure) = (None, None);
        (self.paths, self.edition) = (edition.paths(), edition);
    }

    fn describe(&self, error: &Error) -> String {
        error.message(self.language())
    }
}
