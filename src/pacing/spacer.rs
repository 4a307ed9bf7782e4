//! Spaces that English needs and Japanese does not, decided by the text on both sides.

use super::{Piece, breaks_line};
use crate::Token;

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
    /// While a space is undecided, the tokens that came after it.
    undecided: Option<Vec<Token>>,
}

impl Spacer {
    pub(crate) fn offer(&mut self, space: SoftSpace) {
        let is_wanted = self.last.is_some_and(|last| match space {
            SoftSpace::AfterName => !last.is_whitespace(),
            SoftSpace::BetweenLines => !last.is_whitespace() && !is_japanese_or_chinese(last),
        });
        if is_wanted {
            self.undecided.get_or_insert_default();
        }
    }

    pub(crate) fn push(&mut self, piece: Piece<'_>, out: &mut impl FnMut(Piece<'_>)) {
        match piece {
            Piece::Text(text) => {
                let Some(first) = text.chars().next() else { return };
                self.decide(!is_japanese_or_chinese(first) && !first.is_whitespace(), out);
                // Both languages end a line with an ellipsis, so what comes before it decides.
                self.last =
                    text.trim_end_matches('…').chars().next_back().or(self.last).or(Some(first));
                out(piece);
            }
            // The baseware fills in a word for `%username`.
            Piece::Token(Token::Sakura { ref raw }) if raw.starts_with('%') => {
                self.decide(true, out);
                self.last = raw.chars().next_back();
                out(piece);
            }
            Piece::Token(token) if breaks_line(&token) => {
                self.decide(false, out);
                if !matches!(token, Token::Command { .. }) {
                    self.last = None;
                }
                out(Piece::Token(token));
            }
            Piece::Token(token) => match &mut self.undecided {
                Some(waiting) => waiting.push(token),
                None => out(Piece::Token(token)),
            },
        }
    }

    /// Keeps or drops the undecided space, if there is one, and lets the tokens after it go.
    pub(crate) fn decide(&mut self, keep_space: bool, out: &mut impl FnMut(Piece<'_>)) {
        let Some(waiting) = self.undecided.take() else { return };
        if keep_space {
            out(Piece::Text(" "));
        }
        waiting.into_iter().for_each(|token| out(Piece::Token(token)));
    }
}

/// Their scripts and their punctuation. Korean is written with spaces, so Hangul is left out.
fn is_japanese_or_chinese(c: char) -> bool {
    matches!(c,
        '‥' | '…' | '―' | '※'
        | '\u{2e80}'..='\u{312f}'
        | '\u{3190}'..='\u{9fff}'
        | '\u{f900}'..='\u{faff}'
        | '\u{fe30}'..='\u{fe4f}'
        | '\u{ff00}'..='\u{ff9f}'
        | '\u{ffe0}'..='\u{ffe6}'
        | '\u{1aff0}'..='\u{1b16f}'
        | '\u{20000}'..='\u{3ffff}'
        | '\u{e0100}'..='\u{e01ef}')
}
