//! How a tool watches a talk from inside. A ghost without an observer has no `talk.step` in its code.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use super::frame::Source;
use super::{Fault, Machine};
use crate::dictionary::{Body, LabelId};
use crate::runtime::code::Code;
use crate::runtime::{Arguments, guard};
use crate::source::{Location, Sources};
use crate::{Token, Value};

/// It is called on the guard's stack, and the time that it takes is not held against the talk.
pub(crate) trait Observer {
    /// The statement is about to run. `Break` ends the talk instead.
    fn statement(&self, machine: &Machine, at: Location) -> ControlFlow<()>;

    /// One of these labels is about to be drawn, from a deck that had not been used yet.
    fn new_deck(&self, _machine: &Machine, _labels: &[LabelId], _arguments: &Arguments) {}
}

/// A running label.
pub(crate) struct Activation {
    pub label: LabelId,
    pub at: Location,
    pub arguments: Vec<Value>,
}

impl Machine {
    /// False if the talk has been ended and the VM must unwind.
    pub(crate) fn observe_statement(&self) -> bool {
        let Some(observer) = &self.runtime.world.observer else { return true };
        if self.story.borrow().is_replaying {
            return true;
        }
        let flow = guard::off_the_clock(|| observer.statement(self, self.location()));
        if flow.is_break() {
            self.frames.borrow_mut().clear();
            self.choices.take();
            self.unwind_with(Fault::Reported);
        }
        flow.is_continue()
    }

    /// Innermost first.
    pub(crate) fn activations(&self) -> Vec<Activation> {
        let frames = self.frames.borrow();
        let places = frames.iter().rev().filter(|frame| frame.is_label).map(|frame| &frame.place);
        places
            .filter_map(|place| {
                let arguments = place.arguments.to_vec();
                Some(Activation { label: place.label?, at: place.at, arguments })
            })
            .collect()
    }

    pub(crate) fn locals(&self) -> BTreeMap<String, Value> {
        self.locals.borrow().all().clone()
    }

    pub(crate) fn replace_locals(&self, locals: BTreeMap<String, Value>) {
        self.locals.replace(locals.into_iter().collect());
    }

    /// Runs statements that say nothing where this talk stands, but with these local
    /// variables, which it gives back. Nothing if they failed: that is reported, and does not harm
    /// this talk.
    pub(crate) fn run_aside(
        &self,
        body: Body,
        sources: &Sources,
        locals: BTreeMap<String, Value>,
    ) -> Option<BTreeMap<String, Value>> {
        let aside = Self::new(self.runtime.clone(), false);
        aside.replace_locals(locals);
        aside.story_state().play_count = self.story_state().play_count;
        aside.now.set(self.now.get());
        aside.is_uncounted.set(self.is_uncounted.get());
        aside.voice.borrow_mut().speaker = self.voice.borrow().speaker.clone();
        aside.enter(|aside| {
            let function = Code::aside(body, sources, &self.runtime.compiler)?;
            let frames = self.frames.borrow();
            let places: Vec<_> =
                frames.iter().map(|frame| (frame.place.clone(), frame.is_label)).collect();
            drop(frames);
            places
                .into_iter()
                .try_for_each(|(place, is_label)| aside.push(Source::Done, place, is_label))?;
            aside.call_generated(&function, &[]).map(drop)
        });
        let mut tokens = std::iter::from_fn(|| aside.next_token());
        (!tokens.any(|token| matches!(token, Token::Error { .. }))).then(|| aside.locals())
    }
}
