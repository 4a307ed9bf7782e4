//! Turns what a talk says into typewriter tokens: one cluster at a time, each with its wait.

mod linker;
mod pace;
mod pacer;
mod spacer;

pub(crate) use linker::{Glossary, Linker};
pub(crate) use pace::{Pace, WaitSettings};
pub(crate) use pacer::Pacer;
pub(crate) use spacer::{SoftSpace, Spacer};

use crate::Token;

/// Output that has no automatic waits yet.
pub(crate) enum Piece<'a> {
    Text(&'a str),
    Token(Token),
}

/// Whether what follows the token is on another line or in another speech.
fn breaks_line(token: &Token) -> bool {
    match token {
        Token::Sakura { raw } => raw.starts_with("\\n["),
        Token::Surface { .. } | Token::Wait { .. } | Token::Error { .. } | Token::Interrupt => {
            false
        }
        _ => true,
    }
}
