//! The ghost that is being previewed, and the commands that the page gives it.

mod playing;
mod state;

use std::path::PathBuf;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::bookmark::Bookmark;
use super::build::{Build, StoppedClock};
use super::folder::Folder;
use super::listing;
use super::shell::ShellView;
use super::tracer::{Globals, Progress};
use crate::diagnostic::messages::{Message, commands as messages};
use crate::project::Files;
use crate::{Error, Language, Talk};

/// An editor may write a file in several steps.
const TIME_TO_SETTLE: Duration = Duration::from_millis(60);

/// The page and the binary are built together, so this is free to change.
#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub(super) enum Command {
    /// Reloads if a file has changed, and tells what changes from moment to moment.
    Status,
    /// What changes only with a reload.
    Overview,
    Listing {
        file: String,
        line: u32,
    },
    /// The numbers that `\s[id]` may stand for.
    Candidates {
        id: String,
        spot: u32,
    },
    Surfaces {
        numbers: Vec<u32>,
    },
    Gallery,
    Label {
        version: u64,
        id: u32,
        references: Vec<String>,
    },
    /// Fires these in turn until a label takes one.
    Events {
        events: Vec<Event>,
    },
    /// Plays the earliest timer without waiting for it.
    Timer,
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

type Answer = Result<Json, Message>;

pub(super) struct Session {
    files: Files,
    folder: Folder,
    language: Option<Language>,
    clock: StoppedClock,
    build: Build,
    /// Counts reloads, and the attempts that failed.
    version: u64,
    /// Why the files could not be loaded last time. The build before is still playing.
    failure: Option<String>,
    paths: Vec<PathBuf>,
    fingerprint: u64,
    bookmark: Option<Bookmark>,
    /// The variables that the author has set on the page.
    edits: Globals,
    /// Whether the next replay goes on at the place that a story was at before a reload.
    resumes: bool,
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
        let build = Build::load(&files, &folder, language, &clock)?;
        let paths = build.paths();
        Ok(Self {
            fingerprint: folder.fingerprint(&paths),
            files,
            folder,
            language,
            clock,
            build,
            version: 0,
            failure: None,
            paths,
            bookmark: None,
            edits: Globals::new(),
            resumes: false,
            talk: None,
            talk_number: 0,
        })
    }

    pub(super) fn language(&self) -> Language {
        self.build.ghost.runtime.language
    }

    pub(super) fn handle(&mut self, command: Command) -> Answer {
        let shell = self.build.shell.as_ref();
        match command {
            Command::Overview => return Ok(self.overview()),
            Command::Listing { file, line } => {
                return Ok(json!(listing::around(&self.build.ghost.runtime, &file, line)));
            }
            Command::Candidates { id, spot } => {
                return Ok(json!(shell.map(|it| it.candidates(&id, spot)).unwrap_or_default()));
            }
            Command::Surfaces { numbers } => {
                let shell = shell.ok_or_else(messages::just_reloaded)?;
                return Ok(numbers.into_iter().map(|number| shell.surface(number)).collect());
            }
            Command::Gallery => return Ok(shell.map_or(json!([]), ShellView::gallery)),
            Command::Label { version, id, references } => {
                return self.play_label(version, id, &references);
            }
            Command::Events { events } => return Ok(self.fire(&events)),
            Command::Timer => return Ok(self.fire_timer()),
            Command::Replay => return Ok(self.replay()),
            Command::Continue { talk, choice } => return self.go_on(talk, choice),
            Command::Status => self.reload_if_changed(),
            Command::Set { name, value } => self.set(&name, value.as_deref())?,
            Command::Count { counter, value } => self.set_counter(counter, value),
            Command::Clock { time } => self.set_clock(time.as_deref())?,
            Command::Language { language } => {
                self.language = Some(language);
                self.reload();
            }
            Command::Reset => {
                self.reload();
                self.forget();
                self.resumes = false;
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
        let mut build = match Build::load(&self.files, &self.folder, self.language, &self.clock) {
            Ok(build) => build,
            Err(error) => return self.failure = Some(error.message(self.language())),
        };
        build.restore(self.build.changed_among(self.build.globals()));
        let (old, new) = (&self.build.ghost.runtime.world, &build.ghost.runtime.world);
        new.boot_count.set(old.boot_count.get());
        new.talk_count.set(old.talk_count.get());
        new.uptime.set(old.uptime.get());
        Progress::of(old).restore(new);
        if let Some(bookmark) = &mut self.bookmark {
            bookmark.find_in(&build.ghost.runtime);
        }
        self.resumes = build.ghost.take_place_of(&self.build.ghost);
        (self.talk, self.failure) = (None, None);
        (self.paths, self.build) = (build.paths(), build);
    }
}
