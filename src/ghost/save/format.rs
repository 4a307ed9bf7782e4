//! The JSON of a save.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::bookmark::StorySave;
use crate::limits::count_json_values;
use crate::project::decode;
use crate::runtime::{Agenda, SavedDeck, SavedMemory, global_key};
use crate::{Value, name};

/// Raising this needs a migration in [`SaveData::parse`] and a fixture in tests/saves/.
pub(super) const VERSION: u64 = 2;

/// Format 2 only adds to format 1, which is therefore read with the defaults of the new fields.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct SaveData {
    pub version: u64,
    pub variables: BTreeMap<String, Value>,
    pub boot_count: u64,
    pub talk_count: u64,
    /// In seconds.
    #[serde(default)]
    pub total_uptime: u64,
    /// A [`crate::LocalTime`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub saved_at: Option<String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub visits: BTreeMap<String, u64>,
    #[serde(default)]
    pub agenda: Agenda,
    pub decks: Vec<SavedDeck>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub story: Option<StorySave>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub satori: Option<SavedMemory>,
}

pub(super) enum Unfit {
    Newer(u64),
    TooLarge,
    Damaged(String),
    /// Nothing in it suggests that it ever was a save.
    Foreign {
        reason: String,
        is_json: bool,
    },
}

/// How large a save may be. Nothing larger is written, so whatever was written can be read.
#[derive(Clone, Copy)]
pub(super) struct SizeLimit(pub usize);

impl SizeLimit {
    /// Leaves room for variables that are all control characters, at six bytes each.
    pub(super) fn on_disk(self) -> usize {
        self.0 * 2
    }

    pub(super) fn values(self) -> usize {
        self.0 / 64
    }

    /// An escaped control character counts as the one byte that it stands for.
    fn allows_length(self, bytes: &[u8]) -> bool {
        let escapes = || bytes.windows(4).filter(|start| start == b"\\u00").count();
        bytes.len() <= self.0
            || bytes.len() <= self.on_disk() && bytes.len() <= self.0 + 5 * escapes()
    }

    pub(super) fn allows(self, json: &[u8]) -> bool {
        self.allows_length(json) && count_json_values(json) <= self.values()
    }
}

fn version_of(text: &str) -> serde_json::Result<u64> {
    /// All that a later format is sure to share with this one.
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }

    serde_json::from_str(text).map(|Versioned { version }| version)
}

/// Whether it may be of a later format, as a file too large to tell may be.
pub(super) fn may_be_newer(bytes: Vec<u8>, limit: SizeLimit) -> bool {
    !limit.allows_length(&bytes)
        || version_of(&decode(bytes).text).is_ok_and(|version| version > VERSION)
}

/// A crash leaves a file empty, full of NULs or cut short.
fn resembles_a_save(text: &str) -> bool {
    let start: String = text.chars().filter(|c| *c > ' ').take(12).collect();
    (1..=VERSION).any(|version| format!(r#"{{"version":{version}"#).starts_with(&start))
        || text.contains(r#""boot_count""#)
}

/// Maps are equal whatever the order of their keys.
fn has_same_key_order(equals: (&Value, &Value)) -> bool {
    match equals {
        (Value::List(one), Value::List(other)) => {
            one.iter().zip(other.iter()).all(has_same_key_order)
        }
        (Value::Map(one), Value::Map(other)) => {
            one.iter().zip(other.iter()).all(|(a, b)| a.0 == b.0 && has_same_key_order((a.1, b.1)))
        }
        _ => true,
    }
}

impl SaveData {
    /// A save that was opened in an editor may come back in any encoding that a script may have.
    pub(super) fn parse(bytes: &[u8], limit: SizeLimit) -> Result<Self, Unfit> {
        if !limit.allows_length(bytes) {
            return Err(Unfit::TooLarge);
        }
        let decoded = decode(bytes.to_vec());
        let text = &decoded.text;
        let unfit = |error: serde_json::Error| match resembles_a_save(text) {
            true => Unfit::Damaged(error.to_string()),
            false => Unfit::Foreign {
                reason: error.to_string(),
                is_json: serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok(),
            },
        };
        if count_json_values(text.as_bytes()) > limit.values() {
            return Err(Unfit::TooLarge);
        }
        match version_of(text).map_err(unfit)? {
            newer if newer > VERSION => Err(Unfit::Newer(newer)),
            _ if decoded.is_damaged => Err(Unfit::Damaged("invalid UTF-8".to_owned())),
            _ => serde_json::from_str(text).map(Self::with_plain_names).map_err(unfit),
        }
    }

    /// Whether they differ at most in what changes while a ghost idles: the times, and the visits
    /// of labels that say nothing, such as `OnSecondChange`.
    pub(super) fn is_same_but_for_idling(&self, other: &Self) -> bool {
        let Self {
            version, variables, boot_count, talk_count, agenda, decks, story, satori, ..
        } = other;
        (&self.version, &self.boot_count, &self.talk_count) == (version, boot_count, talk_count)
            && (&self.variables, &self.agenda) == (variables, agenda)
            && (&self.decks, &self.story, &self.satori) == (decks, story, satori)
            && self.variables.values().zip(variables.values()).all(has_same_key_order)
    }

    /// The engine writes keys, so any other spelling was typed, and wins over the key beside it.
    fn with_plain_names(mut self) -> Self {
        let key = |name: &str| global_key(&name::key(name)).to_owned();
        let typed: Vec<_> = self.variables.extract_if(.., |name, _| key(name) != *name).collect();
        self.variables.extend(typed.into_iter().map(|(name, value)| (key(&name), value)));
        let typed: Vec<_> =
            self.visits.extract_if(.., |name, _| name::key(name) != *name).collect();
        self.visits.extend(typed.into_iter().map(|(name, count)| (name::key(&name).into(), count)));
        self
    }
}
