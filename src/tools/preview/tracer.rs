//! Watches a talk from inside: the line that it has reached, and how it came into each label.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ops::ControlFlow;

use crate::dictionary::LabelId;
use crate::runtime::{Agenda, Machine, Observer, Visits, World};
use crate::source::Location;
use crate::{Arguments, Value};

pub(super) type Globals = BTreeMap<String, Value>;

/// Each holds a copy of the variables, and a loop may pass through every label there is.
const MAX_INVOCATIONS: usize = 256;

#[derive(Default)]
pub(super) struct Tracer {
    place: Cell<Option<(LabelId, Location)>>,
    /// Earliest first, so a caller comes before what it calls.
    invocations: RefCell<Vec<Invocation>>,
}

/// All that it takes to play a label again as it was played.
#[derive(Clone)]
pub(super) struct Invocation {
    pub label: LabelId,
    /// The named ones are the local variables.
    pub arguments: Arguments,
    pub globals: Globals,
    /// Nothing until the label has been started.
    pub progress: Option<Progress>,
}

/// What talks change beside the variables.
#[derive(Clone)]
pub(super) struct Progress(Visits, Agenda);

impl Progress {
    pub(super) fn of(world: &World) -> Self {
        Self(world.visits.borrow().clone(), world.agenda.borrow().clone())
    }

    pub(super) fn restore(self, world: &World) {
        world.visits.replace(self.0);
        world.agenda.replace(self.1);
    }
}

impl Observer for Tracer {
    fn statement(&self, machine: &Machine, at: Location) -> ControlFlow<()> {
        let mut activations = machine.stack.activations().into_iter();
        if let Some(running) = activations.next() {
            // A story cannot be played again from inside a call, or from the middle of a label, so
            // those count as part of the label before.
            let role = machine.runtime.dictionary.role(running.label);
            if role.is_some_and(|role| !role.is_entrance() || activations.len() > 0) {
                self.place.update(|place| place.map(|(label, _)| (label, at)));
            } else {
                self.place.set(Some((running.label, at)));
                self.note_invocation(running.label, running.arguments, machine);
            }
        }
        ControlFlow::Continue(())
    }
}

impl Tracer {
    fn note_invocation(&self, label: LabelId, positional: Vec<Value>, machine: &Machine) {
        let mut invocations = self.invocations.borrow_mut();
        if invocations.len() < MAX_INVOCATIONS && invocations.iter().all(|it| it.label != label) {
            let arguments = Arguments { positional, named: machine.locals() };
            let globals = machine.runtime.world.globals.borrow().to_map();
            let progress = Some(Progress::of(&machine.runtime.world));
            invocations.push(Invocation { label, arguments, globals, progress });
        }
    }

    pub(super) fn place(&self) -> Option<(LabelId, Location)> {
        self.place.get()
    }

    /// Forgets every label but those that a waiting talk is in the middle of.
    pub(super) fn forget_all_but(&self, waiting: Option<&Machine>) {
        self.place.update(|place| place.filter(|_| waiting.is_some()));
        let running = waiting.map(|machine| machine.stack.activations()).unwrap_or_default();
        let mut kept: Vec<_> = running.iter().map(|activation| activation.label).collect();
        kept.extend(self.place().map(|(label, _)| label));
        self.invocations.borrow_mut().retain(|invocation| kept.contains(&invocation.label));
    }

    /// Of these labels, the one that was entered first.
    pub(super) fn earliest(&self, is_wanted: impl Fn(LabelId) -> bool) -> Option<Invocation> {
        self.invocations.borrow().iter().find(|invocation| is_wanted(invocation.label)).cloned()
    }
}
