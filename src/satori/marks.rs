//! Satori works on text alone, so whatever else is known of a character is written into the text.
//!
//! A character that must not act as syntax is replaced by a stand-in, which still counts as one
//! character. Saves and transpiled programs hold these, so their numbers never change.

use std::borrow::Cow;
use std::ops::Range;

/// Added to a character that was written after `φ`.
const ESCAPED: u32 = 0xF_0000;
/// The stand-in for the first of [`SYNTAX`] in text from outside the dictionary.
const OUTSIDE: u32 = 0xFDD0;
const SYNTAX: [char; 13] =
    ['\\', '%', '[', ']', '"', ',', '\u{1}', '\u{2}', '（', '）', '、', '，', '､'];

/// Opens the number of `（５）`, which gets its speaker's offset only when it is spoken.
pub(crate) const SURFACE: char = '\u{fdec}';
/// Opens the number of a character who is named in characters.ini.
pub(crate) const SCOPE: char = '\u{fded}';
/// Opens a script that has its waits and line breaks already.
pub(crate) const FINISHED: char = '\u{fdee}';
/// Closes each of these three.
pub(crate) const END: char = '\u{fdef}';

pub(crate) fn is_mark(c: char) -> bool {
    matches!(c, '\u{fdd0}'..='\u{fdef}' | '\u{f0000}'..='\u{fffff}')
}

pub(crate) fn has_marks(text: &str) -> bool {
    // In UTF-8 the marks start with one of these, and folding is far quicker than decoding.
    let may = text.bytes().fold(false, |found, byte| found | matches!(byte, 0xEF | 0xF3));
    may && text.contains(is_mark)
}

/// Text that nobody has marked must not pass for marked.
pub(crate) fn unmarked(text: &str) -> Cow<'_, str> {
    if has_marks(text) { text.replace(is_mark, "\u{fffd}").into() } else { text.into() }
}

pub(crate) fn marked(mark: char, inside: impl std::fmt::Display) -> String {
    format!("{mark}{inside}{END}")
}

pub(crate) fn escaped(c: char) -> char {
    char::from_u32(ESCAPED + c as u32).filter(|_| c <= '\u{ffff}' && !is_mark(c)).unwrap_or(c)
}

pub(crate) fn is_escaped(c: char) -> bool {
    c as u32 >> 16 == ESCAPED >> 16
}

pub(crate) fn unescaped(c: char) -> char {
    char::from_u32(c as u32 & 0xFFFF).filter(|_| is_escaped(c)).unwrap_or(c)
}

pub(crate) fn outside_char(c: char) -> char {
    let index = SYNTAX.iter().position(|syntax| *syntax == c);
    index.and_then(|index| char::from_u32(OUTSIDE + index as u32)).unwrap_or(c)
}

/// The character that this one stands for in text from outside.
pub(crate) fn from_outside(c: char) -> Option<char> {
    SYNTAX.get((c as u32).checked_sub(OUTSIDE)? as usize).copied()
}

/// A reference, typed input or a plug-in's result, which can never be code or a tag.
pub(crate) fn outside(text: &str) -> String {
    unmarked(text).chars().map(outside_char).collect()
}

/// A script from outside that is trusted with tags. It still cannot be code.
pub(crate) fn outside_script(text: &str) -> String {
    unmarked(text).chars().map(|c| if c.is_ascii() { c } else { outside_char(c) }).collect()
}

pub(crate) fn plain_char(c: char) -> char {
    from_outside(c).unwrap_or_else(|| unescaped(c))
}

pub(crate) fn map_marked(text: &str, change: impl Fn(char) -> char) -> Cow<'_, str> {
    if has_marks(text) { text.chars().map(change).collect() } else { text.into() }
}

/// The text as it is compared.
pub(crate) fn folded(text: &str) -> Cow<'_, str> {
    map_marked(text, plain_char)
}

/// Writes out the tags that [`SURFACE`] and [`SCOPE`] stand for.
pub(crate) fn with_tags(text: &str) -> Cow<'_, str> {
    if !has_marks(text) {
        return text.into();
    }
    let (mut written, mut closer) = (String::with_capacity(text.len()), "");
    for c in text.chars() {
        match c {
            SURFACE | SCOPE => {
                written += if c == SURFACE { "\\s[" } else { "\\p[" };
                closer = "]";
            }
            FINISHED => {}
            END => written += std::mem::take(&mut closer),
            _ => written.push(c),
        }
    }
    written.into()
}

/// The text as a plug-in, a host or Pasta sees it.
pub(crate) fn plain(text: &str) -> Cow<'_, str> {
    match folded(text) {
        Cow::Borrowed(text) => text.into(),
        Cow::Owned(text) => with_tags(&text).into_owned().into(),
    }
}

/// Searches [`folded`] text, and gives pieces of the original with their marks.
pub(crate) struct Searchable<'a> {
    original: &'a str,
    pub folded: Cow<'a, str>,
    /// For each byte of `folded`, where its character is in the original. Empty if they are the same.
    offsets: Vec<u32>,
}

impl<'a> Searchable<'a> {
    pub(crate) fn new(original: &'a str) -> Self {
        let (folded, mut offsets) = (folded(original), Vec::new());
        if folded != original {
            for (at, c) in original.char_indices() {
                offsets.extend(std::iter::repeat_n(at as u32, plain_char(c).len_utf8()));
            }
            offsets.push(original.len() as u32);
        }
        Self { original, folded, offsets }
    }

    /// The range is one of `folded`.
    pub(crate) fn piece(&self, range: Range<usize>) -> &'a str {
        let original = |at: usize| self.offsets.get(at).map_or(at, |at| *at as usize);
        self.original.get(original(range.start)..original(range.end)).unwrap_or_default()
    }

    pub(crate) fn rest(&self, start: usize) -> &'a str {
        self.piece(start..self.folded.len())
    }
}

/// In one pass, and the longest match at each place. Nothing if the result would be too long.
pub(crate) fn replaced(text: &str, pairs: &[(&str, &str)], limit: usize) -> Option<String> {
    let text = Searchable::new(text);
    let pairs = pairs.iter().filter(|(old, _)| !old.is_empty());
    let pairs: Vec<_> = pairs.map(|(old, new)| (folded(old), *new)).collect();
    if pairs.len().saturating_mul(text.folded.len()) > super::MAX_TEXT_BYTES * 16 {
        return None;
    }
    let next_of = |old: &str, start: usize| text.folded[start..].find(old).map(|at| start + at);
    let mut next: Vec<_> = pairs.iter().map(|(old, _)| next_of(old, 0)).collect();
    let (mut result, mut start) = (String::new(), 0);
    for _ in 0..limit {
        for (at, (old, _)) in next.iter_mut().zip(&pairs) {
            *at = at.and_then(|at| if at < start { next_of(old, start) } else { Some(at) });
        }
        let found = next.iter().zip(&pairs).filter_map(|(at, pair)| Some(((*at)?, pair)));
        let nearest = found.min_by_key(|(at, (old, _))| (*at, std::cmp::Reverse(old.len())));
        let Some((at, (old, new))) = nearest else { break };
        result.extend([text.piece(start..at), new]);
        start = at + old.len();
        if result.len() > super::MAX_TEXT_BYTES {
            return None;
        }
    }
    Some(result + text.rest(start))
}
