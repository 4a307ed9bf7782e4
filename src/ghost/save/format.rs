//! The JSON of a save.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Value;
use crate::ghost::story::StorySave;
use crate::project::decode;
use crate::runtime::SavedDeck;

/// Raising this needs a migration in [`SaveData::parse`] and a fixture in tests/saves/.
pub(super) const VERSION: u64 = 1;

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct SaveData {
    pub version: u64,
    pub variables: BTreeMap<String, Value>,
    pub boot_count: u64,
    pub talk_count: u64,
    pub decks: Vec<SavedDeck>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub story: Option<StorySave>,
}

pub(super) enum Unfit {
    Newer(u64),
    Damaged(String),
}

fn version_of(text: &str) -> serde_json::Result<u64> {
    /// All that a later format is sure to share with this one.
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }

    serde_json::from_str(text).map(|Versioned { version }| version)
}

pub(super) fn is_newer(bytes: Vec<u8>) -> bool {
    version_of(&decode(bytes).text).is_ok_and(|version| version > VERSION)
}

impl SaveData {
    /// A save that was opened in an editor may come back in any encoding that a script may have.
    pub(super) fn parse(bytes: Vec<u8>) -> Result<Self, Unfit> {
        let decoded = decode(bytes);
        let damaged = |error: serde_json::Error| Unfit::Damaged(error.to_string());
        match version_of(&decoded.text).map_err(damaged)? {
            newer if newer > VERSION => Err(Unfit::Newer(newer)),
            _ if decoded.is_damaged => Err(Unfit::Damaged("invalid UTF-8".to_owned())),
            _ => serde_json::from_str(&decoded.text).map_err(damaged),
        }
    }
}
