//! Places the automatic waits, so that no long pause falls inside a kinsoku run.

use std::collections::VecDeque;
use std::rc::Rc;

use unicode_segmentation::UnicodeSegmentation;

use super::pace::{Traits, longer};
use super::{Pace, Piece, breaks_line};
use crate::{Token, WaitKind};

/// A wait depends on what comes after it, so the tokens from the last wait on are held back.
pub(crate) struct Pacer {
    pace: Rc<Pace>,
    tokens: VecDeque<Token>,
    /// How many tokens at the back may still change.
    held: usize,
    run: Option<Run>,
    /// Whether the current speech has had no text yet.
    speech_is_new: bool,
}

/// A cluster and those that cling to it. Its wait is the first token held.
struct Run {
    earned: Option<(u32, WaitKind)>,
    last: Traits,
}

impl Pacer {
    pub(crate) fn new(pace: Rc<Pace>) -> Self {
        Self { pace, tokens: VecDeque::new(), held: 0, run: None, speech_is_new: false }
    }

    pub(crate) fn set_pace(&mut self, pace: Rc<Pace>) {
        self.end_run();
        self.pace = pace;
    }

    pub(crate) fn push(&mut self, piece: Piece<'_>) {
        match piece {
            Piece::Text(text) => clusters(text).for_each(|cluster| self.push_cluster(cluster)),
            Piece::Token(token) => self.push_token(token),
        }
    }

    /// Settles the last wait and lets every token go.
    pub(crate) fn flush(&mut self) {
        self.end_run();
        self.held = 0;
    }

    pub(crate) fn has_ready(&self) -> bool {
        self.tokens.len() > self.held
    }

    pub(crate) fn pop(&mut self) -> Option<Token> {
        if self.has_ready() { self.tokens.pop_front() } else { None }
    }

    fn push_cluster(&mut self, cluster: &str) {
        let traits = self.pace.traits_of(cluster);
        let inherited = match self.run.take_if(|_| traits.clings) {
            Some(run) => run.earned,
            None => {
                self.end_run();
                None
            }
        };
        let (ms, kind) = if traits.is_leader {
            (self.pace.leader_ms, WaitKind::Leader)
        } else {
            (self.pace.normal_ms, WaitKind::Normal)
        };
        self.tokens.push_back(Token::Text { text: cluster.to_owned() });
        self.tokens.push_back(Token::Wait { ms, kind });
        self.held = 1;
        self.run = Some(Run { earned: longer(inherited, traits.earns), last: traits });
        self.speech_is_new = false;
    }

    fn push_token(&mut self, token: Token) {
        if breaks_line(&token) || matches!(token, Token::Wait { .. }) {
            self.end_run();
        }
        match token {
            Token::Speaker { .. } => self.speech_is_new = true,
            Token::Interrupt if self.speech_is_new => self.drop_closing_wait(),
            _ => {}
        }
        // The host acts on these at once, so they never wait for later text.
        let is_urgent = matches!(
            token,
            Token::Command { .. } | Token::Click | Token::Pause | Token::Choice { .. } | Token::End
        );
        if self.held > 0 || matches!(token, Token::Wait { .. }) {
            self.held += 1;
        }
        self.tokens.push_back(token);
        if is_urgent {
            self.flush();
        }
    }

    fn end_run(&mut self) {
        if let Some(Run { earned: Some((ms, kind)), last }) = self.run.take()
            && !last.is_leader
            && !last.opens
            && let Some(wait) = self.tokens.get_mut(self.tokens.len() - self.held)
        {
            *wait = Token::Wait { ms, kind };
        }
    }

    /// Removes the last wait before the current speech.
    fn drop_closing_wait(&mut self) {
        let first_held = self.tokens.len() - self.held;
        let closing_wait = (first_held..self.tokens.len())
            .rev()
            .skip_while(|index| !matches!(self.tokens[*index], Token::Speaker { .. }))
            .find(|index| matches!(self.tokens[*index], Token::Wait { .. }));
        if let Some(index) = closing_wait {
            self.tokens.remove(index);
        }
        self.held = 0;
    }
}

/// Grapheme clusters, with a short cut for the characters that never join a neighbour.
fn clusters(mut text: &str) -> impl Iterator<Item = &str> {
    let stands_alone =
        |c| matches!(c, ' '..='~' | '、'..='】' | 'ぁ'..='ゖ' | 'ァ'..='ヾ' | '一'..='鿿');
    std::iter::from_fn(move || {
        let mut chars = text.chars();
        let first = chars.next()?;
        let length = if stands_alone(first) && chars.next().is_none_or(stands_alone) {
            first.len_utf8()
        } else {
            text.graphemes(true).next()?.len()
        };
        let (cluster, rest) = text.split_at(length);
        text = rest;
        Some(cluster)
    })
}
