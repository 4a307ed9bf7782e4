//! Runs a routine's calls in turn, as if they were one function.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rune::runtime::{Generator, GeneratorState};

use super::effect::TalkHandle;
use super::{Machine, Outcome};
use crate::dictionary::CodeAt;
use crate::runtime::code::{Call, Routine};
use crate::runtime::convert::is;

/// A routine in the middle of running.
pub(super) struct Run {
    routine: Rc<Routine>,
    calls_made: Cell<usize>,
    /// What the last call gave, until that has ended.
    generator: RefCell<Option<rune::Value>>,
}

impl Run {
    pub(super) fn new(routine: Rc<Routine>) -> Self {
        Self { routine, calls_made: Cell::new(0), generator: RefCell::default() }
    }
}

impl Machine {
    /// Calls generated code that yields nothing.
    pub(super) fn call_code(&self, run: CodeAt) -> Outcome<rune::Value> {
        match self.runtime.code.conditions.get(run.code) {
            Some(condition) => self.make_call(condition),
            None => self.call_routine(&*self.runtime.routine(run.code)?),
        }
    }

    /// If its only call yields, that does not run yet: it gives a generator.
    pub(super) fn call_routine(&self, routine: &Routine) -> Outcome<rune::Value> {
        for call in &routine.calls {
            let result = self.make_call(call)?;
            if !is::<TalkHandle>(&result) {
                return Ok(result);
            }
        }
        Ok(().into())
    }

    pub(super) fn resume_run(&self, run: &Run, reply: rune::Value) -> Outcome<GeneratorState> {
        loop {
            let last = match run.generator.take() {
                Some(generator) => match self.resume_generator(&generator, reply.clone())? {
                    GeneratorState::Complete(last) => last,
                    yielded => {
                        run.generator.replace(Some(generator));
                        return Ok(yielded);
                    }
                },
                None => match run.routine.calls.get(run.calls_made.get()) {
                    Some(call) => {
                        run.calls_made.update(|count| count + 1);
                        self.make_call(call)?
                    }
                    None => ().into(),
                },
            };
            if is::<Generator>(&last) {
                run.generator.replace(Some(last));
            } else if !is::<TalkHandle>(&last) {
                return Ok(GeneratorState::Complete(last));
            }
        }
    }

    pub(super) fn resume_generator(
        &self,
        generator: &rune::Value,
        reply: rune::Value,
    ) -> Outcome<GeneratorState> {
        let state = generator.borrow_mut::<Generator>()?.resume(reply);
        state.into_result().map_err(|error| self.vm_fault(&error))
    }

    fn make_call(&self, Call { function, constants }: &Call) -> Outcome<rune::Value> {
        let known = self.talk_handle.borrow().clone();
        let handle = known.map_or_else(|| rune::Value::new(TalkHandle), Ok)?;
        self.talk_handle.replace(Some(handle.clone()));
        let arguments: Vec<_> = std::iter::once(handle).chain(constants.iter().cloned()).collect();
        let result = function.call(arguments).into_result().map_err(|error| self.vm_fault(&error));
        self.element_failed.set(false);
        result
    }
}
