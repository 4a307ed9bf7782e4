//! Questions about a finished script, and the changes that are made to its ends.

use std::collections::BTreeMap;

use crate::Token;
use crate::sakura::{Lexeme, Meaning, Tag, lex};

/// The script of a talk with nothing in it.
pub(super) const EMPTY: &str = r"\e";
/// Goes on in the balloons as they are, if it opens the script.
const APPEND: &str = r"\C";
/// About how long a baseware takes to type a character.
const MS_PER_CHARACTER: i64 = 50;

/// A `\_?` or `\_!` without its pair, after which a host shows everything as it is.
fn open_literal<'a>(lexeme: &Lexeme<'a>) -> Option<&'a str> {
    match lexeme {
        Lexeme::Tag(tag) if matches!(tag.name, "_?" | "_!") => Some(tag.raw),
        _ => None,
    }
}

/// Up to and with the first `\e`.
fn obeyed(script: &str) -> impl Iterator<Item = Lexeme<'_>> {
    let is_end = |lexeme: &Lexeme<'_>| matches!(lexeme, Lexeme::Tag(tag) if tag.name == "e");
    let mut has_ended = false;
    lex(script).take_while(move |lexeme| {
        open_literal(lexeme).is_none() && !std::mem::replace(&mut has_ended, is_end(lexeme))
    })
}

fn obeyed_tags(script: &str) -> impl Iterator<Item = Tag<'_>> {
    obeyed(script).filter_map(|lexeme| if let Lexeme::Tag(tag) = lexeme { Some(tag) } else { None })
}

fn has_tag(script: &str, name: &str) -> bool {
    obeyed_tags(script).any(|tag| tag.name == name)
}

pub(super) fn ends(script: &str) -> bool {
    has_tag(script, "e")
}

pub(super) fn has_menu(script: &str) -> bool {
    script.contains("q[") && (has_tag(script, "q") || has_tag(script, "__q"))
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

/// What a script does with one spot.
#[derive(Default)]
pub(super) struct SpotUse {
    pub first_surface: Option<String>,
    /// Whether it shows text or waits for a click before it is given a surface.
    pub starts_faceless: bool,
}

pub(super) fn spots(script: &str) -> BTreeMap<u32, SpotUse> {
    let (mut found, mut spot) = (BTreeMap::<u32, SpotUse>::new(), 0);
    let mut together: Vec<u32> = Vec::new();
    for lexeme in obeyed(script) {
        let (mut surface, mut is_click) = (None, false);
        let shows = match lexeme {
            Lexeme::Tag(tag) => {
                match tag.meaning() {
                    Meaning::Spot(next) => spot = next,
                    Meaning::Token(Token::Click) => is_click = true,
                    Meaning::Token(Token::Surface { id }) => surface = Some(id),
                    _ if tag.name == "_s" => {
                        together =
                            tag.split_arguments().iter().flat_map(|spot| spot.parse()).collect();
                    }
                    _ if tag.shown_text().is_none() => continue,
                    _ => {}
                }
                is_click || tag.shown_text().is_some()
            }
            _ => true,
        };
        for spot in together.iter().chain([&spot]) {
            let used = found.entry(*spot).or_default();
            if used.first_surface.is_none() {
                used.starts_faceless |= shows;
                used.first_surface.clone_from(&surface);
            }
        }
        if is_click {
            spot = 0;
        }
    }
    found
}

/// Roughly how long it plays, if nobody clicks.
pub(super) fn milliseconds(script: &str) -> i64 {
    let mut is_quick = false;
    let length = |lexeme| match lexeme {
        Lexeme::Text(text) if !is_quick => text.chars().count() as i64 * MS_PER_CHARACTER,
        Lexeme::Tag(tag) => {
            is_quick ^= tag.name == "_q";
            if let Meaning::Token(Token::Wait { ms, .. }) = tag.meaning() { ms.into() } else { 0 }
        }
        _ => 0,
    };
    lex(script).map(length).sum()
}

/// Puts another script before this one, which may be empty.
pub(super) fn open_with(script: &mut String, opening: &str) {
    let opening = if script.is_empty() { opening } else { opening.trim_end_matches(EMPTY) };
    script.insert_str(if script.starts_with(APPEND) { APPEND.len() } else { 0 }, opening);
}

/// Makes sure that the script ends the ghost.
pub(super) fn with_quit(script: String) -> String {
    if quits(&script) {
        return script;
    }
    let end = obeyed_tags(&script).find(|tag| tag.name == "e");
    let body = match end {
        Some(tag) => &script[..tag.raw.as_ptr().addr() - script.as_ptr().addr()],
        None => script.strip_suffix(EMPTY).unwrap_or(&script),
    };
    let time_to_read = if says_something(body) { r"\_w[800]" } else { "" };
    let closing = lex(body).find_map(|lexeme| open_literal(&lexeme)).unwrap_or_default();
    [body, closing, time_to_read, r"\-", EMPTY].concat()
}
