//! How a command ends.

use std::io;

use crate::diagnostic::Problem;
use crate::diagnostic::messages::{Message, commands as messages};
use crate::{Diagnostic, Error, Language};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success = 0,
    ScriptError = 1,
    /// Also when there is nothing to load.
    WrongUsage = 2,
}

impl Status {
    pub(crate) fn of(diagnostics: &[Diagnostic]) -> Self {
        Self::failed_if(diagnostics.iter().any(Diagnostic::is_error))
    }

    pub(crate) fn failed_if(has_failed: bool) -> Self {
        if has_failed { Self::ScriptError } else { Self::Success }
    }
}

pub(crate) type Outcome = Result<Status, Failure>;

/// Why a command could not go on.
#[derive(Debug)]
pub(crate) enum Failure {
    Engine(Error),
    Output(io::Error),
    Message(Status, Message),
    /// The ghost has said which language it wants.
    In(Language, Box<Self>),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Engine(error)
    }
}

impl From<Message> for Failure {
    fn from(message: Message) -> Self {
        Self::Message(Status::WrongUsage, message)
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Message::from(problem).into()
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl Failure {
    pub(crate) fn in_language(self, language: Language) -> Self {
        Self::In(language, Box::new(self))
    }

    pub(crate) fn into_parts(self) -> (Status, Message) {
        match self {
            Self::In(_, failure) => failure.into_parts(),
            Self::Output(error) => (Status::WrongUsage, messages::cannot_write(error)),
            Self::Engine(error @ Error::UnknownLabel { .. }) => (Status::ScriptError, error.into()),
            Self::Engine(error) => (Status::WrongUsage, error.into()),
            Self::Message(status, message) => (status, message),
        }
    }
}
