//! Where what a talk says goes: to the host, or into a value being computed.

use std::rc::Rc;

use super::fault::Outcome;
use super::spots::Spots;
use super::stack::{CallStack, SpeechMark, Transfer};
use crate::diagnostic::running as problems;
use crate::dictionary::Speaker;
use crate::name::Name;
use crate::pacing::{Linker, Pace, Pacer, Piece, SoftSpace, Spacer};
use crate::runtime::guard::Held;
use crate::sakura::Meaning;
use crate::{Token, Value, WaitKind};

/// It never runs Rune, so it may be borrowed for the whole of any of its methods.
pub(super) struct Output {
    stack: Rc<CallStack>,
    spacer: Spacer,
    pub pacer: Pacer,
    pub linker: Linker,
    /// It is played as a ghost's talk, rather than read as a value or as part of a story.
    pub is_heard: bool,
    /// The speakers who have had their usual face. Nothing where nobody is to get one.
    pub faced: Option<Vec<Name>>,
    /// The usual face that opens this speech, unless the speech opens with its own.
    due_face: Option<String>,
    /// What each open choice leads to.
    pub choices: Vec<Transfer>,
    /// Whether this talk has yet to be added to the talk count.
    pub is_uncounted: bool,
    /// While there is one, text goes into the last instead of to the host.
    captures: Vec<Capture>,
    pub speaker: Option<Name>,
    /// The speaker's.
    spot: u32,
    pub spots: Spots,
    /// The spots of those who speak together.
    together: Option<Vec<u32>>,
    /// Changes whenever the balloon can no longer be taken to show the last speech.
    speech_number: usize,
    /// Pieces of visible text so far.
    pub said: usize,
    /// Characters and tags since the talk last waited for the user.
    pub emitted: usize,
    /// After `\-` the talk runs on for its variables and commands, unheard.
    has_quit: bool,
    /// `＠sakura` gives one token, however many tags its script has.
    pub keeps_scripts_whole: bool,
    /// What is said is a Satori script, which has its own waits, surfaces and line breaks.
    is_satori: bool,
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

impl Output {
    pub(super) fn new(stack: Rc<CallStack>, is_uncounted: bool) -> Self {
        let is_heard = is_uncounted && stack.runtime.rules().takes_events;
        Self {
            linker: if is_heard { Linker::new(&stack.runtime.glossary) } else { Linker::default() },
            is_heard,
            faced: is_heard.then(Vec::new),
            due_face: None,
            spacer: Spacer::default(),
            pacer: Pacer::new(stack.runtime.paces.of(None)),
            stack,
            choices: Vec::new(),
            is_uncounted,
            captures: Vec::new(),
            speaker: None,
            spot: 0,
            spots: Spots::default(),
            together: None,
            speech_number: 0,
            said: 0,
            emitted: 0,
            has_quit: false,
            keeps_scripts_whole: false,
            is_satori: false,
        }
    }

    /// Nothing more will be said for now.
    pub(super) fn finish(&mut self) {
        self.end_together();
        self.show_due_face();
        let mut pace = |piece: Piece<'_>| self.pacer.push(piece);
        self.spacer.finish(&mut |piece| self.linker.push(piece, &mut pace));
        self.linker.finish(&mut pace);
        self.pacer.flush();
    }

    pub(super) fn can_break_off(&self) -> bool {
        self.is_heard && !self.has_quit
    }

    /// Like [`Self::finish`], but also from inside a capture. Gives what [`Self::go_on`] needs.
    pub(super) fn break_off(&mut self) -> Option<Vec<u32>> {
        let together = self.together.take();
        if together.is_some() {
            self.send(Piece::Token(Token::SyncEnd));
        }
        self.finish();
        together
    }

    /// If another talk has spoken meanwhile, the host must be told again who speaks.
    pub(super) fn go_on(&mut self, together: Option<Vec<u32>>, was_displaced: bool) {
        if let Some(name) = self.speaker.clone().filter(|_| was_displaced) {
            let spot = self.spot;
            self.send(Piece::Token(Token::Speaker { name: name.written().to_owned(), spot }));
        }
        if let Some(spots) = together.clone() {
            self.send(Piece::Token(Token::SyncBegin { spots }));
        }
        self.together = together;
    }

    fn send(&mut self, piece: Piece<'_>) {
        let mut pace = |piece: Piece<'_>| self.pacer.push(piece);
        self.spacer.push(piece, &mut |piece| self.linker.push(piece, &mut pace));
    }

    fn show_due_face(&mut self) {
        if let Some(id) = self.due_face.take() {
            self.send(Piece::Token(Token::Surface { id }));
        }
    }

    fn push(&mut self, piece: Piece<'_>) {
        match self.captures.last_mut() {
            None if self.has_quit && !matches!(piece, Piece::Token(Token::Command { .. })) => {}
            None => {
                match piece {
                    Piece::Token(Token::Surface { .. }) => self.due_face = None,
                    Piece::Token(Token::Interrupt) => {}
                    _ => self.show_due_face(),
                }
                self.send(piece);
            }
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
        self.send(Piece::Token(error));
    }

    pub(super) fn space_after_name(&mut self, said_before: usize) {
        if self.said > said_before {
            self.captures
                .last_mut()
                .map_or(&mut self.spacer, |capture| &mut capture.spacer)
                .offer(SoftSpace::AfterName);
        }
    }

    fn begin_together(&mut self, speakers: &[Speaker]) {
        if speakers.len() > 1 && self.together.is_none() {
            let spots: Vec<_> = speakers.iter().map(|speaker| speaker.spot).collect();
            self.together = Some(spots.clone());
            self.push(Piece::Token(Token::SyncBegin { spots }));
        }
    }

    pub(super) fn end_together(&mut self) {
        if !self.is_capturing() && self.together.take().is_some() {
            self.push(Piece::Token(Token::SyncEnd));
        }
    }

    pub(super) fn is_capturing(&self) -> bool {
        !self.captures.is_empty()
    }

    /// Nothing outside a capture.
    pub(super) fn captured_tags(&self) -> Option<Tags> {
        self.captures.last().map(|capture| capture.tags)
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

    /// Captured text is bounded by memory, spoken text by the output limit.
    fn count(&mut self, characters: usize) -> Outcome<()> {
        if !self.is_capturing() {
            self.emitted += characters;
        }
        match self.stack.runtime.config.limits.output {
            limit if self.emitted > limit => Err(self.stack.stop(problems::output_limit(limit))),
            _ => Ok(()),
        }
    }

    pub(super) fn say(&mut self, text: &str) -> Outcome<()> {
        if text.is_empty() {
            return Ok(());
        }
        self.regain_speech()?;
        self.count(text.chars().count())?;
        if !self.is_capturing() && std::mem::take(&mut self.is_uncounted) {
            self.stack.runtime.world.count_talk();
        }
        self.said += 1;
        self.push_text(text);
        // A tool that stops before a statement shows all that was said until then.
        if self.stack.runtime.world.observer.is_some() {
            self.pacer.close_cluster();
        }
        Ok(())
    }

    pub(super) fn emit(&mut self, token: Token) -> Outcome<()> {
        self.count(1 + carried_bytes(&token) / 4)?;
        match &token {
            Token::Pause | Token::Choice { .. } if !self.is_capturing() => {
                self.end_together();
                self.speech_number += 1;
                // What follows a pause is played as another talk, long after.
                if token == Token::Pause {
                    self.faced.iter_mut().for_each(Vec::clear);
                }
            }
            Token::Sakura { raw } if raw == "\\-" && !self.is_capturing() => {
                self.end_together();
                self.push(Piece::Token(token));
                self.has_quit = true;
                self.choices.clear();
                return Ok(());
            }
            Token::Sakura { raw } if raw.starts_with('%') => self.said += 1,
            _ => {}
        }
        self.push(Piece::Token(token));
        Ok(())
    }

    pub(super) fn wait(&mut self, length: &Value) -> Outcome<()> {
        let ms = length.to_float().filter(|ms| (0.0..=f64::from(u32::MAX)).contains(ms));
        let ms = ms.ok_or_else(|| problems::not_a_number(length.quoted()))?;
        self.emit(Token::Wait { ms: ms.round() as u32, kind: WaitKind::Explicit })
    }

    pub(super) fn offer(&mut self, text: String, mut transfer: Transfer) -> Outcome<()> {
        if self.is_capturing() || self.has_quit {
            return Ok(());
        }
        self.emit(Token::Choice { index: self.choices.len(), text })?;
        let Transfer { target, filters, arguments, held, .. } = &mut transfer;
        let values = arguments.positional.iter().chain(arguments.named.values());
        *held = Held::of(values.chain(filters.iter().map(|filter| &filter.value)));
        held.grow(target.len());
        self.choices.push(transfer);
        Ok(())
    }

    /// `\e` leaves no frames, which is how whoever is saying the rest of the text learns of it.
    pub(super) fn obey_tag(&mut self, meaning: Meaning) -> Outcome<()> {
        match meaning {
            Meaning::Spot(spot) if self.is_satori => {
                self.spot = spot;
                self.emit(Token::Speaker { name: crate::satori::script::scope_tag(spot), spot })
            }
            Meaning::Spot(spot) => {
                self.announce(&self.spots.on(spot, &self.stack.runtime.dictionary))
            }
            Meaning::Token(Token::End) => {
                self.stack.truncate(0);
                Ok(())
            }
            Meaning::Token(token) => self.emit(token),
        }
    }

    pub(super) fn announce(&mut self, speaker: &Speaker) -> Outcome<()> {
        self.end_together();
        self.emit(Token::Speaker { name: speaker.name.written().to_owned(), spot: speaker.spot })?;
        (self.speaker, self.spot) = (Some(speaker.name.clone()), speaker.spot);
        if !self.has_quit && self.lacks_face(speaker) {
            self.due_face = self.stack.runtime.faces.enter(speaker).map(str::to_owned);
            self.faced.iter_mut().for_each(|faced| faced.push(speaker.name.clone()));
        }
        self.set_pace(None);
        Ok(())
    }

    pub(super) fn begin_satori(&mut self) {
        self.end_together();
        self.is_satori = true;
        self.set_pace(Some(self.stack.runtime.renderer.normal_ms));
    }

    pub(super) fn end_satori(&mut self) {
        self.is_satori = false;
        self.speech_number += 1;
        self.set_pace(None);
    }

    fn lacks_face(&self, speaker: &Speaker) -> bool {
        self.faced.as_ref().is_some_and(|faced| !faced.contains(&speaker.name))
            && self.stack.runtime.faces.has(speaker)
    }

    /// The same wait after every character, or else the speaker's own pace again.
    pub(super) fn set_pace(&mut self, steady_ms: Option<u32>) {
        let own = || self.stack.runtime.paces.of(self.speaker.as_ref());
        self.pacer.set_pace(steady_ms.map_or_else(own, |ms| Rc::new(Pace::steady(ms))));
    }

    pub(super) fn begin_speech(&mut self, speakers: Rc<[Speaker]>) -> Outcome<()> {
        let Some(first) = speakers.first().filter(|_| !self.is_capturing()) else { return Ok(()) };
        // Once they speak together, a surface is everyone's.
        for other in &speakers[1..] {
            if self.lacks_face(other) {
                self.announce(other)?;
            }
        }
        self.announce(first)?;
        self.begin_together(&speakers);
        self.speech_number += 1;
        self.stack.set_speech(SpeechMark { number: self.speech_number, speakers });
        Ok(())
    }

    /// If anyone else has spoken since this speech, its speakers start anew.
    pub(super) fn continue_speech(&mut self, last: SpeechMark) -> Outcome<()> {
        if last.number != self.speech_number {
            return self.begin_speech(last.speakers);
        }
        self.begin_together(&last.speakers);
        self.spacer.offer(SoftSpace::BetweenLines);
        Ok(())
    }

    /// The speakers of the running label's speech, if a label that it called has spoken since.
    fn displaced_speakers(&self) -> Option<Rc<[Speaker]>> {
        self.stack.speech().filter(|last| last.number != self.speech_number).map(|it| it.speakers)
    }

    /// Gives the rest of a line back to its own speakers, after a function in it has called a label.
    pub(super) fn regain_speech(&mut self) -> Outcome<()> {
        let displaced = self.displaced_speakers().filter(|_| !self.is_satori);
        displaced.map_or(Ok(()), |speakers| self.begin_speech(speakers))
    }

    /// Whose words and functions come first.
    pub(super) fn current_speaker(&self) -> Option<Name> {
        let displaced = self.displaced_speakers();
        displaced.and_then(|all| Some(all.first()?.name.clone())).or_else(|| self.speaker.clone())
    }
}

/// So that a loop cannot hide any amount of output in a few tokens.
fn carried_bytes(token: &Token) -> usize {
    let text_bytes = |value: &Value| value.heap_bytes().unwrap_or(4);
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
