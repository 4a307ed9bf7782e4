//! The talk that waits for a click on one of its `\q` choices.

use std::time::{SystemTime, UNIX_EPOCH};

use super::script;
use crate::{LocalTime, Talk};

const ID_START: &str = "pasta.";
/// Not every host tells us that a balloon has closed, so a question holds random talk back only
/// for so long. It can still be answered later.
const SECONDS_OF_PATIENCE: i64 = 60;

/// A choice's ID is `pasta.QUESTION.INDEX`, so a click in an old balloon answers nothing new.
pub(super) struct Questions {
    next_number: u128,
    next_prefix: String,
    open: Option<Question>,
    /// When the menu on show was put up, by a question or by `\q` tags of the author's.
    /// Nothing once it no longer holds random talk back.
    asked: Option<LocalTime>,
}

struct Question {
    prefix: String,
    talk: Talk,
}

/// Whether the ID was made here, rather than written by an author in a `\q` tag.
pub(super) fn is_ours(id: &str) -> bool {
    id.starts_with(ID_START)
}

impl Questions {
    pub(super) fn new() -> Self {
        // A balloon can outlive the library, so the numbers do not start over with each load.
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        let mut questions = Self {
            next_number: now.as_micros(),
            next_prefix: String::new(),
            open: None,
            asked: None,
        };
        questions.take_prefix();
        questions
    }

    /// What the IDs of the next question start with.
    pub(super) fn next_prefix(&self) -> &str {
        &self.next_prefix
    }

    fn take_prefix(&mut self) -> String {
        self.next_number += 1;
        std::mem::replace(&mut self.next_prefix, format!("{ID_START}{:x}.", self.next_number))
    }

    pub(super) fn open(&mut self, talk: Talk, now: LocalTime) {
        self.open = Some(Question { prefix: self.take_prefix(), talk });
        self.asked = Some(now);
    }

    /// A script without a question of ours is played.
    pub(super) fn note_script(&mut self, script: &str, now: impl FnOnce() -> LocalTime) {
        if (self.open.is_some() || self.asked.is_some()) && script::replaces_balloons(script) {
            self.close();
        }
        if script::has_menu(script) {
            self.asked = Some(now());
        }
    }

    pub(super) fn close(&mut self) {
        (self.open, self.asked) = (None, None);
    }

    /// The question can still be answered.
    pub(super) fn stop_waiting(&mut self) {
        self.asked = None;
    }

    pub(super) fn is_being_read(&self, now: impl FnOnce() -> LocalTime) -> bool {
        self.asked
            .is_some_and(|asked| (0..SECONDS_OF_PATIENCE).contains(&now().seconds_since(asked)))
    }

    /// The rest of the talk. An ID that is not one of the open choices changes nothing.
    pub(super) fn answer(&mut self, id: &str) -> Option<Talk> {
        let question = self.open.as_mut()?;
        let index = id.strip_prefix(&question.prefix)?.parse().ok()?;
        question.talk.choose_even_if_paused(index).ok()?;
        self.asked = None;
        self.open.take().map(|question| question.talk)
    }
}
