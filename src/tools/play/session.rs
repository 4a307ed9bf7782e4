//! The story that is being read, and the commands that the page gives it.

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Map, Value as Json, json};

use crate::diagnostic::messages::{Message, games as messages};
use crate::project::read_at_most;
use crate::tools::output;
use crate::tools::preview::folder::Folder;
use crate::tools::preview::steps;
use crate::{Error, Ghost, Language, Talk, TalkState};

const AUTO_SLOT: &str = "auto";
const MAX_SETTINGS_BYTES: usize = 1 << 20;

/// The page and the binary are built together, so this is free to change.
#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub(crate) enum Command {
    Game,
    Slots,
    Backlog,
    Start,
    /// Without a slot, from where the reader last was.
    Load {
        slot: Option<String>,
    },
    /// Takes the offer that a refused save has made.
    Nearest,
    /// Goes on after a click or a question. Skipping leaves the disk alone until `Rest`.
    Advance {
        talk: u64,
        choice: Option<usize>,
        is_skipping: bool,
    },
    Rest,
    Save {
        talk: u64,
        slot: String,
    },
    Delete {
        slot: String,
    },
    /// They are the page's own, and only kept here.
    Settings {
        settings: Map<String, Json>,
    },
    Quit,
}

type Answer = Result<Json, Message>;

pub(super) struct Session {
    ghost: Ghost,
    folder: Folder,
    /// The reader's, once they have chosen one.
    pub language: Language,
    /// `--lang` comes before the language that the reader chose last time.
    fixed_language: Option<Language>,
    talk: Option<Talk>,
    /// Counts the stretches sent, so that a tab that was left behind is known as such.
    talk_number: u64,
}

impl Session {
    pub(super) fn new(mut ghost: Ghost, folder: Folder, fixed_language: Option<Language>) -> Self {
        ghost.auto_save_in(AUTO_SLOT);
        let language = ghost.runtime.language;
        Self { ghost, folder, language, fixed_language, talk: None, talk_number: 0 }
    }

    pub(super) fn handle(&mut self, command: Command) -> Answer {
        match command {
            Command::Game => return Ok(self.game()),
            Command::Slots => {
                let (slots, latest) = (self.ghost.slots(), self.ghost.saved_place());
                return Ok(json!({ "slots": slots, "latest": latest, "notes": self.notes() }));
            }
            Command::Backlog => return Ok(json!(self.ghost.backlog())),
            Command::Start => return self.begin(Ghost::start_story),
            Command::Load { slot: None } => return self.begin(Ghost::continue_story),
            Command::Load { slot: Some(slot) } => return self.begin(|it| it.load_slot(&slot)),
            Command::Nearest => return self.begin(Ghost::continue_from_nearest_label),
            Command::Advance { talk, choice, is_skipping } => {
                return self.advance(talk, choice, is_skipping);
            }
            Command::Rest | Command::Quit => self.ghost.save()?,
            Command::Save { talk, slot } => {
                self.expect(talk)?;
                self.ghost.save_slot(&slot, None)?;
            }
            Command::Delete { slot } => self.ghost.delete_slot(&slot)?,
            Command::Settings { settings } => self.keep_settings(settings)?,
        }
        Ok(Json::Null)
    }

    fn game(&mut self) -> Json {
        let bytes = read_at_most(&self.settings_path(), MAX_SETTINGS_BYTES).ok().flatten();
        let settings: Map<_, _> =
            serde_json::from_slice(&bytes.unwrap_or_default()).unwrap_or_default();
        self.language = self.fixed_language.or(language_in(&settings)).unwrap_or(self.language);
        let story = &self.ghost.runtime.config.story;
        let problems = self.ghost.diagnostics().iter().filter(|it| it.code.starts_with("save-"));
        json!({
            "title": story.title.clone().unwrap_or_else(|| self.folder.name()),
            "size": story.size,
            "language": self.language,
            "settings": settings,
            "notes": problems.map(|it| format!("{} {}", it.message, it.help)).collect::<Json>(),
        })
    }

    fn settings_path(&self) -> PathBuf {
        self.folder.top.join("profile").join("player.json")
    }

    fn keep_settings(&mut self, settings: Map<String, Json>) -> Result<(), Message> {
        if let Some(chosen) = language_in(&settings) {
            (self.language, self.fixed_language) = (chosen, None);
        }
        let path = self.settings_path();
        path.parent().map_or(Ok(()), output::make_folder)?;
        output::write(&path, Json::Object(settings).to_string().as_bytes())
    }

    fn expect(&self, talk: u64) -> Result<(), Message> {
        (talk == self.talk_number).then_some(()).ok_or_else(messages::played_elsewhere)
    }

    fn begin(&mut self, open: impl FnOnce(&mut Ghost) -> Result<Talk, Error>) -> Answer {
        match open(&mut self.ghost) {
            Ok(talk) => Ok(self.pull(talk, false)),
            Err(Error::Save(refusal)) if refusal.code == "save-does-not-fit" => {
                Ok(json!({ "offer": refusal.message }))
            }
            Err(error) => Err(error.into()),
        }
    }

    fn advance(&mut self, number: u64, choice: Option<usize>, is_skipping: bool) -> Answer {
        self.expect(number)?;
        let talk = self.talk.as_mut().ok_or_else(messages::played_elsewhere)?;
        match choice {
            Some(index) => talk.choose(index)?,
            None => talk.resume(),
        }
        let talk = self.talk.take().ok_or_else(messages::played_elsewhere)?;
        Ok(self.pull(talk, is_skipping))
    }

    fn pull(&mut self, mut talk: Talk, is_skipping: bool) -> Json {
        let tokens: Vec<_> = talk.by_ref().collect();
        let steps: Json = tokens.iter().map(|it| steps::of_token(it, &mut self.ghost)).collect();
        let awaits = match talk.state() {
            TalkState::AwaitingClick => Some("click"),
            TalkState::AwaitingChoice => Some("choice"),
            _ => None,
        };
        let was_read = self.ghost.was_read();
        (self.talk, self.talk_number) = (awaits.map(|_| talk), self.talk_number + 1);
        let mut notes = self.notes();
        // The reader may close the window at any moment.
        if !is_skipping || awaits != Some("click") {
            notes.extend(self.ghost.save().err().map(|it| it.message(self.language)));
        }
        json!({
            "talk": self.talk_number,
            "steps": steps,
            "awaits": awaits,
            "was_read": was_read,
            "notes": notes,
        })
    }

    /// What has happened to saves. The rest is for the author, or has come as a token.
    fn notes(&mut self) -> Vec<String> {
        let reports = self.ghost.take_reports().into_iter();
        reports.filter(|it| it.code.starts_with("save-")).map(|it| it.message).collect()
    }
}

fn language_in(settings: &Map<String, Json>) -> Option<Language> {
    Language::deserialize(settings.get("language")?).ok()
}
