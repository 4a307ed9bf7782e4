//! How a tool watches a talk from inside. A ghost without an observer has no `talk.step` in its code.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use super::stack::Transfer;
use super::{Fault, Machine, Outcome, Standing};
use crate::dictionary::{Body, LabelId};
use crate::name::Name;
use crate::runtime::code::Code;
use crate::runtime::guard;
use crate::source::{Location, Sources};
use crate::{Arguments, Token, Value};

/// It is called on the guard's stack, and the time that it takes is not held against the talk.
pub(crate) trait Observer {
    /// The statement is about to run. `Break` ends the talk instead.
    fn statement(&self, machine: &Machine, at: Location) -> ControlFlow<()>;

    /// One of these labels is about to be drawn, from a deck that had not been used yet.
    fn new_deck(&self, _machine: &Machine, _labels: &[LabelId], _arguments: &Arguments) {}

    /// One of these labels is to be drawn later, as a talk of its own.
    fn scheduled(&self, _machine: &Machine, _labels: &[LabelId], _arguments: &Arguments) {}
}

/// What a talk has of its own while it waits for an answer.
pub(crate) struct OpenQuestion {
    /// A story asks in the middle of its labels, and any other talk when they have ended.
    standings: Vec<Standing>,
    choices: Vec<Transfer>,
    locals: BTreeMap<String, Value>,
    speaker: Option<Name>,
}

impl Machine {
    pub(crate) fn open_question(&self) -> OpenQuestion {
        let (standings, locals, output) = (self.standings(), self.locals(), self.output());
        let choices = output.choices.iter().map(Transfer::copy).collect();
        OpenQuestion { standings, choices, locals, speaker: output.speaker.clone() }
    }

    /// Makes a new talk come to the same question.
    pub(crate) fn ask_again(&self, question: &OpenQuestion) -> Outcome<()> {
        if question.standings.is_empty() {
            self.replace_locals(question.locals.clone());
        }
        self.output().choices = question.choices.iter().map(Transfer::copy).collect();
        self.output().speaker.clone_from(&question.speaker);
        self.stand_at(&question.standings)
    }

    /// False if the talk has been ended and the VM must unwind.
    pub(crate) fn observe_statement(&self) -> bool {
        let Some(observer) = &self.runtime.world.observer else { return true };
        if self.is_seeking() || self.story().is_replaying {
            return true;
        }
        let flow = guard::off_the_clock(|| observer.statement(self, self.stack.location()));
        if flow.is_break() {
            self.stack.truncate(0);
            self.output().choices.clear();
            self.unwind_with(Fault::Reported);
        }
        flow.is_continue()
    }

    pub(crate) fn locals(&self) -> BTreeMap<String, Value> {
        self.locals.borrow().to_map()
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
        let aside = Self::new(self.runtime.clone(), self.output().is_uncounted);
        aside.replace_locals(locals);
        aside.story().play_count = self.story().play_count;
        aside.now.set(self.now.get());
        aside.output().speaker = self.output().speaker.clone();
        aside.enter(|aside| {
            let routine = Code::aside(&body, sources, &self.runtime.compiler)?;
            aside.stack.mirror(&self.stack)?;
            aside.call_routine(&routine).map(drop)
        });
        let mut tokens = std::iter::from_fn(|| aside.next_token());
        (!tokens.any(|token| matches!(token, Token::Error { .. }))).then(|| aside.locals())
    }
}
