//! Turns the names of a glossary into anchors where they are spoken.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::rc::Rc;

use unicode_normalization::char::is_combining_mark;

use super::{Piece, breaks_line};
use crate::Token;
use crate::name::Name;
use crate::sakura::{Lexeme, build_tag, lex};
use crate::value::is_japanese_or_chinese;

/// Keeps the search at each character short.
const MAX_TERM_BYTES: usize = 256;

/// The terms, by each spelling.
#[derive(Default)]
pub(crate) struct Glossary(BTreeMap<String, Name>);

enum Match<'a> {
    /// With its length in bytes.
    Term(&'a Name, usize),
    None,
    /// More text may make a longer term, or a longer word.
    Undecided,
}

impl<'a> FromIterator<&'a Name> for Glossary {
    fn from_iter<T: IntoIterator<Item = &'a Name>>(names: T) -> Self {
        let spellings =
            |name: &Name| [name.key(), name.written()].map(|it| (it.into(), name.clone()));
        let names = names.into_iter().filter(|name| name.written().len() <= MAX_TERM_BYTES);
        Self(names.flat_map(spellings).collect())
    }
}

impl Glossary {
    pub(crate) fn contains(&self, name: &Name) -> bool {
        self.0.contains_key(name.key())
    }

    fn longest_at_start(&self, text: &str, is_complete: bool) -> Match<'_> {
        let mut longest = Match::None;
        for (at, last) in text.char_indices() {
            let (start, rest) = text.split_at(at + last.len_utf8());
            match self.0.range::<str, _>((Bound::Included(start), Bound::Unbounded)).next() {
                Some((spelling, name)) if spelling.starts_with(start) => {
                    if spelling == start && !rest.starts_with(|next| is_one_word(last, next)) {
                        longest = Match::Term(name, start.len());
                    }
                }
                _ => return longest,
            }
        }
        if is_complete { longest } else { Match::Undecided }
    }
}

/// `tea` is no term in `steam`. Japanese and Chinese mark no ends of words, and Korean adds particles.
fn is_one_word(first: char, second: char) -> bool {
    let is_spaced =
        |c: char| c.is_alphanumeric() && !is_japanese_or_chinese(c) && !('가'..='힣').contains(&c);
    is_spaced(first) && is_spaced(second) || is_combining_mark(second) || matches!(second, 'ﾞ' | 'ﾟ')
}

/// Holds text back for as long as it may be the start of a term.
#[derive(Default)]
pub(crate) struct Linker {
    glossary: Option<Rc<Glossary>>,
    held: String,
    /// The character before the held text, on the same line.
    before: Option<char>,
    /// The terms that this talk is about.
    own: Vec<Name>,
    is_in_link: bool,
}

impl Linker {
    pub(crate) fn new(glossary: &Rc<Glossary>) -> Self {
        Self { glossary: (!glossary.0.is_empty()).then(|| glossary.clone()), ..Self::default() }
    }

    pub(crate) fn note_label(&mut self, name: &Name) {
        if self.glossary.as_ref().is_some_and(|it| it.contains(name)) && !self.own.contains(name) {
            self.own.push(name.clone());
        }
    }

    /// An answer starts a new subject, in new balloons.
    pub(crate) fn start_over(&mut self) {
        *self = Self { glossary: self.glossary.take(), ..Self::default() };
    }

    pub(crate) fn push(&mut self, piece: Piece<'_>, out: &mut impl FnMut(Piece<'_>)) {
        match &piece {
            _ if self.glossary.is_none() => {}
            Piece::Text(_) if self.is_in_link => {}
            Piece::Text(text) => {
                self.held.push_str(text);
                return self.release(false, out);
            }
            Piece::Token(token) => {
                self.finish(out);
                self.before = self.before.filter(|_| !breaks_line(token));
                if let Token::Sakura { raw } = token
                    && let Some(Lexeme::Tag(tag)) = lex(raw).next()
                    && matches!(tag.name, "_a" | "__q")
                {
                    (self.is_in_link, self.before) = (tag.arguments.is_some(), None);
                }
            }
        }
        out(piece);
    }

    pub(crate) fn finish(&mut self, out: &mut impl FnMut(Piece<'_>)) {
        self.release(true, out);
    }

    fn release(&mut self, is_complete: bool, out: &mut impl FnMut(Piece<'_>)) {
        let Some(glossary) = &self.glossary else { return };
        let tag = |id: &[&str]| {
            Piece::Token(Token::Sakura { raw: build_tag("_a", id).unwrap_or_default() })
        };
        let (text, mut written, mut at) = (&self.held, 0, 0);
        while let Some(next) = text[at..].chars().next() {
            let found = match self.before.is_some_and(|before| is_one_word(before, next)) {
                true => Match::None,
                false => glossary.longest_at_start(&text[at..], is_complete),
            };
            at += match found {
                Match::Undecided => break,
                Match::None => next.len_utf8(),
                Match::Term(name, length) if self.own.contains(name) => length,
                Match::Term(name, length) => {
                    out(Piece::Text(&text[written..at]));
                    written = at + length;
                    out(tag(&[name.written()]));
                    out(Piece::Text(&text[at..written]));
                    out(tag(&[]));
                    length
                }
            };
            self.before = text[..at].chars().next_back();
        }
        out(Piece::Text(&text[written..at]));
        self.held.drain(..at);
    }
}
