//! The stack of labels, words, generators and lists that a talk is in the middle of.

use std::rc::Rc;

use rune::runtime::Function;

use super::speakers::SpeechMark;
use super::transfer::Transfer;
use super::{Machine, Outcome};
use crate::Value;
use crate::diagnostic::{TraceEntry, running as problems};
use crate::dictionary::{CodeAt, LabelId};
use crate::runtime::guard::Held;
use crate::runtime::module::TalkHandle;
use crate::source::{FileId, Location};

const LONGEST_TRACE: usize = 16;

pub(super) struct Frame {
    pub source: Source,
    pub place: Place,
    pub is_label: bool,
    /// In a label, its last speech.
    pub speech: Option<SpeechMark>,
    /// How much text had been said before this frame's latest item.
    pub said_before: usize,
    /// A label's arguments.
    _held: Held,
}

pub(super) enum Source {
    Generator(rune::Value),
    /// A list, and the index of its next element.
    List(rune::Value, usize),
    /// A call that has yet to be made.
    Call(Box<Transfer>),
    /// Nothing more; the frame only gives its place to what runs in it.
    Done,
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

impl Machine {
    pub(super) fn place(&self) -> Place {
        self.frames.borrow().last().map_or_else(Place::outside, |frame| frame.place.clone())
    }

    pub(super) fn location(&self) -> Location {
        self.place().at
    }

    pub(super) fn current_label(&self) -> Option<LabelId> {
        self.frames.borrow().last()?.place.label
    }

    pub(super) fn depth(&self) -> usize {
        self.frames.borrow().len()
    }

    pub(crate) fn begin_line(&self, line: u32) {
        self.element_failed.set(false);
        if let Some(frame) = self.frames.borrow_mut().last_mut() {
            frame.place.at.line = line;
        }
    }

    pub(super) fn push(&self, source: Source, place: Place, is_label: bool) -> Outcome<()> {
        let limit = self.runtime.config.limits.call_depth;
        if self.depth() >= limit {
            return Err(self.stop(problems::call_depth_limit(limit)));
        }
        self.frames.borrow_mut().push(Frame {
            _held: if is_label { Held::of(&*place.arguments) } else { Held::default() },
            source,
            place,
            is_label,
            speech: None,
            said_before: 0,
        });
        Ok(())
    }

    /// Runs `work` as if at `place`.
    pub(super) fn at_place<T>(
        &self,
        place: Place,
        work: impl FnOnce() -> Outcome<T>,
    ) -> Outcome<T> {
        let depth = self.depth();
        self.push(Source::Done, place, false)?;
        let outcome = work();
        self.frames.borrow_mut().truncate(depth);
        outcome
    }

    /// Calls a generated function. One that yields does not run yet: it gives a generator.
    pub(super) fn call_code(&self, run: CodeAt) -> Outcome<rune::Value> {
        let runtime = &self.runtime;
        if let Some((function, constants)) = runtime.code.conditions.get(run.code) {
            return self.call_generated(function, constants);
        }
        let function = runtime.function(run.code)?;
        self.call_generated(&function, &[])
    }

    pub(super) fn call_generated(
        &self,
        function: &Function,
        constants: &[rune::Value],
    ) -> Outcome<rune::Value> {
        let known = self.talk_handle.borrow().clone();
        let handle = known.map_or_else(|| rune::Value::new(TalkHandle), Ok)?;
        self.talk_handle.replace(Some(handle.clone()));
        let arguments: Vec<_> = std::iter::once(handle).chain(constants.iter().cloned()).collect();
        let result = function.call(arguments).into_result().map_err(|error| self.vm_fault(&error));
        self.element_failed.set(false);
        result
    }

    /// Starts a generated function in a frame of its own.
    pub(super) fn start_code(&self, run: CodeAt, place: Place, is_label: bool) -> Outcome<()> {
        self.push(Source::Done, Place { at: run.at, ..place }, is_label)?;
        let result = self.call_code(run)?;
        if let Some(frame) = self.frames.borrow_mut().last_mut()
            && crate::runtime::convert::is::<rune::runtime::Generator>(&result)
        {
            frame.source = Source::Generator(result);
        }
        Ok(())
    }

    /// The running labels, innermost first.
    pub(super) fn trace(&self) -> Vec<TraceEntry> {
        let frames = self.frames.borrow();
        let entry = |frame: &Frame| {
            let label = &self.runtime.dictionary[frame.place.label?];
            let role = self.runtime.dictionary.role(frame.place.label?);
            Some(TraceEntry {
                label: role.map_or(&label.name, |role| role.title()).clone(),
                is_local: label.parent.is_some(),
                at: frame.place.at,
            })
        };
        frames
            .iter()
            .rev()
            .filter(|frame| frame.is_label)
            .filter_map(entry)
            .take(LONGEST_TRACE)
            .collect()
    }
}
