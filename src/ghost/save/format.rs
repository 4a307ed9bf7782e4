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

impl SaveData {
    /// A save that was opened in an editor may come back in any encoding that a script may have.
    pub(super) fn parse(bytes: Vec<u8>) -> Result<Self, Unfit> {
        /// All that a later format is sure to share with this one.
        #[derive(Deserialize)]
        struct Versioned {
            version: u64,
        }

        let decoded = decode(bytes);
        let damaged = |error: serde_json::Error| Unfit::Damaged(error.to_string());
        match serde_json::from_str::<Versioned>(&decoded.text).map_err(damaged)?.version {
            newer if newer > VERSION => Err(Unfit::Newer(newer)),
            _ if decoded.is_damaged => Err(Unfit::Damaged("invalid UTF-8".to_owned())),
            _ => serde_json::from_str(&decoded.text).map_err(damaged),
        }
    }
}
