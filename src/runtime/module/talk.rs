//! The methods of `talk`, which generated functions are made of.
//!
//! Rune cannot catch an error, yet a talk must go on after one. So a method that fails reports it
//! and marks the element as failed; the methods after it do nothing until the element has ended.

use rune::runtime::Protocol;
use rune::{Any, ContextError, Module};

use super::pasta::done;
use super::{Native, raw};
use crate::resolve::VariableKind::{Global, Local};
use crate::runtime::convert::{self, to_rune};
use crate::runtime::machine::effect::{Effect, EffectKind, StoryEffect, TalkHandle};
use crate::runtime::machine::{Machine, Outcome};
use crate::runtime::{collections, guard, operators};
use crate::syntax::Operator;
use crate::{List, Value};

/// What `talk.range` and `talk.items` give to a `for` loop. Rune's own iterators are in its
/// standard library.
#[derive(Any)]
#[rune(item = ::pasta, name = Sequence)]
struct Sequence {
    places: std::ops::RangeInclusive<i64>,
    /// Without it, the places themselves are given.
    list: Option<List>,
}

impl Sequence {
    fn next(&mut self) -> Option<rune::Value> {
        let place = self.places.next()?;
        self.list
            .as_ref()
            .map_or(Some(place.into()), |list| to_rune(list.get(place as usize)?).ok())
    }
}

/// With the least number of arguments that each takes.
const METHODS: &[(&str, usize, Native)] = &[
    ("argument", 1, |machine, given| {
        Ok(to_rune(&machine.argument(machine.number_of(&given[0])?)?)?)
    }),
    ("local", 1, |machine, given| read(machine, given, Machine::local_with_sigil, None)),
    ("global", 1, |machine, given| read(machine, given, Machine::global, None)),
    ("local_or_zero", 1, |machine, given| read(machine, given, Machine::local, Some(0))),
    ("global_or_zero", 1, |machine, given| read(machine, given, Machine::global, Some(0))),
    ("set_local", 2, |machine, given| {
        done(machine.set_local(&machine.key_of(&given[0])?, machine.value_of(&given[1])?))
    }),
    ("set_global", 2, |machine, given| {
        done(machine.set_global(&machine.key_of(&given[0])?, machine.value_of(&given[1])?))
    }),
    ("first_value", 2, |machine, given| {
        done(machine.set_first_value(&machine.key_of(&given[0])?, machine.value_of(&given[1])?))
    }),
    ("property", 1, |machine, given| {
        Ok(to_rune(&machine.property(&given[0].borrow_string_ref()?)?)?)
    }),
    ("set_property", 2, |machine, given| machine.set_property(&given[0], &given[1])),
    ("set_spot", 2, |machine, given| done(machine.set_spot(&given[0], &given[1]))),
    ("or_default", 2, |machine, given| {
        Ok(given[usize::from(machine.value_of(&given[0])? == Value::Null)].clone())
    }),
    ("item", 2, |machine, given| {
        Ok(to_rune(&collections::item(
            &machine.value_of(&given[0])?,
            &machine.value_of(&given[1])?,
        )?)?)
    }),
    ("set_local_item", 4, |machine, given| done(machine.set_item(Local, given))),
    ("set_global_item", 4, |machine, given| done(machine.set_item(Global, given))),
    ("unset_local", 1, |machine, given| done(machine.unset(Local, given))),
    ("unset_global", 1, |machine, given| done(machine.unset(Global, given))),
    // A generator does nothing until it is run.
    ("discard", 1, |machine, given| match convert::is::<rune::runtime::Generator>(&given[0]) {
        true => done(machine.value_of(&given[0]).map(drop)),
        false => done(Ok(())),
    }),
    ("perform", 1, |_, given| Ok(given[0].clone())),
    ("lookup", 1, |machine, given| machine.lookup(&machine.key_of(&given[0])?)),
    ("word", 1, |machine, given| machine.word(&machine.key_of(&given[0])?)),
    ("invoke", 1, |machine, given| machine.invoke(&machine.key_of(&given[0])?, &given[1..])),
    // Where a marker may be text, that text is the second argument.
    ("argument_or", 2, |machine, given| {
        or_text(machine.given_argument(machine.number_of(&given[0])?), given)
    }),
    ("local_or", 2, |machine, given| {
        let (name, default) = (machine.key_of(&given[0])?, machine.value_of(&given[1])?);
        or_text(machine.local_beside(&name, &default), given)
    }),
    ("global_or", 2, |machine, given| or_text(machine.global(&machine.key_of(&given[0])?), given)),
    ("lookup_or", 2, |machine, given| {
        let found =
            machine.lookup_in_text(&machine.key_of(&given[0])?, &machine.key_of(&given[1])?)?;
        Ok(found.unwrap_or_else(|| given[1].clone()))
    }),
    ("word_or", 2, |machine, given| match machine.value_of(&given[0])? {
        Value::Null => Ok(given[1].clone()),
        _ => machine.word(&machine.key_of(&given[0])?),
    }),
];

type Test = fn(&Machine, &rune::Value) -> Outcome<bool>;

const TESTS: &[(&str, Test)] = &[
    ("is_true", |machine, value| Ok(machine.value_of(value)?.is_true())),
    ("has_target", |machine, name| Ok(machine.has_target(&machine.text_of(name)?))),
    ("has_function", |machine, name| {
        Ok(machine.resolver().function(&machine.key_of(name)?).is_some())
    }),
];

const EFFECTS: &[(&str, EffectKind)] = &[
    ("speech", EffectKind::Speech),
    ("more_speech", EffectKind::MoreSpeech),
    ("end_together", EffectKind::EndTogether),
    ("space", EffectKind::SpaceAfterName),
    ("sakura", EffectKind::Markup),
    ("fetch_properties", EffectKind::FetchProperties),
    ("command", EffectKind::Command),
    ("call", EffectKind::Call),
    ("jump", EffectKind::Jump),
    ("after", EffectKind::After),
    ("enqueue", EffectKind::Enqueue),
    ("cancel", EffectKind::Cancel),
    ("choice", EffectKind::Choice),
    ("named", EffectKind::Named),
    ("lazy", EffectKind::Lazy),
    ("filter", EffectKind::Filter),
    ("reference", EffectKind::Reference),
    ("text", EffectKind::Text),
    ("newline", EffectKind::Newline),
    ("click", EffectKind::Click),
    ("clear", EffectKind::Clear),
    ("wait", EffectKind::Wait),
    ("pace", EffectKind::Pace),
    ("go", EffectKind::Story(StoryEffect::Go)),
    ("visit", EffectKind::Story(StoryEffect::Visit)),
    ("back", EffectKind::Story(StoryEffect::Back)),
    ("enter", EffectKind::Story(StoryEffect::Enter)),
    ("leave", EffectKind::Story(StoryEffect::Leave)),
    ("load", EffectKind::Story(StoryEffect::Load)),
    ("finish", EffectKind::Story(StoryEffect::Finish)),
    ("ask", EffectKind::Story(StoryEffect::Ask)),
];

pub(super) fn register(module: &mut Module) -> Result<(), ContextError> {
    module.ty::<TalkHandle>()?;
    module.ty::<Sequence>()?;
    module.associated_function(&Protocol::INTO_ITER, |sequence: Sequence| sequence)?;
    module.associated_function(&Protocol::NEXT, Sequence::next)?;
    let at = |machine: &Machine, given: &[rune::Value]| {
        machine.begin_line(given.get(1)?.as_integer().ok()?);
        // A loop that allocates nothing has no other occasion to look at the clock.
        guard::spend(1);
        given.first().cloned().filter(|_| guard::exhausted().is_none())
    };
    module.raw_function("at", raw(at)).build_associated::<TalkHandle>()?;

    let step = move |machine: &Machine, given: &[rune::Value]| {
        at(machine, given).filter(|_| machine.observe_statement())
    };
    module.raw_function("step", raw(step)).build_associated::<TalkHandle>()?;

    let point = |machine: &Machine, given: &[rune::Value]| {
        machine.pass_point(given.get(1)?.as_integer().ok()?);
        given.first().cloned()
    };
    module.raw_function("point", raw(point)).build_associated::<TalkHandle>()?;

    let nothing = || Ok(to_rune(&Value::Null)?);
    for &(name, least, method) in METHODS {
        add(module, name, least, method, nothing)?;
    }
    for &(name, kind) in EFFECTS {
        add(module, name, 0, move |_, given| Effect::value(kind, given), nothing)?;
    }
    for (operator, _, name) in Operator::ALL {
        let apply = move |machine: &Machine, given: &[rune::Value]| {
            let (left, right) = (machine.value_of(&given[0])?, machine.value_of(&given[1])?);
            let apply = operators::of(machine.runtime.rules().arithmetic);
            let result = apply(operator, &left, &right)?;
            Ok(to_rune(&if result.depth() > 0 { machine.within_limits(result)? } else { result })?)
        };
        add(module, name, 2, apply, || Ok(false.into()))?;
    }
    for &(name, test) in TESTS {
        let test = move |machine: &Machine, given: &[_]| Ok(test(machine, &given[0])?.into());
        add(module, name, 1, test, || Ok(false.into()))?;
    }
    let between: Native =
        |machine, given| range(machine.number_of(&given[0])?, machine.number_of(&given[1])?);
    let items: Native = |machine, given| {
        let list = collections::items(&machine.value_of(&given[0])?)?;
        Ok(rune::Value::new(Sequence { places: 0..=list.len() as i64 - 1, list: Some(list) })?)
    };
    add(module, "items", 1, items, || range(1, 0))?;
    add(module, "range", 2, between, || range(1, 0))
}

/// `skipped` gives the result in an element that has failed.
pub(super) fn add(
    module: &mut Module,
    name: &'static str,
    least: usize,
    method: impl Fn(&Machine, &[rune::Value]) -> Outcome<rune::Value> + Send + Sync + 'static,
    skipped: fn() -> Outcome<rune::Value>,
) -> Result<(), ContextError> {
    let tolerant = move |machine: &Machine, given: &[rune::Value]| {
        let given = given.get(1..).filter(|given| given.len() >= least)?;
        machine.skip(name).or_else(|| machine.try_element(|| method(machine, given), skipped))
    };
    module.raw_function(name, raw(tolerant)).build_associated::<TalkHandle>()?;
    Ok(())
}

fn or_text(value: Option<Value>, given: &[rune::Value]) -> Outcome<rune::Value> {
    value.map_or_else(|| Ok(given[1].clone()), |value| Ok(to_rune(&value)?))
}

fn range(first: i64, last: i64) -> Outcome<rune::Value> {
    Ok(rune::Value::new(Sequence { places: first..=last, list: None })?)
}

fn read(
    machine: &Machine,
    given: &[rune::Value],
    variable: fn(&Machine, &str) -> Option<Value>,
    default: Option<i64>,
) -> Outcome<rune::Value> {
    // Generated code spells the name as its key.
    let name = given[0].borrow_string_ref()?;
    let value = || variable(machine, &name).or(default.map(Value::Int));
    let read = || Ok(value().ok_or_else(|| machine.unset_variable(&name))?);
    Ok(to_rune(&machine.read_once(&name, read)?)?)
}
