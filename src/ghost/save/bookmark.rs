//! The `story` part of a save. docs/story-saves.md describes it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::position::{Position, without_collections};
use crate::identity::Identity;
use crate::name::Name;
use crate::runtime::Reading;
use crate::syntax::story::Dialect;
use crate::{Token, Value};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct StorySave {
    /// The story's first script, from the save's folder.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_script: Option<String>,
    /// Of the scripts of the story that last wrote the save.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scripts_digest: Option<Identity>,
    pub times_finished: u32,
    pub bookmark: Option<Bookmark>,
    /// Only in a slot.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub picture: Option<String>,
    /// Only in the file of the messages that have been read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub read: Vec<Identity>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bookmark {
    pub place: Place,
    pub opening: Opening,
    /// Without it, the place is reached by replaying `inputs` and `clock`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub position: Option<Position>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Input>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub clock: Vec<Reading>,
    /// An earlier `save`, which outlasts the story's end.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub last_save: Option<Box<Bookmark>>,
}

impl Bookmark {
    pub(crate) fn script(&self) -> &str {
        &self.place.script
    }
}

/// How things stood at a stop: a click, a question or a `save`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Place {
    /// Which stop of the playthrough it is, from 1.
    pub stop: u64,
    pub script: String,
    pub line: u32,
    pub chapter: String,
    pub time: String,
    pub elapsed: i64,
    /// Outermost first.
    pub calls: Vec<String>,
    #[serde(deserialize_with = "without_collections")]
    pub variables: BTreeMap<String, Value>,
    /// Of each running function that has any, outermost first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub locals: Vec<BTreeMap<String, Value>>,
    /// The commands that set the stage as it is.
    pub stage: Vec<Token>,
    #[serde(flatten)]
    pub shown: Shown,
    pub backlog: Vec<BacklogEntry>,
    /// Of every speaker, text, choice and stop up to here.
    pub digest: Identity,
}

impl Place {
    /// Lines may move and labels be renamed; what the reader has seen and what is known may not.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        (self.digest, &self.variables, &self.locals, &self.stage, self.calls.len())
            == (other.digest, &other.variables, &other.locals, &other.stage, other.calls.len())
            && Dialect::of_file(&self.script) == Dialect::of_file(&other.script)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Shown {
    /// What is in the window, without waits and with each stretch of text in one token.
    pub message: Vec<Token>,
    /// The click or the choices that the story waits at. A `clear` follows the click of a page
    /// that was brought back from the backlog.
    pub prompt: Vec<Token>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct BacklogEntry {
    pub speaker: String,
    pub text: String,
}

/// What a playthrough began with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Opening {
    /// Nothing for the top of the first script.
    pub start: Option<Start>,
    pub seed: u64,
    pub play_count: u32,
    #[serde(deserialize_with = "without_collections")]
    pub variables: BTreeMap<String, Value>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Start {
    pub script: Name,
    pub label: Name,
}

/// What the host did, so many tokens after a stop.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Input {
    pub stop: u64,
    pub tokens: u64,
    #[serde(flatten)]
    pub action: Action,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Action {
    Choose(usize),
    Set(String, Value),
}
