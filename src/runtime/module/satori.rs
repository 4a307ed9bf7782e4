//! The methods of `talk` that a Satori dictionary's functions are made of.

use rune::{ContextError, Module};

use super::Native;
use super::pasta::done;
use super::talk::add;
use crate::runtime::machine::effect::{Effect, EffectKind};
use crate::runtime::machine::{Machine, Outcome};
use crate::satori::Context;
use crate::syntax::satori::Search;

/// With the least number of arguments that each takes. These give text, or nothing that is used.
const METHODS: &[(&str, usize, Native)] = &[
    ("say", 1, |machine, given| done(machine.speak(&given[0].borrow_string_ref()?, true))),
    ("say_line", 1, |machine, given| done(machine.speak_line(&given[0].borrow_string_ref()?))),
    ("insert", 0, |machine, given| done(machine.speak_bracket(given))),
    ("bracket", 0, |machine, given| text(machine.bracket(given, Context::Text))),
    ("operand", 0, |machine, given| text(machine.bracket(given, Context::Expression))),
    ("fragment", 0, |machine, given| text(machine.bracket(given, Context::Fragment))),
    ("join", 0, |machine, given| text(machine.joined(given))),
    ("form", 1, |_, given| Effect::value(EffectKind::Form, given)),
    ("address", 1, |machine, given| done(machine.address(&given[0].borrow_string_ref()?))),
    ("site_field", 1, |machine, given| {
        done(machine.joined(given).map(|it| machine.add_site_field(it)))
    }),
    ("offer", 1, |machine, given| done(machine.offer_choice(given))),
    ("bad_assignment", 0, |machine, _| done(machine.refuse_assignment())),
    ("store", 2, |machine, given| {
        done(machine.store(&given[0].borrow_string_ref()?, &given[1].borrow_string_ref()?))
    }),
];

type Test = fn(&Machine, &[rune::Value]) -> Outcome<bool>;

const TESTS: &[(&str, usize, Test)] = &[
    ("holds", 1, |machine, given| Ok(machine.holds_expression(&given[0].borrow_string_ref()?))),
    ("calculate", 2, |machine, given| {
        machine.store_result(&given[0].borrow_string_ref()?, &given[1].borrow_string_ref()?)
    }),
    ("go_to", 1, |machine, given| machine.go(Search::Name, &given[0].borrow_string_ref()?)),
    ("go_by_keyword", 1, |machine, given| {
        machine.go(Search::Keyword, &given[0].borrow_string_ref()?)
    }),
    ("go_by_tag", 1, |machine, given| machine.go(Search::Tag, &given[0].borrow_string_ref()?)),
    ("lists_sites", 0, |machine, _| Ok(machine.lists_sites())),
];

fn text(text: Outcome<String>) -> Outcome<rune::Value> {
    Ok(rune::to_value(text?)?)
}

pub(super) fn register(module: &mut Module) -> Result<(), ContextError> {
    for &(name, least, method) in METHODS {
        add(module, name, least, method, || text(Ok(String::new())))?;
    }
    for &(name, least, test) in TESTS {
        let test = move |machine: &Machine, given: &[_]| Ok(test(machine, given)?.into());
        add(module, name, least, test, || Ok(false.into()))?;
    }
    Ok(())
}
