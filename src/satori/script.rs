//! The last steps from a talk's text to the script that is played.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::MAX_TEXT_BYTES;
use super::marks::{self, from_outside};
use crate::sakura::WITHOUT_BRACKETS;

#[derive(Clone, Copy)]
pub(crate) enum Piece<'a> {
    Text(&'a str),
    Tag { raw: &'a str, name: &'a str, arguments: Option<&'a str> },
}

/// What follows the backslash that the text starts with. `\\` is a tag whose name is a backslash.
pub(super) fn tag_name(text: &str) -> &str {
    let (rest, bytes) = (&text[1..], &text.as_bytes()[1..]);
    let underscores = bytes.iter().take_while(|byte| **byte == b'_').count();
    let letters = match bytes[underscores..] {
        [b'\\' | b'%', ..] if underscores == 0 => 1,
        [b'w' | b's' | b'p', b'0'..=b'9', ..] => 2,
        [first, ..] => usize::from(first.is_ascii_alphanumeric() || b"!-*&?+".contains(&first)),
        [] => 0,
    };
    &rest[..underscores + letters]
}

/// Whether what stands between two of this tag is shown as it is.
pub(super) fn is_literal(name: &str) -> bool {
    matches!(name, "_?" | "_!")
}

/// Whether a `[` after the tag opens its arguments. After `\0` or `\w9` it is text.
pub(super) fn takes_brackets(name: &str) -> bool {
    !matches!(name.as_bytes(), [b'\\' | b'%'] | [b'w' | b's' | b'p', b'0'..=b'9'])
        && !WITHOUT_BRACKETS.contains(&name)
}

/// Where the `]` is that closes a tag's arguments.
pub(super) fn arguments_end(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    text.bytes().position(|byte| {
        let closes = byte == b']' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    })
}

pub(crate) fn scope_tag(scope: u32) -> String {
    if scope < 2 { format!("\\{scope}") } else { format!("\\p[{scope}]") }
}

pub(crate) fn pieces(mut script: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let (piece, length) = match script.find('\\') {
            None if script.is_empty() => return None,
            Some(0) => {
                let name = tag_name(script);
                let head = 1 + name.len();
                let inside = script[head..].strip_prefix('[');
                let arguments = inside
                    .filter(|_| takes_brackets(name))
                    .map(|inside| &inside[..arguments_end(inside).unwrap_or(inside.len())]);
                let length = arguments.map_or(head, |it| script.len().min(head + it.len() + 2));
                (Piece::Tag { raw: &script[..length], name, arguments }, length)
            }
            end => {
                let length = end.unwrap_or(script.len());
                (Piece::Text(&script[..length]), length)
            }
        };
        script = &script[length..];
        Some(piece)
    })
}

impl<'a> Piece<'a> {
    fn raw(self) -> &'a str {
        let (Self::Text(raw) | Self::Tag { raw, .. }) = self;
        raw
    }
}

/// Drops the changes of speaker and the line breaks that nothing follows.
pub(crate) fn tidy(script: &str) -> String {
    let mut kept: Vec<&str> = Vec::with_capacity(32);
    for raw in pieces(script).map(Piece::raw).filter(|raw| *raw != "\\_w[0]") {
        let needless: &[&str] = match raw {
            "\\0" | "\\1" => &["\\0", "\\1"],
            "\\e" | "\\-" => &["\\n", "\\n[half]", "\\e"],
            _ => &[],
        };
        while kept.pop_if(|last| needless.contains(last)).is_some() {}
        kept.push(raw);
    }
    while kept.pop_if(|last| *last == "\\n").is_some() {}
    kept.concat()
}

/// Whether it has nothing but changes of speaker, line breaks and `\_w`.
pub(crate) fn is_silent(script: &str) -> bool {
    pieces(script).all(|piece| match piece {
        Piece::Tag { name, .. } => matches!(name, "0" | "1" | "h" | "u" | "p" | "n" | "_w" | "e"),
        Piece::Text(_) => false,
    })
}

/// The names that become links, by their first character, the longest first.
#[derive(Default)]
pub(crate) struct Anchors(BTreeMap<char, Vec<String>>);

impl<'a> FromIterator<&'a str> for Anchors {
    fn from_iter<T: IntoIterator<Item = &'a str>>(names: T) -> Self {
        let mut anchors = Self::default();
        for name in names {
            if let Some(first) = name.chars().next() {
                anchors.0.entry(first).or_default().push(name.to_owned());
            }
        }
        for names in anchors.0.values_mut() {
            names.sort_by(|a, b| b.len().cmp(&a.len()).then(a.cmp(b)));
            names.dedup();
        }
        anchors
    }
}

impl Anchors {
    pub(crate) fn len(&self) -> usize {
        self.0.values().map(Vec::len).sum()
    }

    /// The longest that the text starts with.
    pub(crate) fn opening(&self, text: &str) -> Option<&str> {
        let names = self.0.get(&text.chars().next()?)?;
        names.iter().map(String::as_str).find(|name| text.starts_with(name))
    }

    pub(crate) fn link(&self, script: String) -> String {
        if self.0.is_empty() {
            return script;
        }
        let (mut linked, mut is_in_link, mut is_in_literal) = (String::new(), false, false);
        for piece in pieces(&script) {
            let mut text = match piece {
                Piece::Text(text) if !is_in_link && !is_in_literal => text,
                Piece::Text(_) => "",
                Piece::Tag { name, arguments, .. } => {
                    is_in_literal ^= is_literal(name);
                    is_in_link =
                        if matches!(name, "_a" | "__q") { arguments.is_some() } else { is_in_link };
                    ""
                }
            };
            if text.is_empty() {
                linked += piece.raw();
            }
            while let Some(c) = text.chars().next() {
                let name = self.opening(text);
                match name {
                    Some(name) => linked.extend(["\\_a[", name, "]", name, "\\_a"]),
                    None => linked.push(c),
                }
                text = &text[name.map_or(c.len_utf8(), str::len)..];
            }
        }
        linked
    }
}

/// A `\q` that comes back as `OnChoiceSelect`.
#[derive(Clone)]
pub(crate) struct Choice {
    pub label: String,
    pub id: String,
}

/// Between the ID, the label and the number in the ID that the baseware gets.
pub(crate) const CHOICE_SEPARATOR: char = '\u{1}';

/// A tag's arguments, parted at the commas outside quotes.
fn split_arguments(arguments: &str) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut may_quote) = (false, true);
    arguments.split(move |c| {
        let toggles = c == '"' && (is_quoted || may_quote);
        is_quoted ^= toggles;
        may_quote = toggles || c == ',';
        c == ',' && !is_quoted
    })
}

/// Lists the choices. If `numbers` them, each ID also gets its label and its number.
pub(crate) fn find_choices(script: String, numbers: bool) -> (String, Vec<Choice>) {
    if !script.contains("\\q[") {
        return (script, Vec::new());
    }
    let (mut written, mut choices) = (String::new(), Vec::new());
    let is_for_baseware = |id: &str| {
        ["On", "http://", "https://", "script:", "\""].iter().any(|start| id.starts_with(start))
    };
    for piece in pieces(&script) {
        let mut arguments: Vec<_> = match piece {
            Piece::Tag { name: "q", arguments: Some(it), .. } => split_arguments(it).collect(),
            _ => Vec::new(),
        };
        // A stray comma before the label or the ID does no harm in Satori.
        if let [_, id, _, ..] = arguments[..]
            && !is_for_baseware(id)
            && let Some(stray) = arguments[..2].iter().position(|it| it.is_empty())
        {
            arguments.remove(stray);
        }
        match arguments[..] {
            [label, id, ref rest @ ..] if !is_for_baseware(id) => {
                choices.push(Choice { label: label.to_owned(), id: id.to_owned() });
                written.extend(["\\q[", label, ",", id]);
                if numbers {
                    let (label, number) = (label.replace(['"', ','], ""), choices.len());
                    written += &format!("{CHOICE_SEPARATOR}{label}{CHOICE_SEPARATOR}{number}");
                }
                written.extend(rest.iter().flat_map(|argument| [",", argument]).chain(["]"]));
            }
            _ => written += piece.raw(),
        }
    }
    (written, choices)
}

/// The rules of replace.txt or replace_after.txt, each on the result of the one before. Nothing if
/// the text would grow without bounds.
pub(crate) fn apply<'a>(
    rules: &[(String, String)],
    mut text: Cow<'a, str>,
) -> Option<Cow<'a, str>> {
    for (old, new) in rules {
        if text.contains(&**old) {
            let growth =
                text.matches(&**old).count().saturating_mul(new.len().saturating_sub(old.len()));
            if growth > 0 && text.len().saturating_add(growth) > MAX_TEXT_BYTES {
                return None;
            }
            text = text.replace(&**old, new).into();
        }
    }
    Some(text)
}

/// Outside text has no more brackets to fear, and a replacement may now match its punctuation.
pub(crate) fn after_expansion(script: &str) -> String {
    let tagged = marks::with_tags(script);
    marks::map_marked(&tagged, |c| from_outside(c).filter(|it| !it.is_ascii()).unwrap_or(c)).into()
}

/// Takes every mark out, and escapes what came from outside.
pub(crate) fn finish(script: String) -> String {
    if !marks::has_marks(&script) {
        return script;
    }
    let script = marks::map_marked(&script, marks::unescaped);
    let (mut written, mut literal) = (String::with_capacity(script.len()), None);
    let mut follows_tag = false;
    for piece in pieces(&script) {
        match piece {
            Piece::Text(text) => {
                // It would be read as that tag's arguments.
                if follows_tag && literal.is_none() && text.starts_with(marks::outside_char('[')) {
                    written += "\\_w[0]";
                }
                text.chars().for_each(|c| push_text(&mut written, c, literal));
            }
            Piece::Tag { raw, name, arguments: None } => {
                written += raw;
                literal = match literal {
                    None if is_literal(name) => Some(raw),
                    _ => literal.filter(|open| *open != raw),
                };
            }
            Piece::Tag { raw, name, arguments: Some(arguments) } => {
                let start = name.len() + 2;
                written += &raw[..start];
                match literal {
                    Some(_) => arguments.chars().for_each(|c| push_text(&mut written, c, literal)),
                    None => push_arguments(&mut written, arguments),
                }
                written += &raw[start + arguments.len()..];
            }
        }
        follows_tag = matches!(piece, Piece::Tag { .. });
    }
    written
}

fn push_text(script: &mut String, c: char, literal: Option<&str>) {
    match (from_outside(c), literal) {
        // Nothing can be escaped there, so the section is left for a moment.
        (Some('\\'), Some(tag)) => script.extend([tag, "\\\\", tag]),
        (Some(c @ ('\\' | '%')), None) => push_escaped(script, c),
        (Some(c), _) => script.push(if c.is_control() { ' ' } else { c }),
        (None, _) => script.push(c),
    }
}

/// A backslash that the author left just before must not use up the escape.
fn push_escaped(script: &mut String, c: char) {
    if script.bytes().rev().take_while(|byte| *byte == b'\\').count() % 2 == 1 {
        script.push('\\');
    }
    script.extend(['\\', c]);
}

fn push_arguments(script: &mut String, arguments: &str) {
    for (index, argument) in split_arguments(arguments).enumerate() {
        let needs_quotes = argument.contains(|c| matches!(from_outside(c), Some(',' | '"')));
        let quote = if needs_quotes && !argument.starts_with('"') { "\"" } else { "" };
        script.extend([if index == 0 { "" } else { "," }, quote]);
        for c in argument.chars() {
            match from_outside(c) {
                Some(']') => push_escaped(script, ']'),
                Some('"') => *script += "\"\"",
                None if c == '"' && !quote.is_empty() => *script += "\"\"",
                // A list that the baseware gave goes back as it came.
                Some('\u{1}') => script.push('\u{1}'),
                _ => push_text(script, c, None),
            }
        }
        *script += quote;
    }
}
