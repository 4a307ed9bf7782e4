//! Runs Rune on a stack of its own, within an allowance of steps, time and memory.

mod hooks;
mod task;

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::{Duration, Instant};

use corosensei::stack::DefaultStack;

pub(crate) use task::Task;

use crate::Value;
use crate::diagnostic::{Problem, running as problems};
use crate::limits::Limits;

/// How much stack recursion may use.
const WORKING_STACK: usize = 8 << 20;
/// What a call may use between two checks.
const STACK_MARGIN: usize = 1 << 20;
/// Dropping nested data recurses and cannot be stopped, so the stack has room for the deepest
/// data that fits in the memory limit. Pages are only reserved until they are used.
const STACK_PER_DATA_BYTE: usize = if usize::BITS > 32 { 16 } else { 4 };
/// How much work, counted as bytes allocated, may pass between two looks at the clock.
const WORK_PER_CLOCK_CHECK: usize = 1 << 16;
const WORK_PER_ALLOCATION: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub steps: usize,
    pub memory: usize,
    pub time: Duration,
}

impl Allowance {
    pub(crate) const UNLIMITED: Self =
        Self { steps: usize::MAX, memory: usize::MAX, time: Duration::MAX };

    pub(crate) fn of(limits: &Limits) -> Self {
        Self {
            steps: limits.steps,
            memory: limits.memory,
            time: Duration::from_millis(limits.time),
        }
    }

    /// Room to compile so many bytes of source, but not for a constant that never stops growing.
    pub(crate) fn for_compiling(bytes: usize, limits: &Limits) -> Self {
        let base = Self::of(limits);
        Self {
            steps: usize::MAX,
            memory: bytes
                .saturating_mul(1000)
                .saturating_add(base.memory.max(Limits::default().memory)),
            time: base
                .time
                .max(Duration::from_secs(1))
                .saturating_add(Duration::from_micros(bytes as u64 * 20)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Exhausted {
    Steps,
    Memory,
    Time,
    Stack,
}

impl Exhausted {
    pub(crate) fn problem(self, limits: &Limits) -> Problem {
        match self {
            Self::Steps => problems::step_limit(limits.steps),
            Self::Memory => problems::memory_limit(limits.memory),
            Self::Time => problems::time_limit(limits.time),
            Self::Stack => problems::stack_limit(),
        }
    }
}

/// What is left to the code that runs on this thread. Outside a guard nothing is limited.
#[derive(Clone)]
struct Meter {
    steps: Cell<usize>,
    memory: Cell<usize>,
    deadline: Cell<Option<Instant>>,
    /// The lowest address that the stack may reach.
    stack_floor: Cell<usize>,
    work: Cell<usize>,
    /// Once set, every allocation fails, so that whatever is running unwinds.
    exhausted: Cell<Option<Exhausted>>,
}

thread_local! {
    static METER: Meter = const { Meter::unlimited() };
}

/// Never inlined, so that no frame keeps a thread-local's address while its [`Task`] changes threads.
#[inline(never)]
fn with_meter<T>(work: impl FnOnce(&Meter) -> T) -> T {
    METER.with(work)
}

impl Meter {
    const fn unlimited() -> Self {
        Self {
            steps: Cell::new(usize::MAX),
            memory: Cell::new(usize::MAX),
            deadline: Cell::new(None),
            stack_floor: Cell::new(0),
            work: Cell::new(0),
            exhausted: Cell::new(None),
        }
    }

    fn take_memory(&self, amount: usize) -> bool {
        let left = self.memory.get().checked_sub(amount);
        if left.is_none() {
            self.exhaust(Exhausted::Memory);
        }
        if stack_position() < self.stack_floor.get() {
            self.exhaust(Exhausted::Stack);
        }
        self.note_work(amount.saturating_add(WORK_PER_ALLOCATION));
        let granted = left.filter(|_| self.exhausted.get().is_none());
        granted.map(|left| self.memory.set(left)).is_some()
    }

    fn release_memory(&self, amount: usize) {
        self.memory.set(self.memory.get().saturating_add(amount));
    }

    fn note_work(&self, amount: usize) {
        self.work.set(self.work.get().saturating_add(amount));
        if self.work.get() >= WORK_PER_CLOCK_CHECK {
            self.work.set(0);
            if self.deadline.get().is_some_and(|deadline| Instant::now() > deadline) {
                self.exhaust(Exhausted::Time);
            }
        }
    }

    fn exhaust(&self, what: Exhausted) {
        self.exhausted.set(self.exhausted.get().or(Some(what)));
    }

    fn restore(&self, saved: &Self) {
        self.steps.set(saved.steps.get());
        self.memory.set(saved.memory.get());
        self.deadline.set(saved.deadline.get());
        self.stack_floor.set(saved.stack_floor.get());
        self.exhausted.set(saved.exhausted.get());
    }
}

fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// Counts work that the engine does for a script outside the VM.
pub(crate) fn spend(steps: usize) {
    with_meter(|meter| {
        meter.steps.set(meter.steps.get().saturating_sub(steps));
        meter.note_work(steps.saturating_mul(WORK_PER_ALLOCATION));
    });
}

/// Checks the stack and the clock, as an allocation does.
pub(crate) fn may_go_on() -> bool {
    with_meter(|meter| meter.take_memory(0))
}

/// Whether Rune calls this copy's hooks, which it does not if it was built with `std`.
pub(crate) fn is_live() -> bool {
    const PROBE: usize = 0x5eed;
    rune::alloc::limit::with(PROBE, || with_meter(|meter| meter.memory.get() == PROBE)).call()
}

/// What the running code has used up, if anything.
pub(crate) fn exhausted() -> Option<Exhausted> {
    with_meter(|meter| {
        meter.exhausted.get().or((meter.steps.get() == 0).then_some(Exhausted::Steps))
    })
}

/// Memory that the engine keeps for a script outside Rune's values, counted until this is dropped.
#[derive(Default)]
pub(crate) struct Held(usize);

impl Held {
    /// If there is no room, the script has [`exhausted`] its memory.
    pub(crate) fn grow(&mut self, bytes: usize) {
        if bytes > 0 && with_meter(|meter| meter.take_memory(bytes)) {
            self.0 += bytes;
        }
    }

    pub(crate) fn of<'a>(values: impl IntoIterator<Item = &'a Value>) -> Self {
        let mut held = Self::default();
        held.grow(values.into_iter().map(Value::bytes).sum());
        held
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        if self.0 > 0 {
            with_meter(|meter| meter.release_memory(self.0));
        }
    }
}

/// Runs work whose time is not the script's fault, such as a host's function.
pub(crate) fn off_the_clock<T>(work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    with_meter(|meter| {
        meter.deadline.set(meter.deadline.get().and_then(|end| end.checked_add(start.elapsed())))
    });
    result
}

pub(crate) struct Guard {
    /// Nothing while it is in use.
    stack: Cell<Option<DefaultStack>>,
    stack_size: usize,
    /// Takes its place when a task keeps it.
    spare_stack: Cell<Option<DefaultStack>>,
    /// How the running task suspends itself. Each task holds a clone until it ends.
    switch: Rc<Cell<task::Switch>>,
}

impl Guard {
    /// `nestable_bytes` is how much memory scripts can fill with nested data.
    pub(crate) fn new(nestable_bytes: usize) -> std::io::Result<Self> {
        let size = nestable_bytes
            .saturating_mul(STACK_PER_DATA_BYTE)
            .saturating_add(WORKING_STACK + STACK_MARGIN);
        Ok(Self {
            stack: Some(DefaultStack::new(size)?).into(),
            stack_size: size,
            spare_stack: Cell::default(),
            switch: Rc::default(),
        })
    }

    /// Takes what `work` uses out of the allowance. A panic inside becomes the error's text.
    pub(crate) fn run<T>(
        &self,
        allowance: &mut Allowance,
        work: impl FnOnce() -> T,
    ) -> Result<T, String> {
        let start = Instant::now();
        let outer = with_meter(Meter::clone);
        let metered = |is_new_stack| {
            with_meter(|meter| {
                meter.steps.set(allowance.steps);
                meter.memory.set(allowance.memory);
                meter.deadline.set(start.checked_add(allowance.time));
                meter.exhausted.set(None);
                if is_new_stack {
                    meter.stack_floor.set(stack_position().saturating_sub(WORKING_STACK));
                }
            });
            // If another crate turns on Rune's `std`, the hooks are unused and only these count.
            let (steps, memory) = (allowance.steps, allowance.memory);
            let counted = || {
                let result = catch_unwind(AssertUnwindSafe(work));
                (result, rune::alloc::limit::get())
            };
            rune::runtime::budget::with(steps, rune::alloc::limit::with(memory, counted)).call()
        };
        let (result, memory) = match self.stack.take() {
            Some(mut stack) => {
                let outcome = corosensei::on_stack(&mut stack, || metered(true));
                self.stack.set(Some(stack));
                outcome
            }
            None => metered(false),
        };
        with_meter(|meter| {
            let time = meter
                .deadline
                .get()
                .map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()));
            *allowance = Allowance { steps: meter.steps.get(), memory, time };
            meter.restore(&outer);
        });
        result.map_err(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("panic").to_owned()
        })
    }
}
