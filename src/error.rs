//! The ways in which a call to the library can fail.

use std::path::PathBuf;

use crate::diagnostic::messages::{Message, engine as messages};
use crate::{Diagnostic, Language};

/// A request that the library could not carry out.
///
/// Mistakes in a script are not among these: the rest of the ghost still loads, and they are
/// reported as [`Diagnostic`]s and as [`Token::Error`](crate::Token::Error).
#[derive(Debug, thiserror::Error)]
#[error("{}", self.message(Language::English))]
#[non_exhaustive]
pub enum Error {
    /// A ghost's folder or script file cannot be opened.
    Open {
        /// What was asked for.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
    /// There is no script to load.
    NothingToLoad {
        /// Where it was looked for.
        path: PathBuf,
    },
    /// No global label starts with the name.
    UnknownLabel {
        /// What was asked for.
        name: String,
    },
    /// What was loaded is a ghost, or a story whose first script could not be read.
    NotAStory,
    /// The talk is not asking a question that has this answer.
    NoSuchChoice {
        /// The answer that was given.
        index: usize,
    },
    /// A variable cannot hold the value: a number is not finite, the memory limit is reached, or
    /// in ADV it is no 32-bit integer for one of the variables `0` to `999`.
    InvalidValue {
        /// The variable.
        name: String,
    },
    /// The text is not a date and time.
    InvalidTime {
        /// What was given.
        text: String,
    },
    /// The save file was not written, or does not fit the story. What it held before is unharmed.
    Save(Box<Diagnostic>),
    /// The system refused what the engine needs to start, such as memory for its stack, or the
    /// pattern of a tag handler is not a tag.
    Start {
        /// What was refused.
        reason: String,
    },
}

impl Error {
    pub(crate) fn message(&self, language: Language) -> String {
        self.to_message().text(language)
    }

    fn to_message(&self) -> Message {
        match self {
            Self::Open { path, source } => messages::cannot_open(path.display(), source),
            Self::NothingToLoad { path } => messages::nothing_to_load(path.display()),
            Self::UnknownLabel { name } => messages::unknown_label(name),
            Self::NotAStory => messages::not_a_story(),
            Self::NoSuchChoice { index } => messages::no_such_choice(index),
            Self::InvalidValue { name } => messages::invalid_value(name),
            Self::InvalidTime { text } => messages::invalid_time(text),
            Self::Save(diagnostic) => Message::verbatim(diagnostic),
            Self::Start { reason } => messages::cannot_start(reason),
        }
    }
}

impl From<Error> for Message {
    fn from(error: Error) -> Self {
        error.to_message()
    }
}
