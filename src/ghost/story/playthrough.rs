//! One time through a story: what has gone into it, and the places that it can be saved at.

use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use super::screen::Screen;
use super::survey;
use crate::dictionary::LabelId;
use crate::ghost::save::StorySaver;
use crate::ghost::save::bookmark::{Action, Bookmark, Input, Opening, Place, StorySave};
use crate::ghost::save::position::Position;
use crate::identity::Identity;
use crate::runtime::{Machine, Runtime, SAVE_POINT, Standing};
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
    /// Only of a story without points.
    inputs: Vec<Input>,
    /// What has been shown for the first time since the last wait.
    unread: Vec<Identity>,
    screen: Screen,
    latest: Option<Mark>,
    /// The last `save`, which outlasts the story's end.
    saved: Option<Mark>,
    /// The same, if it came before the place that this was resumed at.
    saved_before: Option<Box<Bookmark>>,
    /// Of the `save`s between two waits only the first is written at once, so that a loop cannot
    /// hold the story up on the disk.
    unwaited_saves: usize,
    is_over: bool,
}

/// A place, with all that its bookmark is made of.
#[derive(Clone)]
struct Mark {
    place: Place,
    standings: Vec<Standing>,
    random: [Identity; 2],
    visited: Rc<BTreeSet<Identity>>,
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
        let story = Self::new(runtime, saver, opening);
        story.machine.enter(|machine| machine.start_label(label, &Arguments::default()));
        story
    }

    fn new(runtime: &Rc<Runtime>, saver: &Rc<RefCell<StorySaver>>, opening: Opening) -> Rc<Self> {
        let machine = Machine::new(runtime.clone(), false);
        machine.story().play_count = Some(opening.play_count);
        let (progress, handed_over) = Default::default();
        Rc::new(Self { machine, opening, saver: saver.clone(), progress, handed_over })
    }

    /// The variables and the random numbers must be in place. Gives the tokens to open with.
    pub(super) fn resume(
        runtime: &Rc<Runtime>,
        saver: &Rc<RefCell<StorySaver>>,
        (bookmark, position): (&Bookmark, &Position),
        standings: &[Standing],
        mut screen: Screen,
    ) -> (Rc<Self>, Vec<Token>) {
        let story = Self::new(runtime, saver, bookmark.opening.clone());
        let machine = &story.machine;
        machine.story().visited = Rc::new(position.visited.clone());
        story.go_live(bookmark.place.elapsed);
        machine.enter(|machine| machine.stand_at(standings));
        let is_begun = standings.last().is_some_and(|standing| standing.progress.is_some());
        let strayed = if is_begun { story.run_statement_again(standings) } else { None };
        let mut progress = story.progress.take();
        match &strayed {
            Some(tokens) => {
                screen.go_on();
                tokens.iter().for_each(|token| screen.watch(token));
            }
            None if is_begun => screen.show_again(progress.screen.shown),
            None => screen.shown.prompt.retain(|it| matches!(it, Token::Click | Token::Clear)),
        }
        let is_at_save = position.frames.last().is_some_and(|it| it.progress.is_some())
            && bookmark.place.shown.prompt.is_empty();
        (progress.stops, progress.tokens, progress.screen) = (bookmark.place.stop, 0, screen);
        (progress.saved, progress.latest) = (None, None);
        progress.saved_before = match is_at_save {
            true => Some(Box::new(bookmark.clone())),
            false => bookmark.last_save.clone(),
        };
        story.progress.replace(progress);
        machine.refresh();
        if !machine.has_run_out() {
            story.mark();
        }
        if is_at_save {
            let progress = &mut *story.progress.borrow_mut();
            progress.saved = progress.latest.clone();
        }
        let errors = strayed.into_iter().flatten().filter(|it| matches!(it, Token::Error { .. }));
        let tokens = story.restoring_tokens().into_iter().chain(errors).collect();
        (story, tokens)
    }

    /// Up to the stop that it was saved at. If an edit leads it elsewhere, gives all that it showed.
    fn run_statement_again(&self, standings: &[Standing]) -> Option<Vec<Token>> {
        let (saved, mut tokens) = (standings.last()?, Vec::new());
        let point = self.machine.runtime.dictionary.points(saved.label).get(saved.point)?;
        let stops = saved.progress.as_ref()?.stops.min(point.clicks);
        self.machine.story().is_replaying = true;
        let has_strayed = loop {
            match self.step() {
                Step::Token(token) => {
                    tokens.push(token);
                    continue;
                }
                Step::Wait(token) => tokens.push(token),
                Step::Save => {}
                Step::Nothing => break true,
            }
            let now = self.machine.standings();
            let is_there = |it: &&Standing| {
                (now.len(), it.label, it.point) == (standings.len(), saved.label, saved.point)
            };
            match now.last().filter(is_there).and_then(|it| it.progress.as_ref()) {
                Some(progress) if progress.stops < stops => {}
                there => break there.is_none(),
            }
        };
        self.machine.story().is_replaying = false;
        has_strayed.then_some(tokens)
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
            if !progress.screen.shown.prompt.is_empty() {
                progress.unread.clear();
            }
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
        (progress.stops, progress.tokens) = (progress.stops.saturating_add(1), 0);
        let shown = progress.screen.stop();
        if !self.machine.story().is_replaying && self.saver.borrow_mut().read.add(shown) {
            progress.unread.push(shown);
        }
        self.machine.count_stop();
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
                    if saves > 1 {
                        self.write_auto_slot();
                    }
                    if saves > 1 || self.saver.borrow().is_due(&self.machine.runtime) {
                        self.write();
                    }
                    return Some(token);
                }
                Step::Save => {
                    self.progress.borrow_mut().unwaited_saves += 1;
                    if self.progress.borrow().unwaited_saves == 1 {
                        self.write();
                        self.write_auto_slot();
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
        let bookmark = self.last_save();
        if self.progress.borrow().unwaited_saves > 1 {
            self.write_auto_slot();
        }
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

    fn write_auto_slot(&self) {
        let (saver, runtime) = (self.saver.borrow(), &self.machine.runtime);
        let Some(name) = &saver.auto_slot else { return };
        let save = StorySave { bookmark: self.last_save(), ..StorySave::default() };
        if let Err(failure) = saver.write_slot(name, save, runtime) {
            runtime.world.report(*failure);
        }
    }

    pub(super) fn is_over(&self) -> bool {
        self.progress.borrow().is_over
    }

    /// Makes the latest stop the place to be saved.
    pub(super) fn hand_in(&self) {
        if !self.is_over()
            && let Some(bookmark) = self.latest_bookmark()
        {
            self.saver.borrow_mut().save.bookmark = Some(bookmark);
        }
    }

    pub(super) fn latest_bookmark(&self) -> Option<Bookmark> {
        let bookmark = self.bookmark(self.progress.borrow().latest.as_ref()?);
        let is_at_save = |it: &Bookmark| it.place == bookmark.place;
        let is_earlier = |it: &Bookmark| bookmark.position.is_some() && !is_at_save(it);
        Some(Bookmark { last_save: self.last_save().filter(is_earlier).map(Box::new), ..bookmark })
    }

    fn last_save(&self) -> Option<Bookmark> {
        let progress = self.progress.borrow();
        let before = || progress.saved_before.as_deref().cloned();
        progress.saved.as_ref().map(|mark| self.bookmark(mark)).or_else(before)
    }

    fn has_points(&self) -> bool {
        self.machine.runtime.story().is_some_and(|story| !story.points.is_empty())
    }

    fn bookmark(&self, mark: &Mark) -> Bookmark {
        // The question that it waits at is asked again, even if it has been answered.
        let counts = |input: &&Input| {
            input.stop < mark.place.stop || matches!(input.action, Action::Set(..))
        };
        let (progress, story) = (self.progress.borrow(), self.machine.story());
        let runtime = &self.machine.runtime;
        let position = self.has_points().then(|| Position {
            scripts_digest: runtime.story().and_then(|story| story.digest),
            random: mark.random,
            frames: survey::frames(&runtime.dictionary, &mark.standings),
            visited: (*mark.visited).clone(),
            unset: survey::unset(&runtime.dictionary, &mark.place.variables),
        });
        let readings = if position.is_some() { 0 } else { mark.readings };
        Bookmark {
            place: mark.place.clone(),
            opening: self.opening.clone(),
            position,
            inputs: progress.inputs.iter().take(mark.inputs).filter(counts).cloned().collect(),
            clock: story.stopwatch.readings.iter().take(readings).copied().collect(),
            last_save: None,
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
            variables: runtime.world.globals.borrow().to_map(),
            locals: machine.story().locals_of_calls(machine.locals()),
            stage: progress.screen.stage.commands(),
            shown: progress.screen.shown.clone(),
            backlog: progress.screen.backlog(),
            digest: progress.screen.digest,
        };
        let standings = machine.standings();
        let visited = machine.story().visited.clone();
        let (random, inputs) = (runtime.world.random_state(), progress.inputs.len());
        progress.latest = Some(Mark { place, standings, random, visited, inputs, readings });
    }

    /// Looks at the latest stop.
    pub(super) fn with_place<T>(&self, look: impl FnOnce(&Place) -> T) -> Option<T> {
        self.progress.borrow().latest.as_ref().map(|mark| look(&mark.place))
    }

    pub(super) fn was_read(&self) -> bool {
        let unread = &mut self.progress.borrow_mut().unread;
        self.saver.borrow_mut().open_read_messages(unread, &self.machine.runtime);
        unread.is_empty()
    }

    pub(super) fn note(&self, action: Action) {
        if !self.has_points() {
            let (stop, tokens) = self.position();
            self.progress.borrow_mut().inputs.push(Input { stop, tokens, action });
        }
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
