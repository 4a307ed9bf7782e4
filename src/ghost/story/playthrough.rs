//! One time through a story: what has gone into it, and the places that it can be saved at.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use super::screen::Screen;
use crate::dictionary::LabelId;
use crate::ghost::save::StorySaver;
use crate::ghost::save::bookmark::{Action, Bookmark, Input, Opening, Place};
use crate::runtime::{Machine, Runtime, SAVE_POINT};
use crate::{Arguments, Token, Value};

pub(crate) struct Playthrough {
    pub machine: Rc<Machine>,
    opening: Opening,
    saver: Rc<RefCell<StorySaver>>,
    progress: RefCell<Progress>,
    /// What a handler or a template gave, until it has been pulled.
    handed_over: RefCell<VecDeque<Token>>,
}

#[derive(Default)]
struct Progress {
    stops: u64,
    /// Since the last stop.
    tokens: u64,
    inputs: Vec<Input>,
    screen: Screen,
    latest: Option<Mark>,
    /// The last `save`, which outlasts the story's end.
    saved: Option<Mark>,
    /// Of the `save`s between two waits only the first is written at once, so that a loop cannot
    /// hold the story up on the disk.
    unwaited_saves: usize,
    is_over: bool,
}

/// A place, and how much of the record leads to it.
#[derive(Clone)]
struct Mark {
    place: Place,
    inputs: usize,
    readings: usize,
}

pub(super) enum Step {
    Token(Token),
    /// A click, or the last choice of a question.
    Wait(Token),
    Save,
    /// It waits for an answer, or has run out.
    Nothing,
}

impl Playthrough {
    pub(super) fn begin(
        runtime: &Rc<Runtime>,
        saver: &Rc<RefCell<StorySaver>>,
        opening: Opening,
        label: LabelId,
    ) -> Rc<Self> {
        runtime.world.globals.replace(opening.variables.clone().into_iter().collect());
        runtime.world.reseed(opening.seed);
        let machine = Machine::new(runtime.clone(), false);
        machine.story().play_count = Some(opening.play_count);
        machine.enter(|machine| machine.start_label(label, &Arguments::default()));
        let (progress, handed_over) = Default::default();
        Rc::new(Self { machine, opening, saver: saver.clone(), progress, handed_over })
    }

    /// From here on the story reads the real clock, which shows so many seconds.
    pub(super) fn go_live(&self, elapsed: i64) {
        let now = (self.machine.runtime.world.clock)();
        self.machine.story().stopwatch.start(now, elapsed);
    }

    /// The stops so far, and the tokens since the last of them.
    pub(super) fn position(&self) -> (u64, u64) {
        let progress = self.progress.borrow();
        (progress.stops, progress.tokens)
    }

    pub(super) fn step(&self) -> Step {
        let Some(token) = self.machine.next_token() else { return Step::Nothing };
        let mut progress = self.progress.borrow_mut();
        if progress.tokens == 0 {
            progress.screen.go_on();
        }
        progress.screen.watch(&token);
        let step = match &token {
            Token::Command { name, .. } if name == SAVE_POINT => Step::Save,
            Token::Choice { index, .. } if index + 1 == self.machine.open_choices() => {
                Step::Wait(token)
            }
            Token::Click => Step::Wait(token),
            _ => {
                progress.tokens += 1;
                return Step::Token(token);
            }
        };
        (progress.stops, progress.tokens) = (progress.stops + 1, 0);
        progress.screen.stop();
        drop(progress);
        if matches!(step, Step::Save) {
            self.mark();
            let mut progress = self.progress.borrow_mut();
            progress.saved = progress.latest.clone();
        }
        step
    }

    /// The next token for the host. The save file is kept up on the way.
    pub(crate) fn next_token(&self) -> Option<Token> {
        loop {
            if let Some(token) = self.handed_over.borrow_mut().pop_front() {
                return Some(token);
            }
            match self.step() {
                Step::Token(token @ (Token::Command { .. } | Token::Sakura { .. })) => {
                    self.handed_over.replace(self.machine.hand_over(token).into());
                }
                Step::Token(token) => return Some(token),
                Step::Wait(token) => {
                    self.mark();
                    let saves = std::mem::take(&mut self.progress.borrow_mut().unwaited_saves);
                    if saves > 1 || self.saver.borrow().is_due(&self.machine.runtime) {
                        self.write();
                    }
                    return Some(token);
                }
                Step::Save => {
                    self.progress.borrow_mut().unwaited_saves += 1;
                    if self.progress.borrow().unwaited_saves == 1 {
                        self.write();
                    }
                }
                Step::Nothing => {
                    if std::mem::take(&mut self.machine.story().is_finished) {
                        self.finish();
                    }
                    return None;
                }
            }
        }
    }

    fn finish(&self) {
        let bookmark = self.progress.borrow().saved.as_ref().map(|mark| self.bookmark(mark));
        self.progress.borrow_mut().is_over = true;
        let mut saver = self.saver.borrow_mut();
        saver.save.times_finished = saver.save.times_finished.saturating_add(1);
        saver.save.bookmark = bookmark;
        saver.write_unasked(&self.machine.runtime);
    }

    fn write(&self) {
        self.hand_in();
        self.saver.borrow_mut().write_unasked(&self.machine.runtime);
    }

    /// Makes the latest stop the place to be saved.
    pub(super) fn hand_in(&self) {
        let progress = self.progress.borrow();
        if let Some(mark) = progress.latest.as_ref().filter(|_| !progress.is_over) {
            self.saver.borrow_mut().save.bookmark = Some(self.bookmark(mark));
        }
    }

    fn bookmark(&self, mark: &Mark) -> Bookmark {
        // The question that it waits at is asked again, even if it has been answered.
        let counts = |input: &&Input| {
            input.stop < mark.place.stop || matches!(input.action, Action::Set(..))
        };
        let (progress, story) = (self.progress.borrow(), self.machine.story());
        Bookmark {
            place: mark.place.clone(),
            opening: self.opening.clone(),
            inputs: progress.inputs.iter().take(mark.inputs).filter(counts).cloned().collect(),
            clock: story.stopwatch.readings.iter().take(mark.readings).copied().collect(),
        }
    }

    /// Notes how things stand at the stop that it has just come to.
    pub(super) fn mark(&self) {
        let (machine, mut progress) = (&self.machine, self.progress.borrow_mut());
        let (runtime, roles) = (&machine.runtime, machine.stack.roles());
        let at = roles.first().map(|(_, at)| *at);
        let names = roles.iter().rev().map(|(role, _)| role.title().to_string());
        let (elapsed, readings) = {
            let stopwatch = &machine.story().stopwatch;
            (stopwatch.seconds(&runtime.world), stopwatch.readings.len())
        };
        let place = Place {
            stop: progress.stops,
            script: at.map(|at| runtime.sources[at.file].name.clone()).unwrap_or_default(),
            line: at.map_or(1, |at| at.line),
            chapter: machine.stack.chapter(),
            time: (runtime.world.clock)().to_string(),
            elapsed,
            calls: names.collect(),
            variables: runtime.world.globals.borrow().all().clone(),
            locals: machine.story().locals_of_calls(machine.locals()),
            stage: progress.screen.stage.commands(),
            shown: progress.screen.shown.clone(),
            backlog: progress.screen.backlog(),
            digest: progress.screen.digest,
        };
        progress.latest = Some(Mark { place, inputs: progress.inputs.len(), readings });
    }

    pub(super) fn is_at(&self, place: &Place) -> bool {
        self.progress.borrow().latest.as_ref().is_some_and(|mark| mark.place.is_same_as(place))
    }

    pub(super) fn note(&self, action: Action) {
        let (stop, tokens) = self.position();
        self.progress.borrow_mut().inputs.push(Input { stop, tokens, action });
    }

    pub(crate) fn note_choice(&self, index: usize) {
        self.note(Action::Choose(index));
    }

    /// A variable that is set while the story stands at a stop is saved with that stop.
    pub(super) fn note_set(&self, name: &str, value: &Value) {
        self.note(Action::Set(name.to_owned(), value.clone()));
        let progress = &mut *self.progress.borrow_mut();
        if let Some(mark) = progress.latest.as_mut().filter(|_| progress.tokens == 0) {
            mark.place.variables.insert(name.to_owned(), value.clone());
            mark.inputs = progress.inputs.len();
        }
    }

    pub(super) fn restoring_tokens(&self) -> Vec<Token> {
        let tokens = self.progress.borrow().screen.restoring_tokens();
        tokens.into_iter().flat_map(|token| self.machine.hand_over(token)).collect()
    }

    pub(super) fn backlog(&self) -> Vec<(String, String)> {
        let entries = self.progress.borrow().screen.backlog();
        entries.into_iter().map(|entry| (entry.speaker, entry.text)).collect()
    }
}
