//! Mistakes and mishaps, explained in Japanese and English.
//!
//! A [`Problem`] says what is wrong, a [`Report`] adds where, and a [`Diagnostic`] is a report
//! worded in one language. The catalogues beside this file hold every message.

#[macro_use]
mod problem;
pub(crate) mod assets;
mod capped;
pub(crate) mod checking;
pub(crate) mod extending;
mod language;
pub(crate) mod loading;
pub(crate) mod messages;
mod place;
pub(crate) mod porting;
pub(crate) mod prose;
// These are reasons within other problems, so they have no codes of their own.
#[allow(dead_code)]
pub(crate) mod rune;
pub(crate) mod running;
pub(crate) mod satori;
pub(crate) mod saving;
pub(crate) mod story;
pub(crate) mod syntax;
pub(crate) mod values;
// These are about scenarios, not about the ghost, so they are not among its `codes`.
#[cfg_attr(not(test), allow(dead_code))]
pub(crate) mod testing;
// Nor are these, about the inputs and outputs of a command.
#[allow(dead_code)]
pub(crate) mod transpiling;

use std::fmt;
use std::ops::Range;

use serde::Serialize;

pub(crate) use capped::Problems;
pub use language::Language;
pub(crate) use messages::Message;
pub(crate) use place::TraceEntry;
pub(crate) use problem::Problem;

/// Every code there is, with its severity.
pub(crate) fn codes() -> impl Iterator<Item = (String, Severity)> {
    [
        loading::CODES,
        syntax::CODES,
        running::CODES,
        values::CODES,
        saving::CODES,
        extending::CODES,
        story::CODES,
        assets::CODES,
        checking::CODES,
        prose::CODES,
        porting::CODES,
        satori::CODES,
    ]
    .into_iter()
    .flatten()
    .map(|(name, severity)| (problem::code_of(name), *severity))
}

/// How bad a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Severity {
    /// Something certainly fails.
    Error,
    /// Something looks wrong.
    Warning,
}

/// One problem of a ghost.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file, relative to the ghost. Empty if the problem belongs to no file.
    pub file: String,
    /// The line, from 1.
    pub line: u32,
    /// The column, from 1, in characters.
    pub column: u32,
    /// Whether it is an error or a warning.
    pub severity: Severity,
    /// A name for this kind of problem that stays the same in every release.
    pub code: String,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: String,
    /// For a failure at run time, the labels that led to it, innermost first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub trace: Vec<String>,
    #[serde(skip)]
    pub(crate) excerpt: Option<Excerpt>,
    /// Text that mends the problem when it replaces the marked part of the excerpt.
    #[serde(skip)]
    pub(crate) fix: Option<String>,
    /// How many problems it stands for, if it only says that they were left out.
    #[serde(skip)]
    pub(crate) left_out: usize,
}

/// The source line of a diagnostic, shortened if it is very long.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Excerpt {
    pub text: String,
    pub marked: Range<usize>,
}

impl Diagnostic {
    /// Into the order of the files and their lines, without repeats.
    pub(crate) fn sort(diagnostics: &mut Vec<Self>) {
        let place = |it: &Self| (it.left_out > 0, it.line, it.column);
        diagnostics.sort_by(|a, b| (&a.file, place(a)).cmp(&(&b.file, place(b))));
        diagnostics.dedup();
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// One line: `file:line:column: error[code]: message help`.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.file.is_empty() {
            write!(f, "{}:{}:{}: ", self.file, self.line, self.column)?;
        }
        let severity = if self.is_error() { "error" } else { "warning" };
        write!(f, "{severity}[{}]: {} {}", self.code, self.message, self.help)
    }
}
