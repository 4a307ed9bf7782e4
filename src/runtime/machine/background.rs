//! A talk that stops in the middle of an expression, until a background peer has answered.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use super::{Machine, Outcome, Running};
use crate::diagnostic::extending as problems;
use crate::peer::Call;
use crate::runtime::guard::{self, Task};

/// Each keeps a stack, and a 32-bit host has little room for those.
const MAX_WAITING_TALKS: usize = 8;

#[derive(Default)]
pub(super) struct Background {
    /// The rest of the run that has stopped. It keeps its machine alive until it ends.
    task: RefCell<Option<(Task, Rc<Machine>)>>,
    call: RefCell<Option<Call>>,
    /// The next token that is pulled waits for the answer.
    is_released: Cell<bool>,
    can_suspend: Cell<bool>,
    pub is_cancelled: Cell<bool>,
}

impl Machine {
    /// Runs the script on, from where a call has stopped it if one has.
    pub(super) fn run_on(self: &Rc<Self>, work: fn(&Self) -> Outcome<()>) {
        let (guard, background) = (&self.runtime.compiler.guard, &self.background);
        if !self.runtime.config.has_background_peers() {
            self.enter(work);
            return;
        }
        let _running = Running::enter(self);
        let machine = self.clone();
        let start = move |can_suspend| {
            machine.background.can_suspend.set(can_suspend);
            machine.enter(work);
            machine.background.can_suspend.set(false);
        };
        let task = match background.task.take() {
            Some((task, _)) => guard.resume(task),
            None => guard.start(start),
        };
        background.is_released.set(false);
        background.task.replace(task.map(|task| (task, self.clone())));
    }

    /// For work that borrows what other talks need, as a draw does its deck.
    pub(super) fn without_suspending<T>(&self, work: impl FnOnce() -> T) -> T {
        let could = self.background.can_suspend.replace(false);
        let result = work();
        self.background.can_suspend.set(could);
        result
    }

    /// Whether anyone would come back for the rest of the talk.
    pub(super) fn can_suspend(&self) -> bool {
        self.background.can_suspend.get()
            && self.output().can_break_off()
            && !self.runtime.world.needs_whole_talk.get()
    }

    /// Checked before a background call is sent.
    pub(super) fn require_room_to_wait(&self, name: &str) -> Outcome<()> {
        match self.runtime.compiler.guard.tasks() > MAX_WAITING_TALKS {
            true => Err(problems::peer_busy(name, MAX_WAITING_TALKS).into()),
            false => Ok(()),
        }
    }

    /// Lets what has been said go out, and returns when the host goes on with the talk.
    pub(super) fn suspend_at(&self, name: &str, call: Call) -> Outcome<Call> {
        let (world, background) = (&self.runtime.world, &self.background);
        let (together, talks) = (self.output().break_off(), world.talk_count.get());
        background.call.replace(Some(call));
        let suspended = guard::off_the_clock(|| self.runtime.compiler.guard.suspend());
        let Some(call) = background.call.take() else {
            return Err(self.stack.stop(problems::peer_resting(name)));
        };
        self.now.set(None);
        self.output().go_on(together, world.talk_count.get() != talks);
        suspended.map_err(|error| problems::peer_not_started(name, error))?;
        Ok(call)
    }

    pub(super) fn is_suspended(&self) -> bool {
        self.background.task.borrow().is_some()
    }

    pub(crate) fn awaits_peer(&self) -> bool {
        self.is_suspended() && !self.background.is_released.get()
    }

    /// Whether the call that it waits for is answered, or fails, within this time.
    pub(crate) fn is_answered_within(&self, time: Duration) -> bool {
        self.background.call.borrow_mut().as_mut().is_some_and(|call| call.wait(time))
    }

    pub(crate) fn stop_awaiting_peer(&self) {
        self.background.is_released.set(true);
    }

    /// Gives up the call. The run that it has stopped unwinds without a word.
    pub(crate) fn cancel_call(&self) {
        let background = &self.background;
        let Some((task, machine)) = background.task.take() else { return };
        background.call.take();
        background.is_cancelled.set(true);
        let _running = Running::enter(&machine);
        let rest = self.runtime.compiler.guard.resume(task);
        background.task.replace(rest.map(|task| (task, machine)));
    }
}
