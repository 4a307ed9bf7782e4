//! Questions about a finished script, and the one change that is made to it.

use crate::sakura::{Lexeme, Tag, lex};

/// The script of a talk with nothing in it.
pub(super) const EMPTY: &str = r"\e";

/// A `\_?` or `\_!` without its pair, after which a host shows everything as it is.
fn open_literal<'a>(lexeme: &Lexeme<'a>) -> Option<&'a str> {
    match lexeme {
        Lexeme::Tag(tag) if matches!(tag.name, "_?" | "_!") => Some(tag.raw),
        _ => None,
    }
}

fn obeyed_tags(script: &str) -> impl Iterator<Item = Tag<'_>> {
    let obeyed = lex(script).take_while(|lexeme| open_literal(lexeme).is_none());
    obeyed.filter_map(|lexeme| if let Lexeme::Tag(tag) = lexeme { Some(tag) } else { None })
}

fn has_tag(script: &str, name: &str) -> bool {
    obeyed_tags(script).any(|tag| tag.name == name)
}

pub(super) fn quits(script: &str) -> bool {
    has_tag(script, "-")
}

/// The event of the first `\![raise,…]`, at which SSP leaves the script.
pub(super) fn raised_event(script: &str) -> Option<String> {
    obeyed_tags(script).filter(|tag| tag.name == "!").find_map(|tag| {
        let mut arguments = tag.split_arguments().into_iter();
        arguments.next().filter(|action| action == "raise").and(arguments.next())
    })
}

/// Whether it puts anything into a balloon.
pub(super) fn says_something(script: &str) -> bool {
    lex(script).any(|lexeme| !matches!(lexeme, Lexeme::Tag(tag) if tag.name != "q"))
}

/// Whether it says something, or has the host do something that may.
pub(super) fn leads_somewhere(script: &str) -> bool {
    says_something(script) || has_tag(script, "!")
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
