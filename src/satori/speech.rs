//! Turns what a talk says into SakuraScript, with the speakers, line breaks and waits that Satori adds.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write as _;
use std::rc::Rc;

use super::marks::{self, END, FINISHED, SCOPE, SURFACE};
use super::number;
use super::script::{
    Piece, arguments_end, is_literal, pieces, scope_tag, tag_name, takes_brackets,
};
use crate::sakura::{Lexeme, lex};

const MS_PER_COLUMN: usize = 3;
/// Leaving a character who has spoken takes as long as one more full-width character.
const COLUMNS_PER_TURN: usize = 2;
const COLUMNS_IF_ESCAPED: usize = 4;
const RANDOM_WAIT_MS: (usize, u64) = (150, 100);
/// Every talk starts here, so that the first `：` gives the word to the main character.
const FIRST_SCOPE: u32 = 1;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Waits {
    #[default]
    None,
    ByLength,
    Random,
}

/// The settings that speech depends on.
#[derive(Default)]
pub(crate) struct Style {
    pub waits: Waits,
    /// In percent.
    pub wait_rate: usize,
    pub scope_break: String,
    pub scope_tag_break: String,
    pub breaks_lines: bool,
    pub surface_offsets: BTreeMap<u32, i32>,
}

/// What the text so far has left open.
#[derive(Default)]
enum Open {
    #[default]
    Nothing,
    /// A tag's name, and its arguments so far.
    Tag(String, String),
    /// A `\_?` or `\_!`.
    Literal,
}

type Random<'a> = &'a dyn Fn(u64) -> u64;

#[derive(Default)]
pub(crate) struct Speech {
    pub style: Rc<Style>,
    pub script: String,
    scope: u32,
    /// Those who have said something in this reply.
    pub spoken: BTreeSet<u32>,
    /// Those who got a surface before they spoke, and whether anyone else had spoken by then.
    pub faced: BTreeMap<u32, bool>,
    /// Since the last pause.
    columns: usize,
    /// Written only if something follows.
    due_ms: usize,
    is_quick: bool,
    open: Open,
    /// The last jump found the first speaker current, and so has not changed it yet.
    owes_jump: bool,
}

/// Where a talk was when it called another.
pub(crate) struct Caller(String, Open, bool);

impl Speech {
    pub(crate) fn begin_talk(&mut self) -> Caller {
        (self.scope, self.columns, self.due_ms) = (FIRST_SCOPE, 0, 0);
        let script = std::mem::replace(&mut self.script, scope_tag(FIRST_SCOPE));
        Caller(script, std::mem::take(&mut self.open), std::mem::take(&mut self.owes_jump))
    }

    /// Gives the talk's script. Its last speaker stays the current one.
    pub(crate) fn end_talk(&mut self, Caller(script, open, owes_jump): Caller) -> String {
        self.close();
        (self.open, self.owes_jump) = (open, owes_jump);
        std::mem::replace(&mut self.script, script)
    }

    pub(crate) fn jump(&mut self) {
        self.owes_jump = std::mem::replace(&mut self.scope, FIRST_SCOPE) == FIRST_SCOPE;
        if !self.owes_jump {
            self.script += &scope_tag(FIRST_SCOPE);
        }
    }

    /// A jump that finds no talk keeps the speaker, unless an earlier one has its change to make.
    /// That is a quirk of Satori's, but dictionaries were written to what it played.
    pub(crate) fn miss_jump(&mut self) {
        if self.owes_jump {
            self.jump();
        }
    }

    /// Only in text that `is_written` on the line itself does `：` change the speaker.
    pub(crate) fn push(&mut self, mut text: &str, is_written: bool, random: Random<'_>) {
        while let Some(c) = text.chars().next() {
            text = match (&mut self.open, c) {
                (Open::Tag(..), _) => self.go_on_in_tag(text, random),
                (Open::Literal, _) => self.go_on_in_literal(text),
                (_, '\\') => self.begin_tag(text, random),
                (_, '%') => {
                    let length = match lex(text).next() {
                        Some(Lexeme::Variable(raw)) => raw.len(),
                        _ if text.starts_with("%property[") => {
                            self.open = Open::Tag("%property".to_owned(), String::new());
                            text = &text["%property[".len()..];
                            continue;
                        }
                        _ => 1,
                    };
                    self.script += &text[..length];
                    &text[length..]
                }
                (_, SURFACE | SCOPE | FINISHED) => {
                    let rest = &text[c.len_utf8()..];
                    let (inside, rest) = rest.split_once(END).unwrap_or((rest, ""));
                    self.obey_mark(c, inside, random);
                    rest
                }
                (_, '：') if is_written => {
                    let next = u32::from(self.scope == 0);
                    self.turn_to(next, false, random);
                    self.script += &scope_tag(next);
                    &text[c.len_utf8()..]
                }
                _ => {
                    self.say(c, random);
                    &text[c.len_utf8()..]
                }
            };
        }
    }

    pub(crate) fn end_line(&mut self, random: Random<'_>) {
        self.close();
        self.pause(2, random);
        if self.style.breaks_lines {
            self.script += "\\n";
        }
    }

    pub(crate) fn write_due_wait(&mut self) {
        if self.due_ms > 0 && matches!(self.open, Open::Nothing) {
            // Writing to a String cannot fail.
            let _ = write!(self.script, "\\_w[{}]", std::mem::take(&mut self.due_ms));
        }
    }

    fn say(&mut self, c: char, random: Random<'_>) {
        self.write_due_wait();
        if self.columns == 0 {
            self.spoken.insert(self.scope);
        }
        self.script.push(c);
        self.columns += if marks::is_escaped(c) { COLUMNS_IF_ESCAPED } else { number::columns(c) };
        match marks::from_outside(c).unwrap_or(c) {
            '、' => self.pause(1, random),
            '。' => self.pause(2, random),
            _ => {}
        }
    }

    /// The weight counts only for random waits.
    fn pause(&mut self, weight: usize, random: Random<'_>) {
        let columns = std::mem::take(&mut self.columns);
        let ms = match self.style.waits {
            _ if columns == 0 || self.is_quick => 0,
            Waits::None => 0,
            Waits::ByLength => columns * MS_PER_COLUMN,
            Waits::Random => (RANDOM_WAIT_MS.0 + random(RANDOM_WAIT_MS.1) as usize) * weight,
        };
        self.due_ms = self.due_ms.saturating_add(ms.saturating_mul(self.style.wait_rate) / 100);
    }

    fn turn_to(&mut self, scope: u32, is_by_tag: bool, random: Random<'_>) {
        if scope != self.scope && self.spoken.contains(&self.scope) {
            let Style { scope_break, scope_tag_break, .. } = &*self.style;
            self.script += if is_by_tag { scope_tag_break } else { scope_break };
            self.columns += COLUMNS_PER_TURN;
        }
        self.scope = scope;
        self.pause(2, random);
    }

    fn note_surface(&mut self) {
        if !self.spoken.contains(&self.scope) {
            self.faced.entry(self.scope).or_insert(!self.spoken.is_empty());
        }
    }

    fn obey_mark(&mut self, mark: char, inside: &str, random: Random<'_>) {
        let number = number::leading(inside);
        match mark {
            SURFACE => {
                let offset = self.style.surface_offsets.get(&self.scope).filter(|_| number != -1);
                let id = number.wrapping_add(offset.copied().unwrap_or(0));
                self.write_due_wait();
                self.note_surface();
                let _ = write!(self.script, "\\s[{id}]");
            }
            SCOPE => {
                self.turn_to(number.unsigned_abs(), false, random);
                self.script += &scope_tag(self.scope);
            }
            _ => self.follow_finished(inside),
        }
    }

    /// Notes who speaks in it, and adds nothing, now or when a caller reads it again.
    fn follow_finished(&mut self, script: &str) {
        for piece in pieces(script) {
            match piece {
                Piece::Text(_) => _ = self.spoken.insert(self.scope),
                Piece::Tag { name: "s", .. } => self.note_surface(),
                Piece::Tag { name, arguments, .. } => {
                    self.scope = scope_of(name, arguments).unwrap_or(self.scope);
                }
            }
        }
        self.columns = 0;
        self.script += &marks::marked(FINISHED, script);
    }

    fn begin_tag<'a>(&mut self, text: &'a str, random: Random<'_>) -> &'a str {
        let name = tag_name(text);
        let (head, rest) = text.split_at(1 + name.len());
        match rest.strip_prefix('[') {
            _ if is_literal(name) => {
                self.write_due_wait();
                self.script += head;
                self.open = Open::Literal;
                rest
            }
            Some(rest) if takes_brackets(name) => {
                self.open = Open::Tag(head.to_owned(), String::new());
                rest
            }
            _ => {
                self.write_tag(head, "", random);
                rest
            }
        }
    }

    fn go_on_in_tag<'a>(&mut self, text: &'a str, random: Random<'_>) -> &'a str {
        let Open::Tag(head, mut arguments) = std::mem::take(&mut self.open) else { return text };
        let Some(end) = arguments_end(text) else {
            self.open = Open::Tag(head, arguments + text);
            return "";
        };
        arguments += &text[..end];
        self.write_tag(&head, &arguments, random);
        &text[end + 1..]
    }

    fn go_on_in_literal<'a>(&mut self, text: &'a str) -> &'a str {
        let mut tags = text.match_indices("\\_").map(|(at, _)| (at, tag_name(&text[at..])));
        let end = tags.find(|(_, name)| is_literal(name)).map(|(at, name)| at + 1 + name.len());
        self.open = if end.is_some() { Open::Nothing } else { Open::Literal };
        let (inside, rest) = text.split_at(end.unwrap_or(text.len()));
        self.script += inside;
        rest
    }

    fn write_tag(&mut self, head: &str, arguments: &str, random: Random<'_>) {
        match &head[1..] {
            "n" => self.pause(2, random),
            "s" => {
                self.write_due_wait();
                self.note_surface();
            }
            "_q" => {
                self.write_due_wait();
                self.is_quick = !self.is_quick;
            }
            name => {
                let next = scope_of(name, Some(arguments)).filter(|next| *next != self.scope);
                next.into_iter().for_each(|next| self.turn_to(next, true, random));
            }
        }
        if let ("\\p", "0" | "1") = (head, arguments) {
            return self.script.extend(["\\", arguments]);
        }
        self.script += head;
        if !arguments.is_empty() {
            self.script.extend(["[", arguments, "]"]);
        }
    }

    /// A tag that is still open ends with its line.
    fn close(&mut self) {
        if let Open::Tag(head, arguments) = std::mem::take(&mut self.open) {
            self.script.extend([&*head, "[", &arguments]);
        }
    }
}

fn scope_of(name: &str, arguments: Option<&str>) -> Option<u32> {
    match name {
        "0" | "h" => Some(0),
        "1" | "u" => Some(1),
        "p" => arguments?.parse().ok(),
        _ => None,
    }
}
