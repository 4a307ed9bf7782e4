//! Spaces that English needs and Japanese does not, decided by the nearest letters on both sides.

use super::{Piece, breaks_line};
use crate::Token;
use crate::sakura::{Lexeme, lex};
use crate::value::is_japanese_or_chinese;

/// So many bytes of punctuation may stand between a space and the letter that decides it.
const MAX_LOOKAHEAD: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(crate) enum SoftSpace {
    /// After a name that gave text: kept unless Japanese or Chinese follows.
    AfterName,
    /// Between continued lines: kept unless Japanese or Chinese is on either side.
    BetweenLines,
}

#[derive(Default)]
pub(crate) struct Spacer {
    /// The last character on this line of this speech.
    last: Option<char>,
    /// The last one that tells a language.
    last_letter: Option<char>,
    /// Whether the line has had Japanese or Chinese, and whether it has had spaces between words.
    has_japanese: bool,
    has_spaces: bool,
    /// Whether the later of those was a space. Latin letters alone tell nothing: Japanese has them.
    is_english: bool,
    undecided: Option<Undecided>,
}

/// The spaces that wait for the next letter, and what has come since the first of them.
#[derive(Default)]
struct Undecided {
    punctuation: String,
    /// Each with the length of the punctuation before it. `None` is a space.
    between: Vec<(usize, Option<Token>)>,
}

impl Spacer {
    pub(crate) fn offer(&mut self, space: SoftSpace) {
        let is_wanted = self.last.is_some_and(|last| !last.is_whitespace())
            && match space {
                SoftSpace::AfterName => true,
                SoftSpace::BetweenLines => {
                    !self.last_letter.is_some_and(is_japanese_or_chinese)
                        || self.has_spaces && self.last != self.last_letter
                }
            };
        if is_wanted {
            let Undecided { punctuation, between } = self.undecided.get_or_insert_default();
            let mut here = between.iter().rev().take_while(|(at, _)| *at == punctuation.len());
            if !here.any(|(_, token)| token.is_none()) {
                between.push((punctuation.len(), None));
            }
        }
    }

    pub(crate) fn push(&mut self, piece: Piece<'_>, out: &mut impl FnMut(Piece<'_>)) {
        let token = match piece {
            Piece::Text("") => return,
            Piece::Text(text) => {
                self.read(text, out);
                match &mut self.undecided {
                    Some(undecided) => undecided.punctuation.push_str(text),
                    None => out(piece),
                }
                return;
            }
            Piece::Token(token) => token,
        };
        if let Some(text) = shown_text(&token) {
            // Its text cannot wait among the punctuation, so it decides whatever it is.
            self.decide(
                !text.chars().find(is_letter).is_some_and(is_japanese_or_chinese),
                &text,
                out,
            );
            self.read(&text, out);
        } else if breaks_line(&token) {
            self.finish(out);
            if !matches!(token, Token::Command { .. }) {
                *self = Self::default();
            }
        }
        match &mut self.undecided {
            Some(Undecided { punctuation, between }) => {
                between.push((punctuation.len(), Some(token)));
            }
            None => out(Piece::Token(token)),
        }
    }

    /// No letter follows on this line.
    pub(crate) fn finish(&mut self, out: &mut impl FnMut(Piece<'_>)) {
        self.decide_without_letter("", out);
    }

    fn read(&mut self, text: &str, out: &mut impl FnMut(Piece<'_>)) {
        if let Some(undecided) = &self.undecided {
            let is_far = undecided.punctuation.len() + text.len() > MAX_LOOKAHEAD;
            match text.chars().find(|c| is_letter(c) || c.is_whitespace()) {
                Some(next) if is_letter(&next) => {
                    self.decide(!is_japanese_or_chinese(next), text, out);
                }
                None if !is_far => {}
                _ => self.decide_without_letter(text, out),
            }
        }
        for c in text.chars() {
            if is_japanese_or_chinese(c) {
                (self.has_japanese, self.is_english) = (true, false);
            } else if c == ' ' && self.last.is_some_and(|last| last.is_ascii_graphic()) {
                (self.has_spaces, self.is_english) = (true, true);
            }
            self.last = Some(c);
        }
        self.last_letter = text.chars().rfind(is_letter).or(self.last_letter);
    }

    /// Both languages have the dash and the ellipsis, so what comes before one decides.
    fn decide_without_letter(&mut self, text: &str, out: &mut impl FnMut(Piece<'_>)) {
        let Some(undecided) = &self.undecided else { return };
        let first = undecided.punctuation.chars().chain(text.chars()).next();
        let is_japanese = first.is_some_and(is_shared_mark)
            && self.last_letter.is_none_or(is_japanese_or_chinese);
        self.decide(!is_japanese, text, out);
    }

    /// Keeps or drops the undecided spaces, and lets go what waited. `next` comes after all of it.
    fn decide(&mut self, keep: bool, next: &str, out: &mut impl FnMut(Piece<'_>)) {
        let Some(Undecided { punctuation, between }) = self.undecided.take() else { return };
        let mut done = 0;
        for (at, token) in between {
            out(Piece::Text(&punctuation[done..at]));
            done = at;
            let following = punctuation[at..].chars().chain(next.chars());
            match token {
                Some(token) => out(Piece::Token(token)),
                None if self.keeps_space(keep, following) => out(Piece::Text(" ")),
                None => {}
            }
        }
        out(Piece::Text(&punctuation[done..]));
    }

    /// Before punctuation, the language of the line counts for more than the next letter.
    fn keeps_space(&self, by_letter: bool, mut following: impl Iterator<Item = char>) -> bool {
        match following.next().filter(|c| !c.is_whitespace()) {
            None => false,
            Some(c) if is_letter(&c) => by_letter,
            // Japanese writes these in pairs.
            Some(c) if is_shared_mark(c) => {
                by_letter && !self.has_japanese && (self.is_english || following.next() != Some(c))
            }
            Some(_) => by_letter || self.is_english,
        }
    }
}

/// What the baseware shows for a tag, or something of the same language.
fn shown_text(token: &Token) -> Option<String> {
    let Token::Sakura { raw } = token else { return None };
    match lex(raw).next()? {
        Lexeme::Variable(name) => Some(name.to_owned()),
        Lexeme::Tag(tag) => tag.shown_text(),
        _ => None,
    }
}

fn is_shared_mark(c: char) -> bool {
    matches!(c, '‥' | '…' | '―' | '※')
}

fn is_letter(c: &char) -> bool {
    c.is_alphanumeric() || is_japanese_or_chinese(*c)
}
