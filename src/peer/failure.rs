//! The ways in which a call to a peer fails.

use std::fmt::Display;

use crate::diagnostic::{Problem, extending as problems};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Failure {
    Unsendable(char),
    Missing(String),
    NotStarted(String),
    Slow,
    Cancelled,
    Crashed(String),
    Garbled(String),
    /// The reason, and the name that was probably meant.
    Refused(String, Option<String>),
    TooMuch,
}

impl Failure {
    /// With the error's causes, which hold what the system said.
    pub(super) fn not_started(what: impl Display, error: &dyn std::error::Error) -> Self {
        let chain = std::iter::successors(Some(error), |error| error.source());
        let cause = chain.last().unwrap_or(error);
        Self::NotStarted(format!("{what}: {cause}"))
    }

    pub(super) fn panicked() -> Self {
        Self::Crashed("panic".to_owned())
    }

    pub(super) fn garbled(bytes: &[u8]) -> Self {
        const QUOTED: usize = 80;
        Self::Garbled(format!("\"{}\"", bytes[..bytes.len().min(QUOTED)].escape_ascii()))
    }

    pub(super) fn problem(self, name: &str, timeout: u32, max_bytes: usize) -> Problem {
        match self {
            Self::Unsendable(c) => {
                problems::peer_argument(name, format_args!("U+{:04X}", u32::from(c)))
            }
            Self::Missing(path) => problems::peer_missing(name, path),
            Self::NotStarted(reason) => problems::peer_not_started(name, reason),
            Self::Slow => problems::peer_timeout(name, timeout),
            Self::Cancelled => problems::peer_resting(name),
            Self::Crashed(detail) => problems::peer_crashed(name, detail),
            Self::Garbled(text) => problems::peer_garbled(name, text),
            Self::Refused(reason, meant) => {
                problems::peer_refused(name, reason).suggest(meant.as_deref())
            }
            Self::TooMuch => problems::peer_output_limit(name, max_bytes),
        }
    }
}
