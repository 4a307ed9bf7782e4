//! The labels, words, generators and lists that a talk is in the middle of.

use std::cell::RefCell;
use std::rc::Rc;

use super::fault::{Fault, Outcome};
use super::filter::Filter;
use super::run::Run;
use crate::diagnostic::{Problem, TraceEntry, running as problems};
use crate::dictionary::{CodeAt, LabelId, Speaker};
use crate::runtime::guard::{self, Allowance, Held};
use crate::runtime::{Runtime, convert};
use crate::source::{FileId, Location};
use crate::syntax::story::Role;
use crate::{Arguments, Value};

const MAX_TRACE_LENGTH: usize = 16;
/// Starting a label is worth this many instructions, so that endless jumps run out of steps.
pub(super) const STEPS_PER_TRANSFER: usize = 20;

pub(crate) struct CallStack {
    pub(super) runtime: Rc<Runtime>,
    frames: RefCell<Vec<Frame>>,
    /// Why the talk cannot go on.
    pub(super) stopped: RefCell<Option<Problem>>,
}

struct Frame {
    source: Source,
    place: Place,
    is_label: bool,
    /// In a label, its last speech.
    speech: Option<SpeechMark>,
    /// How much text had been said before this frame's latest item.
    said_before: usize,
    /// A label's arguments.
    _held: Held,
}

pub(super) enum Source {
    Generator(rune::Value),
    Run(Rc<Run>),
    /// A list, and the index of its next element.
    List(rune::Value, usize),
    /// A call that has yet to be made.
    Call(Box<Transfer>),
    /// A generated function that has yet to be called.
    Code(CodeAt),
    /// Nothing more; the frame only gives its place to what runs in it.
    Done,
}

/// What the top frame has next.
pub(super) enum Next {
    Resume(rune::Value),
    Run(Rc<Run>),
    Item(rune::Value),
    Call(Box<Transfer>),
    Start(CodeAt),
    Finished,
}

/// Where code runs: what `＄０` and local names mean there, and the line to blame.
#[derive(Clone)]
pub(super) struct Place {
    pub label: Option<LabelId>,
    pub arguments: Rc<[Value]>,
    /// The arguments are those of a call, a jump or a choice, not the references of an event.
    pub is_called: bool,
    pub at: Location,
}

impl Place {
    fn outside() -> Self {
        Self {
            label: None,
            arguments: Rc::new([]),
            is_called: false,
            at: Location { file: FileId(u32::MAX), line: 1 },
        }
    }
}

/// A call, a jump or a choice, with everything in it evaluated.
pub(super) struct Transfer {
    /// A [`crate::name::key`]; with a leading `*` it means global labels only.
    pub target: String,
    pub filters: Vec<Filter>,
    pub arguments: Arguments,
    pub from: Place,
    pub held: Held,
}

impl Transfer {
    /// For a tool, whose memory is no script's.
    pub(super) fn copy(&self) -> Self {
        Self {
            target: self.target.clone(),
            filters: self.filters.clone(),
            arguments: self.arguments.clone(),
            from: self.from.clone(),
            held: Held::default(),
        }
    }
}

/// A label's last speech, which a continuation goes on with.
#[derive(Clone)]
pub(super) struct SpeechMark {
    pub number: usize,
    pub speakers: Rc<[Speaker]>,
}

/// A running label.
pub(crate) struct Activation {
    pub label: LabelId,
    pub at: Location,
    pub arguments: Vec<Value>,
}

impl CallStack {
    pub(super) fn new(runtime: Rc<Runtime>) -> Self {
        Self { runtime, frames: RefCell::default(), stopped: RefCell::default() }
    }

    pub(super) fn place(&self) -> Place {
        self.frames.borrow().last().map_or_else(Place::outside, |frame| frame.place.clone())
    }

    pub(super) fn location(&self) -> Location {
        self.place().at
    }

    pub(super) fn label(&self) -> Option<LabelId> {
        self.frames.borrow().last()?.place.label
    }

    pub(super) fn depth(&self) -> usize {
        self.frames.borrow().len()
    }

    /// How many frames are below the running label.
    pub(super) fn label_depth(&self) -> usize {
        self.frames.borrow().iter().rposition(|frame| frame.is_label).unwrap_or(0)
    }

    pub(super) fn set_line(&self, line: u32) {
        self.on_top(|frame| frame.place.at.line = line);
    }

    pub(super) fn set_source(&self, source: Source) {
        self.on_top(|frame| frame.source = source);
    }

    /// Notes where an item starts, and gives what had been said when the one before it started.
    pub(super) fn mark_said(&self, said: usize) -> usize {
        self.on_top(|frame| std::mem::replace(&mut frame.said_before, said)).unwrap_or(said)
    }

    pub(super) fn advance(&self) -> Next {
        let next = self.on_top(|frame| match &mut frame.source {
            Source::Generator(generator) => Some(Next::Resume(generator.clone())),
            Source::Run(run) => Some(Next::Run(run.clone())),
            Source::List(list, index) => {
                *index += 1;
                convert::element(list, *index - 1).map(Next::Item)
            }
            source => match std::mem::replace(source, Source::Done) {
                Source::Call(transfer) => Some(Next::Call(transfer)),
                Source::Code(run) => Some(Next::Start(run)),
                _ => None,
            },
        });
        next.flatten().unwrap_or(Next::Finished)
    }

    fn on_top<T>(&self, work: impl FnOnce(&mut Frame) -> T) -> Option<T> {
        self.frames.borrow_mut().last_mut().map(work)
    }

    /// The running label's.
    pub(super) fn speech(&self) -> Option<SpeechMark> {
        self.frames.borrow().iter().rfind(|frame| frame.is_label)?.speech.clone()
    }

    pub(super) fn set_speech(&self, speech: SpeechMark) {
        if let Some(label) = self.frames.borrow_mut().iter_mut().rfind(|frame| frame.is_label) {
            label.speech = Some(speech);
        }
    }

    pub(super) fn push(&self, source: Source, place: Place, is_label: bool) -> Outcome<()> {
        let limit = self.runtime.config.limits.call_depth;
        if self.depth() >= limit {
            return Err(self.stop(problems::call_depth_limit(limit)));
        }
        let _held = if is_label { Held::of(&*place.arguments) } else { Held::default() };
        let frame = Frame { source, place, is_label, speech: None, said_before: 0, _held };
        self.frames.borrow_mut().push(frame);
        Ok(())
    }

    /// Stands where the other stack does, with nothing to run.
    pub(super) fn mirror(&self, other: &Self) -> Outcome<()> {
        let frames = other.frames.borrow();
        frames.iter().try_for_each(|it| self.push(Source::Done, it.place.clone(), it.is_label))
    }

    pub(super) fn pop(&self) {
        self.frames.borrow_mut().pop();
    }

    pub(super) fn truncate(&self, depth: usize) {
        self.frames.borrow_mut().truncate(depth);
    }

    /// Empties the stack from outside a run. Frames may hold deep data, which needs the guard's stack.
    pub(super) fn release(&self) {
        let frames = self.frames.take();
        if !frames.is_empty() {
            let _nothing_to_report =
                self.runtime.compiler.guard.run(&mut { Allowance::UNLIMITED }, || drop(frames));
        }
    }

    /// Runs `work` as if at `place`.
    pub(super) fn at<T>(&self, place: Place, work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
        let depth = self.depth();
        self.push(Source::Done, place, false)?;
        let outcome = work();
        self.truncate(depth);
        outcome
    }

    /// Ends the talk with this problem, unless an earlier one already has.
    pub(super) fn stop(&self, problem: Problem) -> Fault {
        self.stop_with(problem.on_line(self.location()))
    }

    pub(super) fn stop_with(&self, report: Problem) -> Fault {
        self.stopped.borrow_mut().get_or_insert(report.with_trace(self.trace()));
        Fault::Stopped
    }

    pub(super) fn check_limits(&self) -> Outcome<()> {
        match guard::exhausted() {
            Some(exhausted) => Err(self.stop(exhausted.problem(&self.runtime.config.limits))),
            None if self.stopped.borrow().is_some() => Err(Fault::Stopped),
            None => Ok(()),
        }
    }

    /// What `read` makes of each running label, innermost first.
    fn labels<T>(&self, count: usize, read: impl Fn(LabelId, &Place) -> Option<T>) -> Vec<T> {
        let frames = self.frames.borrow();
        let places = frames.iter().rev().filter(|frame| frame.is_label).map(|frame| &frame.place);
        places.filter_map(|place| read(place.label?, place)).take(count).collect()
    }

    pub(super) fn trace(&self) -> Vec<TraceEntry> {
        let dictionary = &self.runtime.dictionary;
        self.labels(MAX_TRACE_LENGTH, |id, place| {
            let label = dictionary.role(id).map_or(&dictionary[id].name, Role::title).clone();
            Some(TraceEntry { label, is_local: dictionary[id].parent.is_some(), at: place.at })
        })
    }

    /// Innermost first.
    pub(crate) fn activations(&self) -> Vec<Activation> {
        self.labels(usize::MAX, |label, place| {
            Some(Activation { label, at: place.at, arguments: place.arguments.to_vec() })
        })
    }

    /// A story's running labels and functions, innermost first.
    pub(crate) fn roles(&self) -> Vec<(&Role, Location)> {
        self.labels(usize::MAX, |id, place| Some((self.runtime.dictionary.role(id)?, place.at)))
    }

    /// The story's label that the running line stands under, not counting those in functions.
    pub(crate) fn chapter(&self) -> String {
        let outside = self.roles().into_iter().find(|(role, _)| role.function.is_none());
        outside
            .and_then(|(role, _)| role.heading.as_ref())
            .map(ToString::to_string)
            .unwrap_or_default()
    }
}
