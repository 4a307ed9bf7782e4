//! A story's flow: jumps by exact name, calls that come back, and questions asked in place.

mod handover;
mod names;
mod stopwatch;

pub(crate) use names::SAVE_POINT;
pub(crate) use stopwatch::Reading;
use stopwatch::Stopwatch;

use super::transfer::STEPS_PER_TRANSFER;
use super::voice::Tags;
use super::{Machine, Outcome};
use crate::diagnostic::{running, story as problems};
use crate::dictionary::LabelId;
use crate::runtime::order::StoryOrder;
use crate::runtime::variables::Variables;
use crate::runtime::{Arguments, guard};
use crate::syntax::story::{Role, RoleKind};
use crate::{Token, Value};

/// No story passes through this many scripts between two clicks unless they load each other.
const MOST_LOADS: usize = 1000;

#[derive(Default)]
pub(crate) struct StoryState {
    calls: Vec<Call>,
    /// For each choice on offer, the number of its answer in the script.
    pub(super) question: Vec<usize>,
    /// The value of the `yield` that the top frame goes on from.
    reply: Value,
    /// Since the story last waited for the user.
    pub(super) loads: usize,
    /// Whether it ran to its end, rather than into an error.
    pub is_finished: bool,
    /// Which time through the story this is. Present if somebody keeps its place.
    pub play_count: Option<u32>,
    /// Whether it is being played in silence, up to a saved place.
    pub is_replaying: bool,
    pub stopwatch: Stopwatch,
}

/// A visit to a label or a call of a function.
struct Call {
    /// How many frames belong to its callers.
    depth: usize,
    /// A function has its own local variables, and keeps its caller's here.
    outer_locals: Option<Variables>,
}

impl StoryState {
    fn function_depth(&self) -> usize {
        self.calls.iter().filter(|call| call.outer_locals.is_some()).count()
    }
}

impl Machine {
    pub(crate) fn story_state(&self) -> std::cell::RefMut<'_, StoryState> {
        self.story.borrow_mut()
    }

    pub(super) fn take_reply(&self) -> Value {
        std::mem::take(&mut self.story.borrow_mut().reply)
    }

    pub(super) fn answer_in_place(&self, index: usize) {
        let mut story = self.story.borrow_mut();
        if let Some(answer) = std::mem::take(&mut story.question).get(index) {
            story.reply = Value::Int(*answer as i64);
        }
    }

    /// To skip a line that cannot be read would send the reader down a path nobody wrote.
    pub(super) fn refuse_broken_script(&self, label: LabelId) -> Outcome<()> {
        let Some((story, role)) = self.runtime.story().zip(self.runtime.dictionary.role(label))
        else {
            return Ok(());
        };
        match story.mistakes.iter().find(|mistake| mistake.script == role.script) {
            Some(first) => {
                Err(self.stop_with(problems::broken_script(&role.script).on_line(first.at)))
            }
            None => Ok(()),
        }
    }

    pub(super) fn follow(&self, order: StoryOrder, operands: &[rune::Value]) -> Outcome<()> {
        guard::spend(STEPS_PER_TRANSFER);
        let dictionary = &self.runtime.dictionary;
        let role = self.current_label().and_then(|label| dictionary.role(label));
        match (order, operands, role) {
            (StoryOrder::Go, [name], Some(from)) => {
                let (label, role) = dictionary.story_label(from, &self.key_of(name)?)?;
                self.go(label, role)
            }
            (StoryOrder::Visit, [name], Some(from)) => {
                let outside = Role { function: None, ..from.clone() };
                let (label, _) = dictionary.story_label(&outside, &self.key_of(name)?)?;
                self.begin_call(label, None)
            }
            (StoryOrder::Enter, [name, given @ ..], Some(from)) => {
                self.enter_function(from, &self.key_of(name)?, self.arguments(given)?.positional)
            }
            (StoryOrder::Back | StoryOrder::Leave, result, Some(_)) => {
                let result = result.first().map(|value| self.value_of(value)).transpose()?;
                let depth = self.end_call().ok_or_else(problems::ret_without_call)?;
                self.frames.borrow_mut().truncate(depth);
                self.story.borrow_mut().reply = result.unwrap_or_default();
                Ok(())
            }
            (StoryOrder::Load, [name], Some(from)) => self.load(from, &self.text_of(name)?),
            (StoryOrder::Finish, _, Some(_)) => {
                self.end_every_call();
                self.story.borrow_mut().is_finished = true;
                Ok(())
            }
            (StoryOrder::Ask, answers, _) => self.ask(answers),
            _ => Err(running::not_a_value(format_args!("{order:?}")).into()),
        }
    }

    /// A jump out of a function gives the function up, but still belongs to the visit around it.
    fn go(&self, label: LabelId, role: &Role) -> Outcome<()> {
        let top = || {
            let story = self.story.borrow();
            story.calls.last().map_or((0, false), |call| (call.depth, call.outer_locals.is_some()))
        };
        while role.function.is_none() && top().1 {
            self.end_call();
        }
        self.frames.borrow_mut().truncate(top().0);
        self.start_label(label, &Arguments::default())
    }

    fn enter_function(&self, from: &Role, name: &str, given: Vec<Value>) -> Outcome<()> {
        let dictionary = &self.runtime.dictionary;
        let Some((label, Role { kind: RoleKind::Function { parameters }, .. })) =
            dictionary.story_function(from, name)
        else {
            let unknown = || dictionary.unknown_story_function(from, name);
            self.story.borrow_mut().reply = names::extreme(name, &given).ok_or_else(unknown)??;
            return Ok(());
        };
        if parameters.len() != given.len() {
            let listed: Vec<_> = parameters.iter().map(ToString::to_string).collect();
            return Err(
                problems::wrong_story_arguments(name, listed.join(", "), given.len()).into()
            );
        }
        let limit = self.runtime.config.limits.function_depth;
        if self.story.borrow().function_depth() >= limit
            && self.runtime.story().is_some_and(|story| story.dialect.has_locals())
        {
            return Err(problems::function_depth_limit(limit).into());
        }
        let names = parameters.iter().map(|parameter| parameter.key().to_owned());
        self.begin_call(label, Some(names.zip(given).collect()))
    }

    fn begin_call(&self, label: LabelId, locals: Option<Variables>) -> Outcome<()> {
        let outer_locals = locals.map(|locals| self.locals.replace(locals));
        self.story.borrow_mut().calls.push(Call { depth: self.depth(), outer_locals });
        self.start_label(label, &Arguments::default())
    }

    /// Gives the number of frames that were there before the call.
    fn end_call(&self) -> Option<usize> {
        let call = self.story.borrow_mut().calls.pop()?;
        if let Some(locals) = call.outer_locals {
            self.locals.replace(locals);
        }
        Some(call.depth)
    }

    fn end_every_call(&self) {
        while self.end_call().is_some() {}
        self.frames.borrow_mut().clear();
    }

    fn load(&self, from: &Role, name: &str) -> Outcome<()> {
        let start = self.runtime.dictionary.story_script(from, name)?;
        guard::spend(self.runtime.dictionary.tables.labels.len() / STEPS_PER_TRANSFER);
        self.story.borrow_mut().loads += 1;
        if self.story.borrow().loads > MOST_LOADS {
            return Err(problems::load_cycle(&from.script, name).into());
        }
        self.end_every_call();
        self.start_label(start, &Arguments::default())
    }

    /// With nothing to offer, the story goes on as if no answer had been chosen.
    fn ask(&self, answers: &[rune::Value]) -> Outcome<()> {
        let mut question = Vec::new();
        for (number, [is_offered, text]) in answers.as_chunks().0.iter().enumerate() {
            if self.value_of(is_offered)?.is_true() {
                let text = self.capture(Tags::Dropped, || self.perform_inner(text.clone()))?;
                self.emit(Token::Choice { index: question.len(), text })?;
                question.push(number);
            }
        }
        let mut story = self.story.borrow_mut();
        (story.question, story.reply) = (question, Value::Int(-1));
        Ok(())
    }
}
