//! Places the automatic waits, so that no long pause falls inside a kinsoku run.

use std::collections::VecDeque;
use std::rc::Rc;

use unicode_segmentation::UnicodeSegmentation;

use super::pace::{Traits, longer};
use super::{Pace, Piece, breaks_line};
use crate::sakura::Script;
use crate::{Token, WaitKind};

/// No text that anyone writes has a longer cluster, in bytes.
const MAX_JOINED_CLUSTER: usize = 256;

/// A wait depends on what comes after it, so everything from the last wait on is held back.
pub(crate) struct Pacer {
    pace: Rc<Pace>,
    beats: VecDeque<Beat>,
    /// The clusters among the beats, from `text_start` on.
    text: String,
    text_start: usize,
    /// How many beats at the back may still change.
    held: usize,
    /// The length of the cluster just before those, if the next text may still add to it.
    open_cluster: Option<usize>,
    run: Option<Run>,
    /// Whether the current speech has had no text yet.
    speech_is_new: bool,
}

/// A token in waiting. Nearly all are clusters and waits, which need no allocation here.
enum Beat {
    /// Its length in bytes.
    Cluster(usize),
    /// So many bytes of characters that are a cluster each, with this normal wait after every one.
    Ordinary(usize, u32),
    Wait(u32, WaitKind),
    Other(Box<Token>),
}

/// A cluster and those that cling to it. Its wait is the first beat held.
struct Run {
    earned: Option<(u32, WaitKind)>,
    last: Traits,
    number: InNumber,
}

/// Where the last cluster stands in a number such as `３．１４`.
#[derive(Clone, Copy, PartialEq)]
enum InNumber {
    No,
    Digit,
    Separator,
}

impl Pacer {
    pub(crate) fn new(pace: Rc<Pace>) -> Self {
        let (beats, text) = (VecDeque::new(), String::new());
        Self {
            pace,
            beats,
            text,
            text_start: 0,
            held: 0,
            open_cluster: None,
            run: None,
            speech_is_new: false,
        }
    }

    pub(crate) fn set_pace(&mut self, pace: Rc<Pace>) {
        self.end_run();
        self.pace = pace;
    }

    pub(crate) fn push(&mut self, piece: Piece<'_>) {
        match piece {
            Piece::Text("") => {}
            Piece::Text(text) => {
                self.text.drain(..std::mem::take(&mut self.text_start));
                self.text.push_str(text);
                let mut rest = &text[self.join_open_cluster(text.len())..];
                while !rest.is_empty() {
                    rest = self.push_ordinary(rest);
                    let cluster;
                    (cluster, rest) = rest.split_at(cluster_length(rest));
                    self.push_cluster(cluster);
                }
            }
            Piece::Token(token) => self.push_token(token),
        }
    }

    /// Settles the last wait and lets every token go.
    pub(crate) fn flush(&mut self) {
        self.end_run();
        self.close_cluster();
        self.held = 0;
    }

    /// Lets the last cluster go, whatever comes next.
    pub(crate) fn close_cluster(&mut self) {
        self.open_cluster = None;
    }

    pub(crate) fn has_ready(&self) -> bool {
        self.beats.len() > self.held + usize::from(self.open_cluster.is_some())
    }

    pub(crate) fn pop(&mut self) -> Option<Token> {
        Some(match self.pop_beat(|_| true)? {
            Beat::Cluster(length) => Token::Text { text: self.take_text(length).to_owned() },
            Beat::Ordinary(length, ms) => {
                let first = self.text[self.text_start..].chars().next().map_or(0, char::len_utf8);
                if length > first {
                    self.beats.push_front(Beat::Ordinary(length - first, ms));
                }
                self.beats.push_front(Beat::Wait(ms, WaitKind::Normal));
                Token::Text { text: self.take_text(first).to_owned() }
            }
            Beat::Wait(ms, kind) => Token::Wait { ms, kind },
            Beat::Other(token) => *token,
        })
    }

    /// Writes the clusters and waits that come next, without making tokens of them.
    pub(crate) fn type_into(&mut self, script: &mut Script<'_>) {
        while let Some(beat) = self.pop_beat(|beat| !matches!(beat, Beat::Other(_))) {
            match beat {
                Beat::Cluster(length) => script.plain_text(self.take_text(length)),
                Beat::Ordinary(length, ms) => script.typed_text(self.take_text(length), ms),
                Beat::Wait(ms, kind) => script.wait(ms, kind),
                Beat::Other(_) => {}
            }
        }
    }

    fn pop_beat(&mut self, is_wanted: impl Fn(&Beat) -> bool) -> Option<Beat> {
        let is_ready = self.has_ready();
        self.beats.pop_front_if(|beat| is_ready && is_wanted(beat))
    }

    fn take_text(&mut self, length: usize) -> &str {
        self.text_start += length;
        &self.text[self.text_start - length..self.text_start]
    }

    /// A mark or a skin tone may come from another expansion than what it belongs to. Gives how
    /// many of the `added` bytes at the end of the text have joined the cluster before them.
    fn join_open_cluster(&mut self, added: usize) -> usize {
        let Some(open) = self.open_cluster.filter(|open| *open < MAX_JOINED_CLUSTER) else {
            return 0;
        };
        let both = &self.text[self.text.len() - added - open..];
        let whole = &both[..cluster_length(both)];
        let joined = whole.len().saturating_sub(open);
        if joined > 0
            && let Some(Beat::Cluster(length)) = self.beats.iter_mut().nth_back(1)
        {
            *length = whole.len();
            self.open_cluster = Some(whole.len());
            if let Some(run) = &mut self.run {
                run.earned = longer(run.earned, self.pace.traits_of(whole).earns);
            }
        }
        joined
    }

    /// Takes back the pause of a separator that turns out to stand between digits.
    fn follow_number(&mut self, cluster: &str) -> InNumber {
        let before = self.run.as_ref().map_or(InNumber::No, |run| run.number);
        match (cluster.chars().next(), before) {
            (Some('0'..='9' | '０'..='９'), _) => {
                if let Some(run) = self.run.as_mut().filter(|_| before == InNumber::Separator) {
                    run.earned = None;
                }
                InNumber::Digit
            }
            (Some('.' | '．' | ',' | '，' | ':' | '：'), InNumber::Digit) => InNumber::Separator,
            _ => InNumber::No,
        }
    }

    /// Takes the characters at the start that change no wait, and gives the rest. The last of them
    /// is left, since what follows may join it or cling to it.
    fn push_ordinary<'t>(&mut self, text: &'t str) -> &'t str {
        let is_ordinary = |c| stands_alone(c) && !matches!(c, ','..=':') && self.pace.ignores(c);
        let last = text.char_indices().take_while(|(_, c)| is_ordinary(*c)).last();
        let length = last.map_or(0, |(at, _)| at);
        if length > 0 {
            self.end_run();
            self.beats.push_back(Beat::Ordinary(length, self.pace.normal_ms));
        }
        &text[length..]
    }

    fn push_cluster(&mut self, cluster: &str) {
        let (traits, number) = (self.pace.traits_of(cluster), self.follow_number(cluster));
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
        self.beats.push_back(Beat::Cluster(cluster.len()));
        self.beats.push_back(Beat::Wait(ms, kind));
        self.held = 1;
        self.open_cluster = Some(cluster.len());
        self.run = Some(Run { earned: longer(inherited, traits.earns), last: traits, number });
        self.speech_is_new = false;
    }

    fn push_token(&mut self, token: Token) {
        self.close_cluster();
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
        self.beats.push_back(match token {
            Token::Wait { ms, kind } => Beat::Wait(ms, kind),
            other => Beat::Other(Box::new(other)),
        });
        if is_urgent {
            self.flush();
        }
    }

    fn end_run(&mut self) {
        if let Some(Run { earned: Some((ms, kind)), last, .. }) = self.run.take()
            && !last.is_leader
            && !last.opens
            && let Some(wait) = self.beats.get_mut(self.beats.len() - self.held)
        {
            *wait = Beat::Wait(ms, kind);
        }
    }

    /// Removes the last wait before the current speech.
    fn drop_closing_wait(&mut self) {
        let first_held = self.beats.len() - self.held;
        let closing_wait = (first_held..self.beats.len())
            .rev()
            .skip_while(|index| !matches!(&self.beats[*index], Beat::Other(token) if matches!(**token, Token::Speaker { .. })))
            .find(|index| matches!(self.beats[*index], Beat::Wait(..)));
        if let Some(index) = closing_wait {
            self.beats.remove(index);
        }
        self.held = 0;
    }
}

/// Whether the character never joins a neighbour that is like it in this.
fn stands_alone(c: char) -> bool {
    matches!(c, ' '..='~' | '、'..='】' | 'ぁ'..='ゖ' | 'ァ'..='ヾ' | '一'..='鿿')
}

/// Of the first grapheme cluster, in bytes.
fn cluster_length(text: &str) -> usize {
    let mut chars = text.chars();
    match chars.next() {
        Some(first) if stands_alone(first) && chars.next().is_none_or(stands_alone) => {
            first.len_utf8()
        }
        _ => text.graphemes(true).next().map_or(0, str::len),
    }
}
