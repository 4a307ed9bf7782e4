//! When a talk stops, and what the user can do while it stands still.

use std::ops::ControlFlow;
use std::rc::{Rc, Weak};

use super::breakpoint::Breakpoint;
use super::console::{Console, Waiting};
use super::instruction::{self, Instruction, StepMode};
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

enum StopPoint {
    Break(Breakpoint),
    Watch(Watch),
}

pub(super) struct Session {
    pub console: Console,
    /// What to do once the running talk has been given up.
    pub pending: Option<Next>,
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
        self.has_new_error = false;
        watches(&mut self.stop_points).for_each(|(_, watch)| watch.forget_local());
    }

    pub(super) fn stop_soon(&mut self) {
        self.stop_depth = usize::MAX;
    }

    /// After a load, breakpoints are looked up again by what the user typed.
    fn adopt(&mut self, runtime: &Rc<Runtime>) {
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
                Ok(breakpoint) => self.add(StopPoint::Break(breakpoint)),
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

    /// Shows the errors and the changes since the last statement, and says whether there were any.
    pub(super) fn catch_up(&mut self, machine: &Machine) -> bool {
        // Failures at load are shown with the ghost's other problems.
        if !self.is_loading {
            self.show_reports(machine);
        }
        let mut has_news = std::mem::take(&mut self.has_new_error);
        for (number, watch) in watches(&mut self.stop_points) {
            if let Some(change) = watch.change(machine) {
                self.console.write(&styled(NOTICE, format_args!("#{number} {change}")));
                has_news = true;
            }
        }
        has_news
    }

    pub(super) fn before_statement(&mut self, machine: &Machine, at: Location) -> ControlFlow<()> {
        if self.pending.is_some() {
            return ControlFlow::Break(());
        }
        self.adopt(&machine.runtime);
        let has_news = self.catch_up(machine);
        let hit = self.breakpoint_at(at);
        let has_stepped =
            self.stop_depth > 0 && machine.stack.activations().len() <= self.stop_depth;
        if !has_news && hit.is_none() && !has_stepped {
            return ControlFlow::Continue(());
        }
        self.console.write(&view::position(machine, at, hit));
        match self.prompt(machine, Waiting::AtStatement) {
            Next::GoOn => ControlFlow::Continue(()),
            other => {
                self.pending = Some(other);
                ControlFlow::Break(())
            }
        }
    }

    /// Obeys instructions until one sets something going.
    pub(super) fn prompt(&mut self, machine: &Machine, waiting: Waiting<'_>) -> Next {
        loop {
            let Some(line) = self.console.ask(waiting) else { return Next::Quit };
            let instruction = match (Instruction::read(&line, self.console.language), waiting) {
                (Err(_), Waiting::ForAnswer(choices)) if find_choice(choices, &line).is_some() => {
                    Ok(Instruction::Choose(line))
                }
                (instruction, _) => instruction,
            };
            match instruction.and_then(|instruction| self.handle(instruction, machine, waiting)) {
                Ok(Some(next)) => return next,
                Ok(None) => {}
                Err(reason) => self.console.refuse(reason),
            }
        }
    }

    fn handle(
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
                let choices = if let Waiting::ForAnswer(choices) = waiting { choices } else { &[] };
                let index = find_choice(choices, &answer).ok_or_else(messages::no_such_choice)?;
                return Ok(Some(Next::Answer(index)));
            }
            Instruction::Reload => return Ok(Some(Next::Reload)),
            Instruction::Quit => return Ok(Some(Next::Quit)),
            Instruction::Break(place) => {
                self.add(StopPoint::Break(Breakpoint::find(&place, runtime, here)?))
            }
            Instruction::Watch(variable) => {
                self.add(StopPoint::Watch(Watch::new(&variable, machine)?))
            }
            Instruction::ListStopPoints if self.stop_points.is_empty() => {
                self.console.note(messages::no_breakpoints())
            }
            Instruction::ListStopPoints => self
                .stop_points
                .iter()
                .for_each(|(number, point)| self.console.write(&point.describe(*number))),
            Instruction::Delete(None) => self.stop_points.clear(),
            Instruction::Delete(Some(number)) => {
                let index = self.stop_points.iter().position(|(known, _)| *known == number);
                self.stop_points.remove(index.ok_or_else(messages::no_such_number)?);
            }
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
        // What the user has just changed is no reason to stop.
        watches(&mut self.stop_points).for_each(|(_, watch)| _ = watch.change(machine));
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
            (StepMode::Over, Waiting::AtStatement) => depth.max(1),
            (StepMode::Out, Waiting::AtStatement) => depth.saturating_sub(1),
            _ => usize::MAX,
        };
        match waiting {
            Waiting::AtStatement => Ok(Next::GoOn),
            Waiting::ForTalk => Ok(Next::Start(None)),
            Waiting::ForAnswer(_) => Err(messages::choose_first()),
        }
    }

    fn breakpoint_at(&self, at: Location) -> Option<usize> {
        let is_here = |point: &StopPoint| matches!(point, StopPoint::Break(it) if it.is_at(at));
        self.stop_points.iter().find(|(_, point)| is_here(point)).map(|(number, _)| *number)
    }

    fn add(&mut self, point: StopPoint) {
        self.stop_points_made += 1;
        self.console.write(&point.describe(self.stop_points_made));
        self.stop_points.push((self.stop_points_made, point));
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
