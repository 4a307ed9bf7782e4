//! What a reader of the tokens so far has before them, and has read.

use std::collections::VecDeque;

use unicode_segmentation::UnicodeSegmentation as _;

use super::stage::Stage;
use crate::Token;
use crate::ghost::save::bookmark::{BacklogEntry, Shown};
use crate::identity::Identity;

const MAX_BACKLOG_LENGTH: usize = 200;
/// A window that is never cleared has long since scrolled; it keeps this many lines.
const MAX_LINES: usize = 64;

#[derive(Default)]
pub(super) struct Screen {
    pub stage: Stage,
    pub shown: Shown,
    lines: usize,
    /// The messages before the one in the window.
    earlier: VecDeque<BacklogEntry>,
    /// Everything read up to the last stop, and in short what has come since.
    pub digest: Identity,
    since_stop: String,
}

impl Screen {
    pub(super) fn watch(&mut self, token: &Token) {
        match token {
            Token::Text { text } => {
                self.since_stop += text;
                match self.shown.message.last_mut() {
                    Some(Token::Text { text: stretch }) => *stretch += text,
                    _ => self.shown.message.push(token.clone()),
                }
            }
            Token::Speaker { name, .. } => {
                self.turn_page();
                self.mark('S', name);
                self.shown.message.push(token.clone());
            }
            Token::Clear => self.turn_page(),
            Token::Newline => self.new_line(),
            Token::Sakura { .. } => self.shown.message.push(token.clone()),
            Token::Choice { text, .. } => {
                self.mark('Q', text);
                self.shown.prompt.push(token.clone());
            }
            Token::Click => {
                self.mark('X', "");
                self.shown.prompt.push(Token::Click);
            }
            Token::Command { name, args, .. } => self.stage.obey(name, args),
            _ => {}
        }
    }

    /// Saves depend on how the digest is computed.
    pub(super) fn stop(&mut self) {
        self.digest = self.digest.and(&std::mem::take(&mut self.since_stop));
    }

    pub(super) fn go_on(&mut self) {
        self.shown.prompt.clear();
    }

    fn mark(&mut self, kind: char, text: &str) {
        self.since_stop.extend(['\0', kind].into_iter().chain(text.chars()).chain(['\0']));
    }

    fn new_line(&mut self) {
        self.shown.message.push(Token::Newline);
        self.lines += 1;
        if self.lines > MAX_LINES {
            let message = &mut self.shown.message;
            let speakers = usize::from(matches!(message.first(), Some(Token::Speaker { .. })));
            let first_break = message.iter().position(|token| *token == Token::Newline);
            let end = first_break.map_or(message.len(), |index| index + 1);
            let scrolled = entry(&message[..end]);
            message.drain(speakers..end);
            self.lines -= 1;
            self.remember(scrolled);
        }
    }

    fn turn_page(&mut self) {
        let page = std::mem::take(&mut self.shown.message);
        self.lines = 0;
        self.remember(entry(&page));
    }

    fn remember(&mut self, entry: Option<BacklogEntry>) {
        self.earlier.extend(entry);
        if self.earlier.len() > MAX_BACKLOG_LENGTH {
            self.earlier.pop_front();
        }
    }

    pub(super) fn backlog(&self) -> Vec<BacklogEntry> {
        self.earlier.iter().cloned().chain(entry(&self.shown.message)).collect()
    }

    /// What shows all this again, at once.
    pub(super) fn restoring_tokens(&self) -> Vec<Token> {
        let mut tokens = self.stage.commands();
        for token in self.shown.message.iter().chain(&self.shown.prompt) {
            match token {
                Token::Text { text } => {
                    tokens
                        .extend(text.graphemes(true).map(|text| Token::Text { text: text.into() }));
                }
                _ => tokens.push(token.clone()),
            }
        }
        tokens
    }
}

/// Nothing if there is no text.
fn entry(message: &[Token]) -> Option<BacklogEntry> {
    let mut entry = BacklogEntry::default();
    for token in message {
        match token {
            Token::Speaker { name, .. } => entry.speaker.clone_from(name),
            Token::Text { text } => entry.text += text,
            Token::Newline => entry.text.push('\n'),
            _ => {}
        }
    }
    entry.text.truncate(entry.text.trim_end_matches('\n').len());
    (!entry.text.is_empty()).then_some(entry)
}
