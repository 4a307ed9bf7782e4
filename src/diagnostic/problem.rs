//! What is wrong, in both languages, and the macro that catalogues declare it with.

use std::fmt::Display;

use super::place::{Place, TraceEntry};
use super::{Language, Severity};

/// Declares one function for each entry. The first form makes problems, whose name, with `-` for
/// `_`, is the stable code. The second makes plain messages.
macro_rules! catalogue {
    ($(
        $severity:ident $name:ident($($argument:ident),*) {
            en: $message_en:literal, $help_en:literal;
            ja: $message_ja:literal, $help_ja:literal;
        }
    )*) => {
        pub(super) const CODES: &[(&str, super::Severity)] =
            &[$((stringify!($name), super::Severity::$severity)),*];

        $(pub(crate) fn $name($($argument: impl std::fmt::Display),*) -> super::Problem {
            $(let $argument = super::problem::shorten(&$argument);)*
            super::Problem::new(
                stringify!($name),
                super::Severity::$severity,
                [format!($message_en), format!($help_en)],
                [format!($message_ja), format!($help_ja)],
            )
        })*
    };
    ($($name:ident($($argument:ident),*): $english:literal, $japanese:literal;)*) => {
        $(pub(crate) fn $name($($argument: impl std::fmt::Display),*) -> super::Message {
            super::Message([format!($english), format!($japanese)])
        })*
    };
}

pub(super) fn code_of(function_name: &str) -> String {
    function_name.replace('_', "-")
}

/// Keeps a message on one readable line, whatever text it quotes.
pub(super) fn shorten(quoted: &dyn Display) -> String {
    const MAX_LENGTH: usize = 300;
    let text = quoted.to_string();
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut short: String = chars.by_ref().take(MAX_LENGTH).collect();
    short.extend(chars.next().map(|_| '…'));
    short
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Problem(pub(super) Box<Details>);

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Details {
    function_name: &'static str,
    severity: Severity,
    /// The message and the help.
    english: [String; 2],
    japanese: [String; 2],
    pub fix: Option<String>,
    /// None until it reaches code that knows where it happened.
    pub place: Option<Place>,
    pub trace: Vec<TraceEntry>,
}

impl Problem {
    pub(super) fn new(
        function_name: &'static str,
        severity: Severity,
        english: [String; 2],
        japanese: [String; 2],
    ) -> Self {
        let (fix, place, trace) = Default::default();
        Self(Box::new(Details { function_name, severity, english, japanese, fix, place, trace }))
    }

    /// The `outer` problem, quoting the reason's message and giving the reason's help.
    pub(crate) fn with_reason(outer: fn(&str) -> Self, reason: impl Fn(Language) -> Self) -> Self {
        let (english, japanese) = (reason(Language::English).0, reason(Language::Japanese).0);
        let mut problem = outer(&english.english[0]);
        problem.0.english[1].clone_from(&english.english[1]);
        problem.0.japanese = outer(&japanese.japanese[0]).0.japanese;
        problem.0.japanese[1].clone_from(&japanese.japanese[1]);
        problem.0.fix = english.fix;
        problem
    }

    /// Puts a help that fits this case better in place of the general one.
    pub(crate) fn with_help(mut self, help: impl Into<[String; 2]>) -> Self {
        [self.0.english[1], self.0.japanese[1]] = help.into();
        self
    }

    /// Opens the help with the name that was probably meant.
    pub(crate) fn suggest(mut self, nearest: Option<&str>) -> Self {
        let Some(name) = nearest else { return self };
        self.0.english[1].insert_str(0, &format!("Did you mean `{name}`? "));
        self.0.japanese[1].insert_str(0, &format!("「{name}」の間違いではありませんか？"));
        self.with_fix(name)
    }

    /// Records text that mends the problem when it replaces the reported span.
    pub(crate) fn with_fix(mut self, replacement: impl Into<String>) -> Self {
        self.0.fix = Some(replacement.into());
        self
    }

    pub(crate) fn code(&self) -> String {
        code_of(self.0.function_name)
    }

    pub(crate) fn severity(&self) -> Severity {
        self.0.severity
    }

    pub(crate) fn message(&self, language: Language) -> &str {
        &language.select([&self.0.english, &self.0.japanese])[0]
    }

    pub(crate) fn help(&self, language: Language) -> &str {
        &language.select([&self.0.english, &self.0.japanese])[1]
    }
}
