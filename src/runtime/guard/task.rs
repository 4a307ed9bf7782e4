//! Work that can stop in the middle of a native function, and keeps the guard's stack meanwhile.
#![allow(unsafe_code)]

use std::io;
use std::ptr::NonNull;
use std::rc::Rc;

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult, Yielder};

use super::hooks::VmState;
use super::{Guard, Meter, WORKING_STACK, stack_position, with_meter};

/// It is to be resumed until it ends: dropping it would unwind through Rune.
pub(crate) struct Task {
    coroutine: Coroutine<(), (), (), DefaultStack>,
    state: Box<ThreadState>,
}

pub(super) type Switch = Option<NonNull<Yielder<(), ()>>>;

/// All that running Rune keeps in its thread.
struct ThreadState {
    meter: Meter,
    vm: VmState,
    switch: Switch,
}

impl Guard {
    /// Runs `work` until it ends or suspends itself. It is told whether it can: not inside other
    /// work, and not if Rune keeps its state where the hooks cannot reach it.
    pub(crate) fn start(&self, work: impl FnOnce(bool) + 'static) -> Option<Task> {
        let Some(stack) = super::is_live().then(|| self.stack.take()).flatten() else {
            work(false);
            return None;
        };
        let switch = self.switch.clone();
        let coroutine = Coroutine::with_stack(stack, move |yielder: &Yielder<(), ()>, ()| {
            switch.set(Some(yielder.into()));
            let floor = stack_position().saturating_sub(WORKING_STACK);
            with_meter(|meter| meter.stack_floor.set(floor));
            work(true);
        });
        let state = ThreadState { meter: Meter::unlimited(), vm: VmState::IDLE, switch: None };
        let task = Task { coroutine, state: state.into() };
        let (task, stack) = self.switch_to(task);
        self.stack.set(stack.or_else(|| self.spare_stack.take()));
        task
    }

    /// Gives the task back if it has suspended itself again.
    pub(crate) fn resume(&self, task: Task) -> Option<Task> {
        let own_stack = self.stack.take();
        let (task, _freed) = self.switch_to(task);
        self.stack.set(own_stack);
        task
    }

    /// How many tasks have not ended, counting one that runs.
    pub(crate) fn tasks(&self) -> usize {
        Rc::strong_count(&self.switch) - 1
    }

    /// Returns when the running task is resumed, perhaps on another thread. Fails if there is no
    /// room for the stack that other work needs meanwhile.
    pub(crate) fn suspend(&self) -> io::Result<()> {
        let yielder = self.switch.get().ok_or(io::ErrorKind::Unsupported)?;
        let spare =
            self.spare_stack.take().map_or_else(|| DefaultStack::new(self.stack_size), Ok)?;
        self.spare_stack.set(Some(spare));
        // SAFETY: a yielder lives until its coroutine returns, and `switch_to` leaves it in
        // `self.switch` only while that coroutine runs.
        unsafe { yielder.as_ref() }.suspend(());
        Ok(())
    }

    /// The task, or the stack that it has finished with.
    fn switch_to(&self, mut task: Task) -> (Option<Task>, Option<DefaultStack>) {
        self.swap(&mut task.state);
        let resume = std::panic::AssertUnwindSafe(|| task.coroutine.resume(()));
        let outcome = std::panic::catch_unwind(resume);
        self.swap(&mut task.state);
        match outcome {
            Ok(CoroutineResult::Yield(())) => (Some(task), None),
            Ok(CoroutineResult::Return(())) => (None, Some(task.coroutine.into_stack())),
            Err(panic) => {
                self.stack.set(Some(task.coroutine.into_stack()));
                std::panic::resume_unwind(panic)
            }
        }
    }

    fn swap(&self, state: &mut ThreadState) {
        let other = std::mem::replace(&mut state.meter, with_meter(Meter::clone));
        with_meter(|meter| meter.restore(&other));
        state.vm = state.vm.swap();
        state.switch = self.switch.replace(state.switch);
    }
}
