//! The languages that messages come in.

use serde::{Deserialize, Serialize};

/// The language of messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Language {
    /// English.
    #[serde(rename = "en")]
    English,
    /// Japanese.
    #[serde(rename = "ja")]
    Japanese,
}

impl Language {
    pub(crate) fn of_locale() -> Self {
        Self::of_tag(&sys_locale::get_locale().unwrap_or_default())
    }

    /// From a tag such as `ja-JP`.
    pub(crate) fn of_tag(tag: &str) -> Self {
        if tag.starts_with("ja") { Self::Japanese } else { Self::English }
    }

    /// From a row of a table that has both languages.
    pub(crate) fn select<T>(self, [english, japanese]: [T; 2]) -> T {
        match self {
            Self::English => english,
            Self::Japanese => japanese,
        }
    }
}
