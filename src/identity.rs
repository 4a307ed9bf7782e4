//! What a talk or a word value is known by in a save: its content, never its position.

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64_with_seed;

/// Saves depend on how this is computed; docs/saves.md describes it.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Identity(pub u64);

impl Identity {
    pub(crate) fn of(text: &str) -> Self {
        Self::default().and(text)
    }

    pub(crate) fn and(self, text: &str) -> Self {
        Self(xxh3_64_with_seed(text.as_bytes(), self.0))
    }

    /// Takes in a part whose place among its siblings does not matter.
    pub(crate) fn with_part(self, part: Self) -> Self {
        Self(self.0.wrapping_add(part.0))
    }

    pub(crate) fn without_part(self, part: Self) -> Self {
        Self(self.0.wrapping_sub(part.0))
    }
}

impl From<Identity> for String {
    fn from(identity: Identity) -> Self {
        format!("{:016x}", identity.0)
    }
}

impl TryFrom<String> for Identity {
    type Error = std::num::ParseIntError;

    fn try_from(hex: String) -> Result<Self, Self::Error> {
        u64::from_str_radix(&hex, 16).map(Self)
    }
}
