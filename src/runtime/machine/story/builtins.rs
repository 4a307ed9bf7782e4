//! The functions that every story has.

use crate::Value;
use crate::diagnostic::{Problem, running, story as problems};
use crate::runtime::convert::to_rune;
use crate::runtime::machine::effect::{Effect, EffectKind};
use crate::runtime::machine::{Machine, Outcome};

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

/// Nothing for a name that is not one of these.
pub(crate) fn call(
    machine: &Machine,
    name: &str,
    given: &[rune::Value],
) -> Option<Outcome<rune::Value>> {
    let nothing = |()| Ok(to_rune(&Value::Null)?);
    Some(match (name, given) {
        ("wait", [_]) => Effect::value(EffectKind::Wait, given),
        ("rand", [_, _]) => machine
            .read_once("rand()", || machine.value_of(&machine.random_between(given)?))
            .and_then(|drawn| Ok(to_rune(&drawn)?)),
        ("log", [value]) => machine
            .text_of(value)
            .map(|text| machine.warn(problems::story_log(text)))
            .and_then(nothing),
        ("save", []) if machine.story().play_count.is_none() => nothing(()),
        ("save", []) => {
            // So that a replay finds the time that the save was made at.
            machine.story().stopwatch.read(&machine.runtime.world);
            let name = rune::to_value(SAVE_POINT).map_err(Into::into);
            name.and_then(|name| Effect::value(EffectKind::Command, &[name]))
        }
        _ => return None,
    })
}
