//! A story's flow: jumps by exact name, calls that come back, and questions asked in place.

pub(super) mod builtins;
mod cursor;
mod stopwatch;

pub(crate) use builtins::SAVE_POINT;
use cursor::{Cursor, call_key};
pub(crate) use cursor::{Standing, StatementProgress};
pub(crate) use stopwatch::Reading;
use stopwatch::Stopwatch;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::fault::Outcome;
use super::stack::{CallStack, STEPS_PER_TRANSFER};
use crate::Value;
use crate::diagnostic::{running, story as problems};
use crate::dictionary::LabelId;
use crate::identity::Identity;
use crate::name::Name;
use crate::runtime::guard;
use crate::runtime::machine::effect::StoryEffect;
use crate::runtime::variables::Variables;
use crate::syntax::Scoping;
use crate::syntax::story::{RESERVED_VARIABLES, Role, RoleKind};

/// No story passes through this many scripts between two clicks unless they load each other.
const MAX_LOADS: usize = 1000;

#[derive(Default)]
pub(crate) struct StoryFlow {
    calls: Vec<Call>,
    /// Of the innermost label.
    cursor: Cursor,
    /// Each [`Role::section`] that the story has been in.
    pub visited: Rc<BTreeSet<Identity>>,
    /// For each choice on offer, the number of its answer in the script.
    pub(super) question: Vec<usize>,
    /// The value of the `yield` that the top frame goes on from.
    pub(super) reply: Value,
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
    /// The caller's.
    cursor: Cursor,
}

type Locals = RefCell<Variables>;

impl StoryFlow {
    pub(super) fn function_depth(&self) -> usize {
        self.calls.iter().filter(|call| call.outer_locals.is_some()).count()
    }

    /// With nothing to offer, the story goes on as if no answer had been chosen.
    pub(super) fn ask(&mut self, question: Vec<usize>) {
        (self.question, self.reply) = (question, Value::Int(-1));
    }

    pub(super) fn answer(&mut self, index: usize) {
        if let Some(answer) = std::mem::take(&mut self.question).get(index) {
            self.reply = Value::Int(*answer as i64);
        }
    }

    /// Unwinds the stack as the effect asks, and gives the label to start next.
    pub(super) fn follow(
        &mut self,
        effect: StoryEffect,
        operand: Value,
        given: Vec<Value>,
        stack: &CallStack,
        locals: &Locals,
    ) -> Outcome<Option<LabelId>> {
        let dictionary = &stack.runtime.dictionary;
        let misplaced = || running::not_a_value(format_args!("{effect:?}"));
        let from = stack.label().and_then(|label| dictionary.role(label)).ok_or_else(misplaced)?;
        let written = operand.to_exact_string();
        let name = crate::name::key(&written);
        match effect {
            StoryEffect::Go => {
                let (label, role) = dictionary.story_label(from, &name)?;
                // A jump out of a function gives it up, but still belongs to the visit around it.
                let is_function = |call: &Call| call.outer_locals.is_some();
                while role.function.is_none() && self.calls.last().is_some_and(is_function) {
                    self.end_call(locals);
                }
                stack.truncate(self.calls.last().map_or(0, |call| call.depth));
                Ok(Some(label))
            }
            StoryEffect::Visit => {
                let outside = Role { function: None, ..from.clone() };
                let (label, _) = dictionary.story_label(&outside, &name)?;
                if self.recall(None) {
                    return Ok(None);
                }
                self.begin_call(stack, None);
                Ok(Some(label))
            }
            StoryEffect::Enter if self.recall(Some(&name)) => Ok(None),
            StoryEffect::Enter => self.enter_function(from, &name, given, stack, locals),
            StoryEffect::Back | StoryEffect::Leave => {
                stack.truncate(self.end_call(locals).ok_or_else(problems::ret_without_call)?);
                self.cursor.note(call_key(from.function.as_ref().map(Name::key)), operand.clone());
                self.reply = operand;
                Ok(None)
            }
            StoryEffect::Load => {
                let start = dictionary.story_script(from, &written)?;
                guard::spend(dictionary.tables.labels.len() / STEPS_PER_TRANSFER);
                self.loads += 1;
                if self.loads > MAX_LOADS {
                    return Err(problems::load_cycle(&from.script, &written).into());
                }
                self.end_every_call(stack, locals);
                Ok(Some(start))
            }
            StoryEffect::Finish => {
                self.end_every_call(stack, locals);
                self.is_finished = true;
                Ok(None)
            }
            StoryEffect::Ask => Err(misplaced().into()),
        }
    }

    fn enter_function(
        &mut self,
        from: &Role,
        name: &str,
        given: Vec<Value>,
        stack: &CallStack,
        locals: &Locals,
    ) -> Outcome<Option<LabelId>> {
        let (runtime, dictionary) = (&stack.runtime, &stack.runtime.dictionary);
        let Some((label, Role { kind: RoleKind::Function { parameters }, .. })) =
            dictionary.story_function(from, name)
        else {
            let unknown = || dictionary.unknown_story_function(from, name);
            self.reply = builtins::extreme(name, &given).ok_or_else(unknown)??;
            return Ok(None);
        };
        if parameters.len() != given.len() {
            let listed: Vec<_> = parameters.iter().map(ToString::to_string).collect();
            return Err(
                problems::wrong_story_arguments(name, listed.join(", "), given.len()).into()
            );
        }
        let limit = runtime.config.limits.function_depth;
        if self.function_depth() >= limit && runtime.rules().scoping == Scoping::ByFunction {
            return Err(problems::function_depth_limit(limit).into());
        }
        let names = parameters.iter().map(|parameter| parameter.key().to_owned());
        let outer_locals = Some(locals.replace(names.zip(given).collect()));
        self.begin_call(stack, outer_locals);
        Ok(Some(label))
    }

    /// Answers a call that had finished before the story was saved.
    fn recall(&mut self, function: Option<&str>) -> bool {
        let key = call_key(function);
        let Some(result) = self.cursor.recall(&key) else { return false };
        self.cursor.note(key, result.clone());
        self.reply = result;
        true
    }

    fn begin_call(&mut self, stack: &CallStack, outer_locals: Option<Variables>) {
        let cursor = std::mem::take(&mut self.cursor);
        self.calls.push(Call { depth: stack.depth(), outer_locals, cursor });
    }

    /// Gives the number of frames that were there before the call.
    fn end_call(&mut self, locals: &Locals) -> Option<usize> {
        let call = self.calls.pop()?;
        self.cursor = call.cursor;
        if let Some(outer) = call.outer_locals {
            locals.replace(outer);
        }
        Some(call.depth)
    }

    fn end_every_call(&mut self, stack: &CallStack, locals: &Locals) {
        while self.end_call(locals).is_some() {}
        stack.truncate(0);
    }

    /// The local variables of each running function that has any, outermost first.
    pub(crate) fn locals_of_calls(
        &self,
        innermost: BTreeMap<String, Value>,
    ) -> Vec<BTreeMap<String, Value>> {
        let outer = self.calls.iter().filter_map(|call| Some(call.outer_locals.as_ref()?.to_map()));
        outer.chain([innermost]).filter(|locals| !locals.is_empty()).collect()
    }

    pub(super) fn reserved_variable(&mut self, name: &str, stack: &CallStack) -> Option<Value> {
        let [chapter, scene, play_count, elapsed] = RESERVED_VARIABLES;
        Some(match name {
            _ if name == chapter => stack.chapter().into(),
            _ if name == scene => stack.roles().first()?.0.scene().into(),
            _ if name == play_count => i64::from(self.play_count.unwrap_or(1)).into(),
            _ if name == elapsed => self.stopwatch.read(&stack.runtime.world).into(),
            _ => return None,
        })
    }
}

/// To skip a line that cannot be read would send the reader down a path nobody wrote.
pub(super) fn refuse_broken_script(label: LabelId, stack: &CallStack) -> Outcome<()> {
    let runtime = &stack.runtime;
    let Some((story, role)) = runtime.story().zip(runtime.dictionary.role(label)) else {
        return Ok(());
    };
    let first = story.mistakes.iter().find(|mistake| mistake.script == role.script);
    first.map_or(Ok(()), |first| {
        Err(stack.stop_with(problems::broken_script(&role.script).on_line(first.at)))
    })
}
