//! Starting talks and going on with them.

use serde_json::{Value as Json, json};

use super::{Answer, Event, Session};
use crate::baseware::{Event as BasewareEvent, RANDOM_TALK};
use crate::diagnostic::messages::commands as messages;
use crate::dictionary::LabelId;
use crate::tools::preview::bookmark::Bookmark;
use crate::tools::preview::steps::{self, Segment};
use crate::tools::preview::tracer::{Invocation, Progress};
use crate::tools::start;
use crate::{Arguments, Talk, TalkState, Value};

fn awaits_peer(talk: &Talk) -> bool {
    talk.state() == TalkState::AwaitingPeer
}

impl Session {
    /// A label under an event's name gets the variables that the event would bring.
    pub(super) fn play_label(&mut self, version: u64, id: u32, references: &[String]) -> Answer {
        let dictionary = &self.build.ghost.runtime.dictionary;
        if version != self.version || id as usize >= dictionary.tables.labels.len() {
            return Err(messages::just_reloaded());
        }
        let references: Vec<_> = references.iter().map(String::as_str).collect();
        let name = dictionary[dictionary.global_of(LabelId(id))].name.key();
        let event = self.build.ghost.runtime.events().event_of(name);
        let event = event.or(Some(name).filter(|name| name.starts_with("On")));
        let variables = event.map(|event| BasewareEvent::variables(event, &references));
        let arguments = Arguments {
            positional: references.into_iter().map(Value::from).collect(),
            named: variables.into_iter().flatten().collect(),
        };
        Ok(self.begin_at(LabelId(id), arguments))
    }

    /// A story's beginning counts on having no variables, so it gets only the author's.
    fn begin_at(&mut self, label: LabelId, arguments: Arguments) -> Json {
        let ghost = &self.build.ghost;
        let is_beginning = ghost.runtime.rules().keeps_place && ghost.first_label() == Some(label);
        let globals = if is_beginning { self.edits.clone() } else { self.build.globals() };
        let invocation = Invocation { label, arguments, globals, progress: None };
        self.bookmark = Some(Bookmark::new(invocation, &self.build));
        self.resumes = false;
        self.replay()
    }

    /// The variables go back too, so that a label that changes them says the same again.
    pub(super) fn replay(&mut self) -> Json {
        if std::mem::take(&mut self.resumes)
            && let Ok(talk) = self.build.ghost.continue_from_nearest_label()
        {
            self.build.tracer.forget_all_but(None);
            let mut stretch = self.advance(talk, false);
            stretch["sets_stage"] = true.into();
            return stretch;
        }
        let ghost = &mut self.build.ghost;
        let Some(bookmark) = &mut self.bookmark else {
            return match ghost.first_label().filter(|_| !ghost.has_event(RANDOM_TALK)) {
                Some(label) => self.begin_at(label, Arguments::default()),
                None => self.fire(&[Event { id: RANDOM_TALK.to_owned(), references: Vec::new() }]),
            };
        };
        let Some(label) = bookmark.label else { return Json::Null };
        // Starting a story replaces its variables, and runs none of it yet.
        let story = ghost.runtime.rules().keeps_place.then(|| ghost.start_label(label, &[]));
        self.build.restore(bookmark.globals.clone());
        self.build.tracer.forget_all_but(None);
        let talk = story.or_else(|| {
            self.build.ghost.start_with(|machine| {
                machine.enter(|machine| machine.start_label(label, &bookmark.arguments));
                true
            })
        });
        // After the start, which has counted a visit.
        let world = &self.build.ghost.runtime.world;
        bookmark.progress.get_or_insert_with(|| Progress::of(world)).clone().restore(world);
        talk.map_or(Json::Null, |talk| self.advance(talk, false))
    }

    pub(super) fn fire_timer(&mut self) -> Json {
        self.build.tracer.forget_all_but(None);
        self.build.ghost.next_timer().map_or(Json::Null, |talk| self.advance(talk, true))
    }

    pub(super) fn fire(&mut self, events: &[Event]) -> Json {
        self.build.tracer.forget_all_but(self.talk.as_ref().map(|talk| &**talk.machine()));
        let talk = events.iter().find_map(|Event { id, references }| {
            start::fire(&mut self.build.ghost, id, references)
        });
        talk.map_or(Json::Null, |talk| self.advance(talk, true))
    }

    /// Null for as long as a background call has no answer.
    pub(super) fn go_on(&mut self, number: u64, choice: Option<usize>) -> Answer {
        let is_unanswered = |talk: &Talk| awaits_peer(talk) && !talk.is_answered();
        if number == self.talk_number && self.talk.as_ref().is_some_and(is_unanswered) {
            return Ok(Json::Null);
        }
        let Some(mut talk) = self.talk.take_if(|_| number == self.talk_number) else {
            return Err(messages::talk_is_over());
        };
        self.build.tracer.forget_all_but(Some(talk.machine()));
        if let Some(Err(error)) = choice.map(|index| talk.choose(index)) {
            self.talk = Some(talk);
            return Err(error.into());
        }
        talk.resume();
        Ok(self.advance(talk, true))
    }

    /// If the bookmark `follows`, the current label becomes the outermost one that showed something.
    fn advance(&mut self, mut talk: Talk, follows: bool) -> Json {
        // The stage has one talk, and the ghost would keep this one waiting for a tick.
        self.talk.iter_mut().filter(|talk| awaits_peer(talk)).for_each(Talk::cancel);
        let Segment { steps, shown, script } = steps::pull(&mut talk, &mut self.build);
        let invocation = self.build.tracer.earliest(|label| shown.contains(&label));
        if let Some(invocation) = invocation.filter(|_| follows) {
            self.bookmark = Some(Bookmark::new(invocation, &self.build));
        }
        let awaits = match talk.state() {
            TalkState::AwaitingClick => Some("click"),
            TalkState::AwaitingChoice => Some("choice"),
            TalkState::AwaitingPeer => Some("peer"),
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
            "reports": self.build.ghost.take_reports(),
            "status": self.status(),
        })
    }
}
