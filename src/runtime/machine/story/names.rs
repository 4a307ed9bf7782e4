//! What a name means in a story: its variables and its built-in functions.

use crate::diagnostic::{Problem, running, story as problems};
use crate::runtime::convert::to_rune;
use crate::runtime::machine::{Machine, Outcome};
use crate::runtime::order::{Order, OrderKind};
use crate::runtime::world::global_key;
use crate::syntax::story::{Dialect, RESERVED_VARIABLES};
use crate::{Value, name};

/// The command that marks a `save` among the tokens. No host gets to see it.
pub(crate) const SAVE_POINT: &str = "save";

/// `max` and `min`, for a script that does not define them.
pub(super) fn extreme(name: &str, given: &[Value]) -> Option<Result<Value, Problem>> {
    let sign = match name {
        "max" => 1.0,
        "min" => -1.0,
        _ => return None,
    };
    let size = |value: &&Value| sign * value.to_float().unwrap_or_default();
    let best = given.iter().max_by(|first, second| size(first).total_cmp(&size(second)));
    Some(match (best, given.iter().find(|value| !value.is_number())) {
        (None, _) => Err(problems::wrong_story_arguments(name, "a, b", 0)),
        (_, Some(other)) => Err(running::not_a_number(other.quoted())),
        (Some(best), None) => Ok(best.clone()),
    })
}

impl Machine {
    pub(in crate::runtime::machine) fn story_global(
        &self,
        dialect: Dialect,
        name: &str,
    ) -> Option<Value> {
        let value = self.runtime.world.globals.borrow().get(global_key(name)).cloned();
        value.or((dialect == Dialect::Adv).then_some(Value::Int(0)))
    }

    /// Only a name that is new inside a function makes a local variable.
    pub(in crate::runtime::machine) fn assigns_globally(&self, name: &str) -> bool {
        self.locals.borrow().get(name).is_none()
            && (self.story().function_depth() == 0 || self.global(name).is_some())
    }

    pub(in crate::runtime::machine) fn reserved_variable(&self, name: &str) -> Option<Value> {
        self.story().reserved_variable(name, &self.stack)
    }

    pub(in crate::runtime::machine) fn unset_in_story(&self, name: &str) -> Problem {
        let (locals, globals) = (self.locals.borrow(), self.runtime.world.globals.borrow());
        let known = locals.all().keys().chain(globals.all().keys()).map(String::as_str);
        match name::nearest(name, known.chain(RESERVED_VARIABLES)) {
            // A host sees only the message of an error token, so the likely name belongs there.
            Some(nearest) => problems::misspelt_story_variable(name, nearest),
            None => problems::unset_story_variable(name),
        }
    }

    /// Nothing in a ghost, and for a name that is not one of these.
    pub(in crate::runtime::machine) fn story_builtin(
        &self,
        name: &str,
        given: &[rune::Value],
    ) -> Option<Outcome<rune::Value>> {
        self.runtime.story()?;
        let nothing = |()| Ok(to_rune(&Value::Null)?);
        Some(match (name, given) {
            ("wait", [_]) => Order::value(OrderKind::Wait, given),
            ("rand", [_, _]) => self.random_between(given),
            ("log", [value]) => self
                .text_of(value)
                .map(|text| self.warn(problems::story_log(text)))
                .and_then(nothing),
            ("save", []) if self.story().play_count.is_none() => nothing(()),
            ("save", []) => {
                // So that a replay finds the time that the save was made at.
                self.story().stopwatch.read(&self.runtime.world);
                let name = rune::to_value(SAVE_POINT).map_err(Into::into);
                name.and_then(|name| Order::value(OrderKind::Command, &[name]))
            }
            _ => return None,
        })
    }
}
