//! Starting talks and going on with them.

use serde_json::{Value as Json, json};

use super::{Answer, Event, Session};
use crate::baseware::{Event as BasewareEvent, RANDOM_TALK};
use crate::dictionary::LabelId;
use crate::tools::preview::bookmark::Bookmark;
use crate::tools::preview::steps::{self, Stretch};
use crate::tools::preview::trail::Entrance;
use crate::{Arguments, Talk, TalkState, Value};

impl Session {
    /// A label under an event's name gets the variables that the event would bring.
    pub(super) fn play_label(&mut self, version: u64, id: u32, references: &[String]) -> Answer {
        let dictionary = &self.edition.ghost.runtime.dictionary;
        if version != self.version || id as usize >= dictionary.tables.labels.len() {
            let reason =
                ("The ghost has just been reloaded.", "ゴーストを読み込み直したところです。");
            return Err(self.language().pick(reason.0, reason.1).to_owned());
        }
        let references: Vec<_> = references.iter().map(String::as_str).collect();
        let name = dictionary[dictionary.global_of(LabelId(id))].name.key();
        let variables = name.starts_with("On").then(|| BasewareEvent::variables(name, &references));
        let arguments = Arguments {
            positional: references.into_iter().map(Value::from).collect(),
            named: variables.into_iter().flatten().collect(),
        };
        Ok(self.begin_at(LabelId(id), arguments))
    }

    /// A story's beginning counts on having no variables, so it gets only the author's.
    fn begin_at(&mut self, label: LabelId, arguments: Arguments) -> Json {
        let ghost = &self.edition.ghost;
        let is_beginning = ghost.runtime.story().is_some() && ghost.first_label() == Some(label);
        let globals = if is_beginning { self.edits.clone() } else { self.edition.globals() };
        self.bookmark = Some(Bookmark::new(Entrance { label, arguments, globals }, &self.edition));
        self.replay()
    }

    /// The variables go back too, so that a label that changes them says the same again.
    pub(super) fn replay(&mut self) -> Json {
        let ghost = &mut self.edition.ghost;
        let Some(bookmark) = &self.bookmark else {
            return match ghost.first_label().filter(|_| !ghost.has_event(RANDOM_TALK)) {
                Some(label) => self.begin_at(label, Arguments::default()),
                None => self.fire(&[Event { id: RANDOM_TALK.to_owned(), references: Vec::new() }]),
            };
        };
        let Some(label) = bookmark.label else { return Json::Null };
        // Starting a story replaces its variables, and runs none of it yet.
        let story = ghost.runtime.story().is_some().then(|| ghost.start_label(label, &[]));
        self.edition.restore(bookmark.globals.clone());
        self.edition.trail.forget_all_but(None);
        let talk = story.or_else(|| {
            self.edition.ghost.start_with(|machine| {
                machine.enter(|machine| machine.start_label(label, &bookmark.arguments));
                true
            })
        });
        talk.map_or(Json::Null, |talk| self.advance(talk, false))
    }

    pub(super) fn fire(&mut self, events: &[Event]) -> Json {
        self.edition.trail.forget_all_but(self.talk.as_ref().map(|talk| &**talk.machine()));
        let talk = events.iter().find_map(|Event { id, references }| {
            self.edition.ghost.event(id, &references.iter().map(String::as_str).collect::<Vec<_>>())
        });
        talk.map_or(Json::Null, |talk| self.advance(talk, true))
    }

    pub(super) fn go_on(&mut self, number: u64, choice: Option<usize>) -> Answer {
        let Some(mut talk) = self.talk.take_if(|_| number == self.talk_number) else {
            let reason = ("This talk is over.", "このトークはもう終わっています。");
            return Err(self.language().pick(reason.0, reason.1).to_owned());
        };
        self.edition.trail.forget_all_but(Some(talk.machine()));
        if let Some(Err(error)) = choice.map(|index| talk.choose(index)) {
            self.talk = Some(talk);
            return Err(self.describe(&error));
        }
        talk.resume();
        Ok(self.advance(talk, true))
    }

    /// If the bookmark `follows`, the current label becomes the outermost one that was heard.
    fn advance(&mut self, mut talk: Talk, follows: bool) -> Json {
        let Stretch { steps, heard, script } = steps::pull(&mut talk, &mut self.edition);
        let entrance = self.edition.trail.earliest(|label| heard.contains(&label));
        if let Some(entrance) = entrance.filter(|_| follows) {
            self.bookmark = Some(Bookmark::new(entrance, &self.edition));
        }
        let awaits = match talk.state() {
            TalkState::AwaitingClick => Some("click"),
            TalkState::AwaitingChoice => Some("choice"),
            TalkState::Paused => Some("pause"),
            TalkState::Running | TalkState::Ended => None,
        };
        self.talk = awaits.map(|_| talk);
        self.talk_number += 1;
        json!({
            "talk": self.talk_number,
            "steps": steps,
            "awaits": awaits,
            "script": script,
            "reports": self.edition.ghost.take_reports(),
            "status": self.status(),
        })
    }
}
