//! The `pasta` module that authors use in their own Rune.

use rune::{ContextError, Module};

use super::{Native, raw};
use crate::Value;
use crate::diagnostic::running as problems;
use crate::runtime::convert::{self, to_plain_rune, to_rune};
use crate::runtime::machine::effect::{Effect, EffectKind};
use crate::runtime::machine::{Machine, Outcome, mcp, saori};

/// A last parameter of `…` stands for any number more.
type Parameters = &'static [&'static str];

const FUNCTIONS: &[(&str, Parameters, Native)] = &[
    ("get", &["name"], |machine, given| {
        Ok(to_plain_rune(&machine.global(&machine.key_of(&given[0])?).unwrap_or_default())?)
    }),
    ("local", &["name"], |machine, given| {
        Ok(to_plain_rune(&machine.local(&machine.key_of(&given[0])?).unwrap_or_default())?)
    }),
    ("set", &["name", "value"], |machine, given| {
        let name = machine.key_of(&given[0])?;
        done(machine.set_global(&name, replacement(machine, machine.global(&name), &given[1])?))
    }),
    ("set_local", &["name", "value"], |machine, given| {
        let name = machine.key_of(&given[0])?;
        done(machine.set_local(&name, replacement(machine, machine.local(&name), &given[1])?))
    }),
    ("word", &["name"], |machine, given| {
        Ok(to_rune(&machine.value_of(&machine.word(&machine.key_of(&given[0])?)?)?)?)
    }),
    ("value", &["data"], |machine, given| {
        Ok(convert::fresh(machine.within_limits(convert::from_plain_rune(&given[0])?)?)?)
    }),
    ("rand", &["low", "high"], Machine::random_between),
    ("host", &["name", "…"], |machine, given| {
        Ok(to_plain_rune(&machine.call_host(&machine.key_of(&given[0])?, &given[1..])?)?)
    }),
    ("saori", &["name", "…"], saori),
    ("mcp", &["server", "tool", "arguments"], mcp),
];

const TOKENS: &[(&str, Parameters, EffectKind)] = &[
    ("text", &["text"], EffectKind::Text),
    ("speaker", &["name", "…"], EffectKind::Speech),
    ("wait", &["ms"], EffectKind::Wait),
    ("surface", &["id"], EffectKind::Surface),
    ("newline", &[], EffectKind::Newline),
    ("sakura", &["script"], EffectKind::Markup),
    ("command", &["name", "…"], EffectKind::Command),
    ("call", &["target", "…"], EffectKind::Call),
    ("jump", &["target", "…"], EffectKind::Jump),
];

pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
    FUNCTIONS.iter().map(|function| function.0).chain(TOKENS.iter().map(|token| token.0))
}

/// A plain list is something to say, except where it goes back into a variable that holds a list.
fn replacement(machine: &Machine, old: Option<Value>, new: &rune::Value) -> Outcome<Value> {
    match matches!(old, Some(Value::List(_))) && convert::is_list(new) {
        true => machine.within_limits(convert::from_plain_rune(new)?),
        false => machine.value_of(new),
    }
}

pub(super) fn done(outcome: Outcome<()>) -> Outcome<rune::Value> {
    outcome.and_then(|()| Ok(to_rune(&Value::Null)?))
}

pub(super) fn register(module: &mut Module) -> Result<(), ContextError> {
    for &(name, parameters, function) in FUNCTIONS {
        add(module, name, parameters, function)?;
    }
    for &(name, parameters, kind) in TOKENS {
        add(module, name, parameters, move |_, given| Effect::value(kind, given))?;
    }
    Ok(())
}

/// A failure unwinds the author's function, whose caller reports it with the Rune line.
fn add(
    module: &mut Module,
    name: &'static str,
    parameters: Parameters,
    function: impl Fn(&Machine, &[rune::Value]) -> Outcome<rune::Value> + Send + Sync + 'static,
) -> Result<(), ContextError> {
    let checked = move |machine: &Machine, given: &[rune::Value]| {
        let fits = match parameters.split_last() {
            Some((&"…", required)) => given.len() >= required.len(),
            _ => given.len() == parameters.len(),
        };
        let wrong_count = || {
            problems::wrong_argument_count(
                format_args!("pasta::{name}"),
                parameters.join(", "),
                given.len(),
            )
        };
        let outcome = if fits { function(machine, given) } else { Err(wrong_count().into()) };
        outcome.map_err(|fault| machine.unwind_with(fault)).ok()
    };
    module.raw_function(name, raw(checked)).build()?;
    Ok(())
}
