//! A problem as the log and the `ErrorLevel` headers tell it.

use crate::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Warning,
    Error,
    /// The ghost cannot load or save, or the engine itself has failed.
    Critical,
}

impl Level {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
            Self::Critical => "critical",
        }
    }
}

#[derive(Debug)]
pub(super) struct LogEntry {
    pub level: Level,
    /// One line, free of the byte 1 that separates the problems of a reply.
    pub text: String,
}

impl LogEntry {
    pub(super) fn new(level: Level, text: impl ToString) -> Self {
        Self { level, text: text.to_string().replace(char::is_control, " ") }
    }

    pub(super) fn is_error(&self) -> bool {
        self.level >= Level::Error
    }
}

impl From<&Diagnostic> for LogEntry {
    fn from(diagnostic: &Diagnostic) -> Self {
        let level = if diagnostic.is_error() { Level::Error } else { Level::Warning };
        let trace: String = diagnostic.trace.iter().flat_map(|label| [" ← ", label]).collect();
        Self::new(level, format_args!("{diagnostic}{trace}"))
    }
}

pub(super) fn errors_among(problems: &[LogEntry]) -> Vec<String> {
    let errors = problems.iter().filter(|problem| problem.is_error());
    errors.map(|error| error.text.clone()).collect()
}
