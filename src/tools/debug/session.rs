//! When a talk stops, and what the user can do while it stands still.

use std::rc::{Rc, Weak};

use super::breakpoint::Breakpoint;
use super::console::Console;
use super::instruction::{self, Instruction, StepMode};
use super::waiting::{Reason, Waiting};
use super::watch::Watch;
use super::{evaluate, view};
use crate::diagnostic::messages::{Message, debugger as messages};
use crate::runtime::{Machine, Runtime};
use crate::source::Location;
use crate::tools::input::{self, find_choice};
use crate::tools::start::Start;
use crate::tools::style::{NOTICE, printable, styled};
use crate::{Ghost, Token};

/// How a stay at the prompt ends.
pub(super) enum Next {
    GoOn,
    Answer(usize),
    /// None repeats the last talk.
    Start(Option<Start>),
    Reload,
    Quit,
}

pub(super) enum StopPoint {
    Break(Breakpoint),
    Watch(Watch),
}

pub(super) struct Session {
    pub console: Console,
    /// What to do once the running talk has been given up.
    pub pending: Option<Next>,
    /// Whether the latest talk that was asked for does not exist.
    pub could_not_start: bool,
    /// With the numbers that `delete` knows them by.
    stop_points: Vec<(usize, StopPoint)>,
    stop_points_made: usize,
    /// Breakpoints from the command line, until there is a dictionary to find them in.
    unplaced: Vec<String>,
    /// What the breakpoints were placed in.
    runtime: Weak<Runtime>,
    /// Stops at the next statement with at most this many labels running.
    stop_depth: usize,
    is_loading: bool,
    has_new_error: bool,
}

impl Session {
    pub(super) fn new(console: Console, breakpoints: Vec<String>) -> Self {
        Self {
            console,
            pending: None,
            could_not_start: false,
            stop_points: Vec::new(),
            stop_points_made: 0,
            unplaced: breakpoints,
            runtime: Weak::new(),
            stop_depth: 0,
            is_loading: true,
            has_new_error: false,
        }
    }

    pub(super) fn begin_load(&mut self) {
        (self.is_loading, self.stop_depth) = (true, 0);
    }

    pub(super) fn loaded(&mut self, ghost: &Ghost) {
        self.adopt(&ghost.runtime);
        self.is_loading = false;
        self.console.report(ghost.diagnostics());
    }

    pub(super) fn begin_talk(&mut self) {
        (self.has_new_error, self.could_not_start) = (false, false);
        watches(&mut self.stop_points).for_each(|(_, watch)| watch.forget_local());
    }

    pub(super) fn stop_soon(&mut self) {
        self.stop_depth = usize::MAX;
    }

    /// After a load, breakpoints are looked up again by what the user typed.
    pub(super) fn adopt(&mut self, runtime: &Rc<Runtime>) {
        if std::ptr::eq(self.runtime.as_ptr(), &**runtime) {
            return;
        }
        (self.runtime, self.console.language) = (Rc::downgrade(runtime), runtime.language);
        self.stop_points.retain_mut(|(_, point)| match point {
            StopPoint::Break(breakpoint) => {
                breakpoint.find_again(runtime).map_err(|reason| self.console.refuse(reason)).is_ok()
            }
            StopPoint::Watch(_) => true,
        });
        for place in std::mem::take(&mut self.unplaced) {
            match Breakpoint::find(&place, runtime, None) {
                Ok(breakpoint) => self.add_aloud(StopPoint::Break(breakpoint)),
                Err(reason) => self.console.refuse(reason),
            }
        }
    }

    pub(super) fn show_token(&mut self, machine: &Machine, token: &Token) {
        if self.pending.is_none() {
            self.console.transcribe(token);
        }
        if matches!(token, Token::Error { .. }) {
            self.show_reports(machine);
        }
    }

    fn show_reports(&mut self, machine: &Machine) {
        let reports = machine.runtime.world.take_reports();
        self.has_new_error |= reports.iter().any(|report| report.is_error());
        self.console.report(&reports);
    }

    /// Shows the errors and the changes since the last statement, which are reasons to stop.
    pub(super) fn catch_up(&mut self, machine: &Machine) -> Option<Reason> {
        // Failures at load are shown with the ghost's other problems.
        if !self.is_loading {
            self.show_reports(machine);
        }
        let mut news = std::mem::take(&mut self.has_new_error).then_some(Reason::Error);
        for (number, watch) in watches(&mut self.stop_points) {
            if let Some(change) = watch.change(machine) {
                self.console.write(&styled(NOTICE, format_args!("#{number} {change}")));
                news = Some(Reason::Change(number));
            }
        }
        news
    }

    /// What the user has just changed is no reason to stop.
    pub(super) fn accept_changes(&mut self, machine: &Machine) {
        watches(&mut self.stop_points).for_each(|(_, watch)| _ = watch.change(machine));
    }

    pub(super) fn reason_to_stop(&mut self, machine: &Machine, at: Location) -> Option<Reason> {
        let news = self.catch_up(machine);
        let has_stepped =
            self.stop_depth > 0 && machine.stack.activations().len() <= self.stop_depth;
        // An editor may pass over an error, but not over the step that met it.
        let news = news.filter(|news| !has_stepped || *news != Reason::Error);
        self.breakpoint_at(at)
            .map(Reason::Breakpoint)
            .or(news)
            .or(has_stepped.then_some(Reason::Step))
    }

    /// Nothing unless the instruction sets something going.
    pub(super) fn obey(
        &mut self,
        instruction: Instruction,
        machine: &Machine,
        waiting: Waiting<'_>,
    ) -> Result<Option<Next>, Message> {
        let (runtime, language) = (&machine.runtime, self.console.language);
        let here = machine.stack.activations().first().map(|running| running.at);
        match instruction {
            Instruction::Go(mode) => return self.go(mode, machine, waiting).map(Some),
            Instruction::Play(start) => {
                self.stop_depth = 0;
                return Ok(Some(Next::Start(start)));
            }
            Instruction::Choose(answer) => {
                let index =
                    find_choice(waiting.choices(), &answer).ok_or_else(messages::no_such_choice)?;
                return Ok(Some(Next::Answer(index)));
            }
            Instruction::Reload => return Ok(Some(Next::Reload)),
            Instruction::Quit => return Ok(Some(Next::Quit)),
            Instruction::Break(place) => {
                self.add_aloud(StopPoint::Break(Breakpoint::find(&place, runtime, here)?))
            }
            Instruction::Watch(variable) => {
                self.add_aloud(StopPoint::Watch(Watch::new(&variable, machine)?))
            }
            Instruction::ListStopPoints if self.stop_points.is_empty() => {
                self.console.note(messages::no_breakpoints())
            }
            Instruction::ListStopPoints => self
                .stop_points
                .iter()
                .for_each(|(number, point)| self.console.write(&point.describe(*number))),
            Instruction::Delete(None) => self.stop_points.clear(),
            Instruction::Delete(Some(number)) => self.remove(number)?,
            Instruction::Stack => self.console.write(&view::stack(machine)),
            Instruction::Variables => self.console.write(&view::variables(machine)),
            Instruction::List(place) => {
                let named =
                    place.map(|place| Breakpoint::find(&place, runtime, here)).transpose()?;
                let middle = named.and_then(|place| place.first()).or(here);
                let middle = middle.ok_or_else(messages::nothing_to_list)?;
                let has_breakpoint = |at| self.breakpoint_at(at).is_some();
                self.console.write(&view::listing(runtime, middle, here, has_breakpoint));
            }
            Instruction::Print(expression) => {
                self.console.plain(&input::shown(&evaluate::value(&expression, machine)?))
            }
            Instruction::Set(assignment) => {
                self.console.plain(&evaluate::assign(&assignment, machine)?)
            }
            Instruction::Help => self.console.write(&instruction::help(language)),
        }
        self.accept_changes(machine);
        Ok(None)
    }

    fn go(
        &mut self,
        mode: StepMode,
        machine: &Machine,
        waiting: Waiting<'_>,
    ) -> Result<Next, Message> {
        let depth = machine.stack.activations().len();
        self.stop_depth = match (mode, waiting) {
            (StepMode::Continue, _) => 0,
            (StepMode::Over, Waiting::AtStatement(..)) => depth.max(1),
            (StepMode::Out, Waiting::AtStatement(..)) => depth.saturating_sub(1),
            _ => usize::MAX,
        };
        match waiting {
            Waiting::AtStatement(..) => Ok(Next::GoOn),
            Waiting::ForTalk => Ok(Next::Start(None)),
            Waiting::ForAnswer(_) => Err(messages::choose_first()),
        }
    }

    fn breakpoint_at(&self, at: Location) -> Option<usize> {
        let is_here = |point: &StopPoint| matches!(point, StopPoint::Break(it) if it.is_at(at));
        self.stop_points.iter().find(|(_, point)| is_here(point)).map(|(number, _)| *number)
    }

    /// Gives its number.
    pub(super) fn add(&mut self, point: StopPoint) -> usize {
        self.stop_points_made += 1;
        self.stop_points.push((self.stop_points_made, point));
        self.stop_points_made
    }

    fn add_aloud(&mut self, point: StopPoint) {
        self.console.write(&point.describe(self.stop_points_made + 1));
        self.add(point);
    }

    pub(super) fn remove(&mut self, number: usize) -> Result<(), Message> {
        let index = self.stop_points.iter().position(|(known, _)| *known == number);
        self.stop_points.remove(index.ok_or_else(messages::no_such_number)?);
        Ok(())
    }
}

fn watches(points: &mut [(usize, StopPoint)]) -> impl Iterator<Item = (usize, &mut Watch)> {
    points.iter_mut().filter_map(|(number, point)| match point {
        StopPoint::Watch(watch) => Some((*number, watch)),
        StopPoint::Break(_) => None,
    })
}

impl StopPoint {
    fn describe(&self, number: usize) -> String {
        printable(&match self {
            Self::Break(breakpoint) => format!("#{number} break {}", breakpoint.description),
            Self::Watch(watch) => format!("#{number} watch {watch}"),
        })
    }
}
