//! One talk while it runs.
//!
//! Generated functions yield text and orders to the driver, which owns the stack of frames. Native
//! functions reach the machine from inside a frame, so its state is in cells that are never
//! borrowed across a call into Rune.

mod builtins;
mod draw;
mod driver;
mod extensions;
mod fault;
mod frame;
mod functions;
mod names;
mod observer;
mod peers;
mod speakers;
mod story;
mod transfer;
mod voice;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub(crate) use builtins::{BUILTINS, Builtin};
pub(crate) use draw::{comparable, passes};
pub(crate) use fault::{Fault, Outcome};
pub(crate) use functions::bind;
pub(crate) use observer::Observer;
pub(crate) use peers::is_peer_variable;
pub(crate) use story::{Reading, SAVE_POINT};
pub(crate) use transfer::BuiltinTarget;
use transfer::Transfer;

use super::Runtime;
use super::guard::Allowance;
use super::module::Running;
use super::variables::Variables;
use crate::diagnostic::{Report, running as problems};
use crate::peer::Usage;
use crate::sakura::Script;
use crate::{LocalTime, Token};
use frame::Frame;
use voice::Voice;

pub(crate) struct Machine {
    pub runtime: Rc<Runtime>,
    frames: RefCell<Vec<Frame>>,
    locals: RefCell<Variables>,
    voice: RefCell<Voice>,
    /// What each open choice leads to.
    choices: RefCell<Vec<Transfer>>,
    story: RefCell<story::StoryState>,
    allowance: Cell<Allowance>,
    peer_usage: Cell<Usage>,
    /// Read once, so that the hour and the minute belong together.
    now: Cell<Option<LocalTime>>,
    /// The element being evaluated has failed, and the rest of it is skipped.
    element_failed: Cell<bool>,
    /// Why a native function unwound the VM.
    unwinding: Cell<Option<Fault>>,
    /// Why the talk cannot go on.
    stopped: RefCell<Option<Report>>,
    errors: Cell<usize>,
    /// Whether this talk has yet to be added to the talk count.
    is_uncounted: Cell<bool>,
    talk_handle: RefCell<Option<rune::Value>>,
}

impl Machine {
    /// A talk that `counts` adds to the talk count when it first says something.
    pub(crate) fn new(runtime: Rc<Runtime>, counts: bool) -> Rc<Self> {
        Rc::new(Self {
            frames: RefCell::default(),
            locals: RefCell::default(),
            voice: RefCell::new(Voice::new(runtime.paces.of(None))),
            choices: RefCell::default(),
            story: RefCell::default(),
            allowance: Cell::new(Allowance::of(&runtime.config.limits)),
            peer_usage: Cell::default(),
            now: Cell::new(None),
            element_failed: Cell::new(false),
            unwinding: Cell::new(None),
            stopped: RefCell::new(None),
            errors: Cell::new(0),
            is_uncounted: Cell::new(counts),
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
            outcome.map_err(|panic| self.stop(problems::rune_failed(panic))).ok().flatten();
        if let Some(report) = self.stopped.take() {
            self.abandon();
            self.emit_report(&report);
        }
        result
    }

    /// The next token, running the script as far as needed. None when it has run out.
    pub(crate) fn next_token(self: &Rc<Self>) -> Option<Token> {
        if let Some(token) = self.voice.borrow_mut().pop() {
            return Some(token);
        }
        if !self.has_run_out() && self.story.borrow().question.is_empty() {
            self.enter(|machine| machine.drive(0, || machine.voice.borrow().has_ready()));
        }
        let mut voice = self.voice.borrow_mut();
        if self.has_run_out() {
            voice.finish();
        }
        voice.pop()
    }

    /// Writes the text and waits that are ready, as [`Self::next_token`] would have given them.
    pub(crate) fn type_into(&self, script: &mut Script<'_>) {
        self.voice.borrow_mut().type_into(script);
    }

    /// The user has acted, so the talk starts over on its limits and its clock.
    pub(crate) fn refresh(&self) {
        let fresh = Allowance::of(&self.runtime.config.limits);
        self.allowance.set(Allowance { memory: self.allowance.get().memory, ..fresh });
        self.voice.borrow_mut().emitted = 0;
        self.peer_usage.update(Usage::refreshed);
        self.errors.set(0);
        self.story.borrow_mut().loads = 0;
        self.now.set(None);
    }

    pub(crate) fn has_run_out(&self) -> bool {
        self.frames.borrow().is_empty()
    }

    pub(crate) fn open_choices(&self) -> usize {
        self.choices.borrow().len() + self.story.borrow().question.len()
    }

    /// Drops whatever is left to run or to answer.
    pub(crate) fn abandon(&self) {
        self.choices.take();
        self.story.borrow_mut().question.clear();
        self.drop_frames();
    }

    /// Frames may hold deep data, which needs the guard's stack.
    pub(crate) fn drop_frames(&self) {
        self.voice.borrow_mut().end_captures();
        let frames = self.frames.take();
        if !frames.is_empty() {
            let _nothing_to_report =
                self.runtime.compiler.guard.run(&mut { Allowance::UNLIMITED }, || drop(frames));
        }
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        self.abandon();
    }
}
