//! What a reader of the tokens so far has before them, and has read.

use std::collections::{HashSet, VecDeque};

use unicode_segmentation::UnicodeSegmentation as _;

use super::locate::{ALIKE, likeness};
use super::stage::Stage;
use crate::Token;
use crate::ghost::save::bookmark::{BacklogEntry, Place, Shown};
use crate::identity::Identity;
use crate::syntax::story::HOLE;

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
    pub(super) fn restored(place: &Place) -> Self {
        let mut screen = Self::default();
        place.stage.iter().chain(&place.shown.message).for_each(|token| screen.watch(token));
        let earlier =
            place.backlog.iter().rev().skip(usize::from(entry(&place.shown.message).is_some()));
        Self {
            earlier: earlier.take(MAX_BACKLOG_LENGTH).rev().cloned().collect(),
            shown: Shown { prompt: place.shown.prompt.clone(), ..screen.shown },
            digest: place.digest,
            since_stop: String::new(),
            ..screen
        }
    }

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
    /// Gives what has been shown since the stop before.
    pub(super) fn stop(&mut self) -> Identity {
        let shown = std::mem::take(&mut self.since_stop);
        self.digest = self.digest.and(&shown);
        Identity::of(&shown)
    }

    pub(super) fn go_on(&mut self) {
        if std::mem::take(&mut self.shown.prompt).last() == Some(&Token::Clear) {
            self.turn_page();
        }
    }

    /// Leaves only the stage and the backlog.
    pub(super) fn close(&mut self) {
        self.turn_page();
        self.shown.prompt.clear();
    }

    /// Puts each new text in place of the lines in the window that had the old identity.
    pub(super) fn correct(&mut self, corrections: &[(Identity, String)]) {
        for (old, new) in corrections.iter().filter(|(_, new)| !new.contains(HOLE)) {
            let message = &self.shown.message;
            let is_text = |index: &usize| matches!(message[*index], Token::Text { .. });
            let texts = || (0..message.len()).filter(is_text);
            let mut spans = texts().flat_map(|last| texts().map(move |first| first..last + 1));
            let is_old =
                |text: String| Identity::of(&text) == *old && likeness(&text, new) >= ALIKE;
            if let Some(span) = spans.rfind(|span| {
                message.get(span.clone()).and_then(entry).is_some_and(|it| is_old(it.text))
            }) {
                self.shown.message.splice(span, lines_of(new));
            }
        }
    }

    /// Takes what the statement at the place shows now. Without a speaker it shares the window.
    pub(super) fn show_again(&mut self, now: Shown) {
        let text = |message| entry(message).unwrap_or_default().text;
        if matches!(now.message.first(), Some(Token::Speaker { .. })) {
            self.shown.message = now.message;
        } else if !text(&self.shown.message).ends_with(&text(&now.message)) {
            self.drop_lines(1 + now.message.iter().filter(|it| **it == Token::Newline).count());
            self.shown.message.extend(now.message);
        }
        self.shown.prompt = now.prompt;
    }

    fn drop_lines(&mut self, count: usize) {
        let message = &mut self.shown.message;
        let breaks = (0..message.len()).rev().filter(|index| message[*index] == Token::Newline);
        let has_speaker = matches!(message.first(), Some(Token::Speaker { .. }));
        let kept = breaks.filter(|_| !has_speaker).nth(count - 1).map_or(0, |index| index + 1);
        message.truncate(kept);
    }

    /// Waits at the last message that has not been removed, if there is one.
    pub(super) fn go_back(
        &mut self,
        drops_last: bool,
        removed: &HashSet<Identity>,
        spot: impl Fn(&str) -> u32,
    ) {
        if drops_last {
            self.drop_lines(1);
        }
        self.shown.prompt = vec![Token::Click];
        loop {
            let Some(BacklogEntry { speaker, text }) = entry(&self.shown.message) else {
                let Some(BacklogEntry { speaker: name, text }) = self.earlier.pop_back() else {
                    return self.shown.prompt.clear();
                };
                let is_narration = name.is_empty();
                self.shown.prompt = [Token::Click]
                    .into_iter()
                    .chain(is_narration.then_some(Token::Clear))
                    .collect();
                let speaker = (!is_narration).then(|| Token::Speaker { spot: spot(&name), name });
                self.shown.message = speaker.into_iter().chain(lines_of(&text)).collect();
                continue;
            };
            let last = if speaker.is_empty() { text.rsplit('\n').next() } else { Some(&*text) };
            if !last.is_some_and(|last| removed.contains(&Identity::of(last))) {
                return;
            }
            while self.shown.message.pop_if(|last| *last == Token::Newline).is_some() {}
            self.drop_lines(1);
        }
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

fn lines_of(text: &str) -> impl Iterator<Item = Token> {
    let tokens =
        text.split('\n').flat_map(|line| [Token::Newline, Token::Text { text: line.into() }]);
    tokens.skip(1).filter(|token| !matches!(token, Token::Text { text } if text.is_empty()))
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
