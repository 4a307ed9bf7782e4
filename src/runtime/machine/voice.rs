//! Where what a talk says goes: to the host, or into a value being computed.

use std::rc::Rc;

use super::{Machine, Outcome};
use crate::Token;
use crate::diagnostic::running as problems;
use crate::dictionary::Speaker;
use crate::name::Name;
use crate::pacing::{Pace, Pacer, Piece, SoftSpace, Spacer};
use crate::runtime::guard::Held;
use crate::sakura::{Lexeme, Meaning, Script, lex};

pub(super) struct Voice {
    pub spacer: Spacer,
    pub pacer: Pacer,
    /// While there is one, text goes into the last instead of to the host.
    captures: Vec<Capture>,
    pub speaker: Option<Name>,
    /// Set by `％` lines, or given to speakers that the dictionary does not know.
    pub spots: Vec<Speaker>,
    is_together: bool,
    /// Changes whenever the balloon can no longer be taken to show the last speech.
    pub speech_number: usize,
    /// Pieces of visible text so far.
    pub said: usize,
    /// Characters and tags since the talk last waited for the user.
    pub emitted: usize,
    /// After `\-` the talk runs on for its variables and commands, unheard.
    pub has_quit: bool,
    /// `＠sakura` gives one token, however many tags its script has.
    pub keeps_scripts_whole: bool,
}

struct Capture {
    text: String,
    spacer: Spacer,
    tags: Tags,
    /// The frames below this belong to whoever wants the value.
    depth: usize,
    held: Held,
}

/// What happens to SakuraScript in captured text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tags {
    /// It stays, as plain characters.
    Kept,
    Dropped,
}

impl Voice {
    pub(super) fn new(pace: Rc<Pace>) -> Self {
        Self {
            spacer: Spacer::default(),
            pacer: Pacer::new(pace),
            captures: Vec::new(),
            speaker: None,
            spots: Vec::new(),
            is_together: false,
            speech_number: 0,
            said: 0,
            emitted: 0,
            has_quit: false,
            keeps_scripts_whole: false,
        }
    }

    pub(super) fn has_ready(&self) -> bool {
        self.pacer.has_ready()
    }

    pub(super) fn pop(&mut self) -> Option<Token> {
        self.pacer.pop()
    }

    pub(super) fn type_into(&mut self, script: &mut Script<'_>) {
        self.pacer.type_into(script);
    }

    /// Nothing more will be said for now.
    pub(super) fn finish(&mut self) {
        self.end_together();
        self.spacer.finish(&mut |piece| self.pacer.push(piece));
        self.pacer.flush();
    }

    fn push(&mut self, piece: Piece<'_>) {
        match self.captures.last_mut() {
            None if self.has_quit && !matches!(piece, Piece::Token(Token::Command { .. })) => {}
            None => self.spacer.push(piece, &mut |piece| self.pacer.push(piece)),
            Some(Capture { text, spacer, held, .. }) => spacer.push(piece, &mut |piece| {
                if let Piece::Text(piece) = piece {
                    held.grow(piece.len());
                    text.push_str(piece);
                }
            }),
        }
    }

    /// A line break is a token to the host, and stays a character in a value.
    fn push_text(&mut self, text: &str) {
        let mut rest = text;
        while let Some(at) = rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r'))
            && !self.is_capturing()
        {
            self.push(Piece::Text(&rest[..at]));
            self.push(Piece::Token(Token::Newline));
            rest = rest[at..].strip_prefix("\r\n").unwrap_or(&rest[at + 1..]);
        }
        self.push(Piece::Text(rest));
    }

    /// Errors reach the host even from inside a capture.
    pub(super) fn error(&mut self, error: Token) {
        self.spacer.push(Piece::Token(error), &mut |piece| self.pacer.push(piece));
    }

    pub(super) fn space_after_name(&mut self, said_before: usize) {
        if self.said > said_before {
            self.captures
                .last_mut()
                .map_or(&mut self.spacer, |capture| &mut capture.spacer)
                .offer(SoftSpace::AfterName);
        }
    }

    pub(super) fn begin_together(&mut self, speakers: &[Speaker]) {
        if speakers.len() > 1 && !std::mem::replace(&mut self.is_together, true) {
            self.push(Piece::Token(Token::SyncBegin {
                spots: speakers.iter().map(|speaker| speaker.spot).collect(),
            }));
        }
    }

    pub(super) fn end_together(&mut self) {
        if !self.is_capturing() && std::mem::take(&mut self.is_together) {
            self.push(Piece::Token(Token::SyncEnd));
        }
    }

    pub(super) fn is_capturing(&self) -> bool {
        !self.captures.is_empty()
    }

    /// How many frames a jump must leave alone.
    pub(super) fn capture_depth(&self) -> usize {
        self.captures.last().map_or(0, |capture| capture.depth)
    }

    pub(super) fn begin_capture(&mut self, tags: Tags, depth: usize) {
        self.captures.push(Capture {
            text: String::new(),
            spacer: Spacer::default(),
            tags,
            depth,
            held: Held::default(),
        });
    }

    pub(super) fn end_capture(&mut self) -> String {
        let Some(Capture { mut text, mut spacer, .. }) = self.captures.pop() else {
            return String::new();
        };
        spacer.finish(&mut |piece| {
            if let Piece::Text(piece) = piece {
                text.push_str(piece);
            }
        });
        text
    }

    pub(super) fn end_captures(&mut self) {
        self.captures.clear();
    }
}

impl Machine {
    /// Captured text is bounded by memory, spoken text by the output limit.
    fn count_output(&self, characters: usize) -> Outcome<()> {
        let (limit, mut voice) = (self.runtime.config.limits.output, self.voice.borrow_mut());
        if !voice.is_capturing() {
            voice.emitted += characters;
        }
        if voice.emitted > limit { Err(self.stop(problems::output_limit(limit))) } else { Ok(()) }
    }

    pub(super) fn say(&self, text: &str) -> Outcome<()> {
        if text.is_empty() {
            return Ok(());
        }
        self.regain_speech()?;
        self.count_output(text.chars().count())?;
        let mut voice = self.voice.borrow_mut();
        if !voice.is_capturing() && self.is_uncounted.replace(false) {
            self.runtime.world.count_talk();
        }
        voice.said += 1;
        voice.push_text(text);
        // A tool that stops before a statement shows all that was said until then.
        if self.runtime.world.observer.is_some() {
            voice.pacer.close_cluster();
        }
        Ok(())
    }

    pub(super) fn emit(&self, token: Token) -> Outcome<()> {
        self.count_output(1 + carried_bytes(&token) / 4)?;
        let mut voice = self.voice.borrow_mut();
        match &token {
            Token::Pause | Token::Choice { .. } if !voice.is_capturing() => {
                voice.end_together();
                voice.speech_number += 1;
            }
            Token::Sakura { raw } if raw == "\\-" && !voice.is_capturing() => {
                voice.end_together();
                voice.push(Piece::Token(token));
                voice.has_quit = true;
                self.choices.take();
                return Ok(());
            }
            Token::Sakura { raw } if raw.starts_with('%') => voice.said += 1,
            _ => {}
        }
        voice.push(Piece::Token(token));
        Ok(())
    }

    pub(crate) fn keep_scripts_whole(&self) {
        self.voice.borrow_mut().keeps_scripts_whole = true;
    }

    /// A script from a value, where [`Self::say_markup`] takes one that the author wrote.
    pub(super) fn say_script(&self, script: String) -> Outcome<()> {
        let is_whole =
            self.voice.borrow().keeps_scripts_whole && !self.voice.borrow().is_capturing();
        if is_whole { self.emit(Token::Sakura { raw: script }) } else { self.say_markup(&script) }
    }

    pub(super) fn say_markup(&self, script: &str) -> Outcome<()> {
        self.regain_speech()?;
        let tags = self.voice.borrow().captures.last().map(|capture| capture.tags);
        for lexeme in lex(script) {
            match (lexeme, tags) {
                (Lexeme::Text(text), _) => self.say(text)?,
                (Lexeme::Unclosed(_), _) => {
                    return Err(crate::diagnostic::syntax::unclosed_tag().into());
                }
                (Lexeme::Tag(tag), Some(Tags::Kept)) => self.say(tag.raw)?,
                (Lexeme::Variable(raw), Some(Tags::Kept)) => self.say(raw)?,
                (Lexeme::Tag(_) | Lexeme::Variable(_), Some(Tags::Dropped)) => {}
                (Lexeme::Variable(raw), None) => {
                    self.emit(Token::Sakura { raw: raw.to_owned() })?
                }
                (Lexeme::Tag(tag), None) => {
                    let depth = self.depth();
                    self.say_tag(&tag)?;
                    if self.depth() < depth {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// `\e` leaves no frames, which is how whoever is saying the rest of the text learns of it.
    pub(super) fn obey_tag(&self, meaning: Meaning) -> Outcome<()> {
        match meaning {
            Meaning::Spot(spot) => self.announce(&self.speaker_on(spot)),
            Meaning::Token(Token::End) => {
                self.frames.borrow_mut().clear();
                Ok(())
            }
            Meaning::Token(token) => self.emit(token),
        }
    }
}

/// So that a loop cannot hide any amount of output in a few tokens.
fn carried_bytes(token: &Token) -> usize {
    let text_bytes =
        |value: &crate::Value| if let crate::Value::Text(text) = value { text.len() } else { 4 };
    match token {
        Token::Speaker { name: text, .. }
        | Token::Surface { id: text }
        | Token::Sakura { raw: text }
        | Token::Choice { text, .. } => text.len(),
        Token::Command { name, args, named } => {
            name.len()
                + named.keys().map(String::len).sum::<usize>()
                + args.iter().chain(named.values()).map(text_bytes).sum::<usize>()
        }
        _ => 0,
    }
}
