//! Questions about a finished script, and the one change that is made to it.

use crate::sakura::{Lexeme, lex};

/// The script of a talk with nothing in it.
pub(super) const EMPTY: &str = r"\e";

/// A `\_?` or `\_!` without its pair, after which a host shows everything as it is.
fn open_literal<'a>(lexeme: &Lexeme<'a>) -> Option<&'a str> {
    match lexeme {
        Lexeme::Tag(tag) if matches!(tag.name, "_?" | "_!") => Some(tag.raw),
        _ => None,
    }
}

fn has_tag(script: &str, name: &str) -> bool {
    let mut obeyed = lex(script).take_while(|lexeme| open_literal(lexeme).is_none());
    obeyed.any(|lexeme| matches!(lexeme, Lexeme::Tag(tag) if tag.name == name))
}

pub(super) fn quits(script: &str) -> bool {
    has_tag(script, "-")
}

/// Whether it puts anything into a balloon.
pub(super) fn says_something(script: &str) -> bool {
    lex(script).any(|lexeme| !matches!(lexeme, Lexeme::Tag(tag) if tag.name != "q"))
}

/// Whether what the balloons held before is gone once it has played.
pub(super) fn replaces_balloons(script: &str) -> bool {
    says_something(script) && !has_tag(script, "C")
}

/// Makes sure that the script, which is empty or closed by `\e`, ends the ghost.
pub(super) fn with_quit(script: String) -> String {
    if quits(&script) {
        return script;
    }
    let time_to_read = if says_something(&script) { r"\_w[800]" } else { "" };
    let body = script.strip_suffix(EMPTY).unwrap_or(&script);
    let closing = lex(body).find_map(|lexeme| open_literal(&lexeme)).unwrap_or_default();
    [body, closing, time_to_read, r"\-", EMPTY].concat()
}
