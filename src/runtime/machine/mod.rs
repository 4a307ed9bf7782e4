//! One talk while it runs.
//!
//! Generated functions yield text and effects to the driver, which owns the stack of frames. Native
//! functions reach the machine from inside a frame, so its state is in cells that are never
//! borrowed across a call into Rune.

mod background;
mod builtins;
mod draw;
mod driver;
pub(super) mod effect;
mod fault;
mod filter;
mod functions;
mod items;
mod markup;
mod names;
mod observer;
mod output;
mod peers;
mod properties;
mod recovery;
mod run;
mod satori;
mod schedule;
mod spots;
mod stack;
mod story;
mod transfer;
mod verdict;

use std::cell::{Cell, RefCell, RefMut};
use std::rc::Rc;

pub(crate) use builtins::Builtin;
pub(crate) use fault::{Fault, Outcome};
pub(crate) use filter::{comparable, passes};
pub(crate) use observer::{Observer, OpenQuestion};
pub(crate) use peers::{is_peer_variable, mcp, saori};
pub(crate) use satori::{Candidates, DEFERRED_CALL, Frame};
pub(crate) use story::{Reading, SAVE_POINT, Standing, StatementProgress};

use super::Runtime;
use super::guard::Allowance;
use super::variables::Variables;
use crate::diagnostic::running as problems;
use crate::peer::Usage;
use crate::sakura::Script;
use crate::{LocalTime, Token};
use background::Background;
use output::Output;
use properties::Properties;
use stack::CallStack;
use story::StoryFlow;

pub(crate) struct Machine {
    pub runtime: Rc<Runtime>,
    pub stack: Rc<CallStack>,
    locals: RefCell<Variables>,
    output: RefCell<Output>,
    story: RefCell<StoryFlow>,
    /// Present once a Satori talk has needed it.
    satori: RefCell<Option<Box<satori::Reply>>>,
    properties: RefCell<Properties>,
    allowance: Cell<Allowance>,
    peer_usage: Cell<Usage>,
    background: Background,
    /// Its event came from another machine, whichever event goes on with it.
    is_external: bool,
    /// Read once, so that the hour and the minute belong together.
    now: Cell<Option<LocalTime>>,
    /// The element being evaluated has failed, and the rest of it is skipped.
    element_failed: Cell<bool>,
    /// Present while failures are only noted here: see [`Self::probe`].
    probe_failed: Cell<Option<bool>>,
    /// Why a native function unwound the VM.
    unwinding: Cell<Option<Fault>>,
    errors: Cell<usize>,
    talk_handle: RefCell<Option<rune::Value>>,
}

impl Machine {
    /// A talk that `counts` adds to the talk count when it first says something.
    pub(crate) fn new(runtime: Rc<Runtime>, counts: bool) -> Rc<Self> {
        runtime.code.begin_talk();
        let stack = Rc::new(CallStack::new(runtime.clone()));
        Rc::new(Self {
            locals: RefCell::default(),
            output: RefCell::new(Output::new(stack.clone(), counts)),
            stack,
            story: RefCell::default(),
            satori: RefCell::default(),
            properties: RefCell::default(),
            allowance: Cell::new(Allowance::of(&runtime.config.limits)),
            peer_usage: Cell::default(),
            background: Background::default(),
            is_external: runtime.peers.is_external.get(),
            now: Cell::new(None),
            element_failed: Cell::new(false),
            probe_failed: Cell::new(None),
            unwinding: Cell::new(None),
            errors: Cell::new(0),
            talk_handle: RefCell::new(None),
            runtime,
        })
    }

    /// Does something on behalf of the talk, within its limits. A failure becomes an error token.
    pub(crate) fn enter<T>(self: &Rc<Self>, work: impl FnOnce(&Self) -> Outcome<T>) -> Option<T> {
        let _running = Running::enter(self);
        let mut allowance = self.allowance.get();
        let outcome = self
            .runtime
            .compiler
            .guard
            .run(&mut allowance, || work(self).map_err(|fault| self.recover(fault)).ok());
        self.allowance.set(allowance);
        let result =
            outcome.map_err(|panic| self.stack.stop(problems::rune_failed(panic))).ok().flatten();
        if let Some(report) = self.stack.stopped.take() {
            self.abandon();
            if !self.background.is_cancelled.get() {
                self.emit_report(&report);
            }
        }
        result
    }

    /// The next token, running the script as far as needed. None when it has run out.
    pub(crate) fn next_token(self: &Rc<Self>) -> Option<Token> {
        if let Some(token) = self.output().pacer.pop() {
            return Some(token);
        }
        let is_waiting = self.awaits_properties() || self.awaits_peer();
        if !self.has_run_out() && self.story().question.is_empty() && !is_waiting {
            self.run_on(|it| {
                it.drive(0, || it.output().pacer.has_ready() || it.awaits_properties())
            });
        }
        let mut output = self.output();
        if self.has_run_out() {
            output.finish();
        }
        output.pacer.pop()
    }

    /// Writes the text and waits that are ready, as [`Self::next_token`] would have given them.
    pub(crate) fn type_into(&self, script: &mut Script<'_>) {
        self.output().pacer.type_into(script);
    }

    /// The user has acted, so the talk starts over on its limits and its clock.
    pub(crate) fn refresh(&self) {
        let fresh = Allowance::of(&self.runtime.config.limits);
        self.allowance.set(Allowance { memory: self.allowance.get().memory, ..fresh });
        self.output().emitted = 0;
        self.peer_usage.update(Usage::refreshed);
        self.errors.set(0);
        self.story().loads = 0;
        self.now.set(None);
    }

    pub(crate) fn has_run_out(&self) -> bool {
        self.stack.depth() == 0 && !self.is_suspended()
    }

    pub(crate) fn open_choices(&self) -> usize {
        self.output().choices.len() + self.story().question.len()
    }

    /// Drops whatever is left to run or to answer.
    pub(crate) fn abandon(&self) {
        self.output().choices.clear();
        self.story().question.clear();
        self.properties.borrow_mut().awaited = None;
        self.drop_frames();
    }

    pub(crate) fn drop_frames(&self) {
        self.cancel_call();
        self.output().end_captures();
        self.stack.release();
    }

    /// For a talk that goes into the middle of another.
    pub(crate) fn keep_faces(&self) {
        self.output().faced = None;
    }

    /// An empty speech is all that it takes.
    pub(crate) fn restore_faces(&self) -> Outcome<()> {
        self.runtime.faces.on_stage().iter().try_for_each(|actor| self.output().announce(actor))
    }

    pub(crate) fn keep_scripts_whole(&self) {
        self.output().keeps_scripts_whole = true;
    }

    pub(crate) fn begin_line(&self, line: u32) {
        self.element_failed.set(false);
        self.stack.set_line(line);
    }

    pub(crate) fn story(&self) -> RefMut<'_, StoryFlow> {
        self.story.borrow_mut()
    }

    fn output(&self) -> RefMut<'_, Output> {
        self.output.borrow_mut()
    }

    /// These two borrow the output only once their argument, which may run Rune, is there.
    fn say(&self, text: &str) -> Outcome<()> {
        self.output().say(text)
    }

    fn emit(&self, token: Token) -> Outcome<()> {
        self.output().emit(token)
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        self.abandon();
    }
}

thread_local! {
    /// Authors' functions have no context parameter, so natives find their talk here.
    static RUNNING: Cell<Option<Rc<Machine>>> = const { Cell::new(None) };
}

/// Makes the machine the one that natives act on, until this is dropped. A run may change threads
/// meanwhile, so nothing that touches the thread-local is inlined.
struct Running(Option<Rc<Machine>>);

impl Running {
    #[inline(never)]
    fn enter(machine: &Rc<Machine>) -> Self {
        Self(RUNNING.replace(Some(machine.clone())))
    }
}

impl Drop for Running {
    #[inline(never)]
    fn drop(&mut self) {
        RUNNING.set(self.0.take());
    }
}

#[inline(never)]
pub(crate) fn running() -> Option<Rc<Machine>> {
    let machine = RUNNING.take();
    RUNNING.set(machine.clone());
    machine
}
