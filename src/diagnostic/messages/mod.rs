//! What users are told besides problems: results, notes and refusals, which have no code or place.

pub(crate) mod commands;
pub(crate) mod debugger;
pub(crate) mod editor;
pub(crate) mod engine;
pub(crate) mod games;
pub(crate) mod packaging;
pub(crate) mod testing;
pub(crate) mod usage;

use super::{Language, Problem};

/// In English and in Japanese.
#[derive(Clone, Debug)]
pub(crate) struct Message([String; 2]);

impl Message {
    /// For text that is already worded, or is another program's.
    pub(crate) fn verbatim(text: impl ToString) -> Self {
        Self([text.to_string(), text.to_string()])
    }

    pub(crate) fn prefixed(self, prefix: &str) -> Self {
        Self(self.0.map(|text| format!("{prefix}{text}")))
    }

    pub(crate) fn text(self, language: Language) -> String {
        language.select(self.0)
    }
}

impl From<Problem> for Message {
    fn from(problem: Problem) -> Self {
        let text = |language| format!("{} {}", problem.message(language), problem.help(language));
        Self([Language::English, Language::Japanese].map(text))
    }
}
