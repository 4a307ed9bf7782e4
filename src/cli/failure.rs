//! How a command ends.

use std::io::{self, Write as _};

use super::report;
use crate::diagnostic::Problem;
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
        if diagnostics.iter().any(Diagnostic::is_error) { Self::ScriptError } else { Self::Success }
    }
}

pub(crate) type Outcome = Result<Status, Failure>;

/// Why a command could not go on.
#[derive(Debug)]
pub(crate) enum Failure {
    Engine(Error),
    Output(io::Error),
    /// In English and in Japanese.
    Message(Status, String, String),
    /// The ghost has said which language it wants.
    In(Language, Box<Self>),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Engine(error)
    }
}

/// As wrong usage.
impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        let text = |language| format!("{} {}", problem.message(language), problem.help(language));
        Self::usage(text(Language::English), text(Language::Japanese))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl Failure {
    pub(crate) fn usage(english: impl Into<String>, japanese: impl Into<String>) -> Self {
        Self::Message(Status::WrongUsage, english.into(), japanese.into())
    }

    pub(crate) fn in_language(self, language: Language) -> Self {
        Self::In(language, Box::new(self))
    }

    /// For a command that goes on after it.
    pub(crate) fn words(self, language: Language) -> String {
        match self {
            Self::In(language, failure) => failure.words(language),
            Self::Output(error) => error.to_string(),
            Self::Engine(error) => error.message(language),
            Self::Message(_, english, japanese) => language.pick(english, japanese),
        }
    }

    pub(crate) fn print(self, language: Language) -> Status {
        let (status, english, japanese) = match self {
            Self::In(language, failure) => return failure.print(language),
            // Whoever was reading, such as `head`, has seen enough.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Status::Success;
            }
            Self::Output(error) => (
                Status::WrongUsage,
                format!("cannot write: {error}"),
                format!("書き込めません: {error}"),
            ),
            Self::Engine(Error::Save(diagnostic)) => {
                report::print(&[*diagnostic], language);
                return Status::ScriptError;
            }
            Self::Engine(error) => {
                (status_of(&error), error.to_string(), error.message(Language::Japanese))
            }
            Self::Message(status, english, japanese) => (status, english, japanese),
        };
        let _nowhere_else_to_say = writeln!(
            io::stderr(),
            "pasta: {}",
            report::printable(&language.pick(english, japanese))
        );
        status
    }
}

fn status_of(error: &Error) -> Status {
    if matches!(error, Error::UnknownLabel { .. }) {
        Status::ScriptError
    } else {
        Status::WrongUsage
    }
}
