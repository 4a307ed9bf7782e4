//! Notes what talks do: the lines that they reach and the labels that they might have drawn.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow;

use super::scene::Locals;
use crate::Arguments;
use crate::baseware::{Event, RANDOM_TALK};
use crate::dictionary::LabelId;
use crate::runtime::{Machine, Observer, Variables};
use crate::source::Location;

#[derive(Default)]
pub(in crate::tools::test) struct Recorder {
    pub(super) reached: RefCell<HashSet<Location>>,
    /// Lines that ran only in labels that were forced to.
    pub(super) forced: RefCell<HashSet<Location>>,
    pub(super) is_forcing: Cell<bool>,
    pub(super) latest: Cell<Option<Location>>,
    pub(super) statements_run: Cell<u64>,
    /// For the lines listed, the local and the global variables when each was first reached.
    pub(super) probes: RefCell<HashMap<Location, Option<(Locals, Variables)>>>,
    /// None while nobody collects them.
    pub(super) draws: RefCell<Option<Vec<Draw>>>,
}

/// The labels that a call could go to, and what they would find.
pub(super) struct Draw {
    pub labels: Vec<LabelId>,
    pub arguments: Arguments,
    pub locals: Locals,
    pub globals: Variables,
    /// The caller does not run it.
    pub is_scheduled: bool,
}

impl Recorder {
    pub(super) fn has_reached(&self, line: Location) -> bool {
        self.reached.borrow().contains(&line)
    }

    /// Even if only by force.
    pub(super) fn has_run(&self, line: Location) -> bool {
        self.has_reached(line) || self.forced.borrow().contains(&line)
    }

    fn note_draw(
        &self,
        machine: &Machine,
        labels: &[LabelId],
        arguments: &Arguments,
        is_scheduled: bool,
    ) {
        let Some(draws) = &mut *self.draws.borrow_mut() else { return };
        let of_a_new_talk =
            || Event::variables(RANDOM_TALK, &[]).into_iter().chain(arguments.named.clone());
        draws.push(Draw {
            labels: labels.to_vec(),
            arguments: arguments.clone(),
            locals: if is_scheduled { of_a_new_talk().collect() } else { machine.locals() },
            globals: machine.runtime.world.globals.borrow().clone(),
            is_scheduled,
        });
    }

    /// Grows whenever a talk gets somewhere new.
    pub(super) fn progress(&self) -> usize {
        self.reached.borrow().len() + self.forced.borrow().len()
    }
}

impl Observer for Recorder {
    fn statement(&self, machine: &Machine, at: Location) -> ControlFlow<()> {
        if !self.is_forcing.get() {
            self.reached.borrow_mut().insert(at);
        } else if !self.has_reached(at) {
            self.forced.borrow_mut().insert(at);
        }
        if let Some(captured @ None) = self.probes.borrow_mut().get_mut(&at) {
            *captured = Some((machine.locals(), machine.runtime.world.globals.borrow().clone()));
        }
        self.latest.set(Some(at));
        self.statements_run.update(|count| count + 1);
        ControlFlow::Continue(())
    }

    fn new_deck(&self, machine: &Machine, labels: &[LabelId], arguments: &Arguments) {
        self.note_draw(machine, labels, arguments, false);
    }

    fn scheduled(&self, machine: &Machine, labels: &[LabelId], arguments: &Arguments) {
        self.note_draw(machine, labels, arguments, true);
    }
}
