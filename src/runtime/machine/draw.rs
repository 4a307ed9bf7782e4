//! Draws one of a target's labels, past their filters and conditions.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::frame::Place;
use super::voice::Tags;
use super::{Machine, Outcome};
use crate::dictionary::{LabelId, Scope, WordValue};
use crate::runtime::code::Input;
use crate::runtime::deck::{Card, PileKey};
use crate::runtime::{Arguments, guard, operators};
use crate::syntax::Operator;
use crate::{Value, name};

pub(super) struct Filter {
    pub attribute: String,
    pub comparison: Operator,
    pub value: Value,
}

/// The labels that one deck is made of.
#[derive(Clone, Copy)]
pub(super) struct Selection<'a> {
    pub scope: Option<LabelId>,
    pub target: &'a str,
    pub is_exact: bool,
    /// As in [`Place`].
    pub is_called: bool,
}

/// Names and attribute values compare after NFKC, and as numbers where both spell one.
pub(crate) fn comparable(text: &str) -> Value {
    Value::parse_number(text).unwrap_or_else(|| (*name::key(text)).into())
}

/// Whether an attribute with these values passes a filter.
pub(crate) fn passes(values: &[impl AsRef<str>], comparison: Operator, wanted: &str) -> bool {
    let wanted = comparable(wanted);
    let holds = |value: &_| {
        operators::apply(comparison, &comparable(AsRef::as_ref(value)), &wanted)
            .is_ok_and(|holds| holds.is_true())
    };
    match comparison {
        Operator::NotEqual => !values.is_empty() && values.iter().all(holds),
        _ => values.iter().any(holds),
    }
}

/// The same in whatever order they are written, so that they share a deck.
fn describe(filters: &[Filter]) -> String {
    let describe = |Filter { attribute, comparison, value }: &Filter| {
        let value = comparable(&value.to_string()).to_string();
        format!("&{attribute}{}{value:?}", comparison.sign())
    };
    filters.iter().map(describe).collect::<BTreeSet<_>>().into_iter().collect()
}

impl Machine {
    pub(super) fn draw(
        &self,
        selection: Selection<'_>,
        filters: &[Filter],
        arguments: &Arguments,
    ) -> Outcome<Option<LabelId>> {
        let Selection { scope, target, is_exact, is_called } = selection;
        let runtime = &self.runtime;
        let key = PileKey {
            deals_words: false,
            scope: scope.map_or(Scope::Global, Scope::Label),
            target: target.to_owned(),
            is_exact,
            filters: describe(filters),
        };
        let pile = runtime.decks.borrow_mut().pile(key, &runtime.dictionary, || {
            let labels = if is_exact {
                runtime.dictionary.labels_named(scope, target).to_vec()
            } else {
                runtime.pool(scope, target)
            };
            guard::spend(labels.len() * filters.len());
            let may_pass = |label: &LabelId| {
                filters.iter().all(|filter| self.fixed_verdict(*label, filter) != Some(false))
            };
            let labels: Vec<_> = labels.into_iter().filter(may_pass).collect();
            if let Some(observer) = &runtime.world.observer {
                observer.new_deck(self, &labels, arguments);
            }
            labels.into_iter().map(Card::Label).collect()
        });
        let mut positional = None;
        let allows = |card| match card {
            Card::Label(label)
                if filters.is_empty() && runtime.dictionary[label].condition.is_none() =>
            {
                Ok(true)
            }
            Card::Label(label) => {
                let arguments =
                    positional.get_or_insert_with(|| Rc::from(arguments.positional.as_slice()));
                self.takes_part(label, filters, arguments, is_called)
            }
            Card::Word(..) => Ok(false),
        };
        Ok(match pile.deal(|end| runtime.world.random_below(end), allows)? {
            Some(Card::Label(label)) => Some(label),
            _ => None,
        })
    }

    /// Nothing if the attribute has a value that must be computed at each draw.
    fn fixed_verdict(&self, label: LabelId, filter: &Filter) -> Option<bool> {
        let values =
            self.runtime.dictionary.attribute(label, &filter.attribute).map(|value| match value {
                WordValue::Fixed(text) => Some(&**text),
                WordValue::Computed { .. } => None,
            });
        Some(passes(
            &values.collect::<Option<Vec<_>>>()?,
            filter.comparison,
            &filter.value.to_string(),
        ))
    }

    /// Whether the label's condition holds, if it has one.
    pub(crate) fn admits(
        &self,
        label: LabelId,
        arguments: &Arguments,
        is_called: bool,
    ) -> Outcome<bool> {
        self.takes_part(label, &[], &arguments.positional.as_slice().into(), is_called)
    }

    /// A condition or an attribute that fails is reported, and its label sits out.
    fn takes_part(
        &self,
        label: LabelId,
        filters: &[Filter],
        arguments: &Rc<[Value]>,
        is_called: bool,
    ) -> Outcome<bool> {
        let dictionary = &self.runtime.dictionary;
        let condition = dictionary[label].condition;
        // A computed attribute may change variables before the condition runs.
        let memory = condition
            .filter(|_| filters.iter().all(|filter| self.fixed_verdict(label, filter).is_some()))
            .and_then(|run| self.runtime.code.conditions.memory(run.code));
        let value_of = |input: &Input| match input {
            Input::Local(name) => self.local(name.key()),
            Input::Global(name) => self.global(name.key()),
            Input::Argument(index) => arguments.get(*index).cloned(),
        };
        if let Some(holds) = memory.and_then(|memory| memory.recall(value_of)) {
            return Ok(holds);
        }
        let at = condition.map_or(dictionary[label].at, |condition| condition.at);
        let judge = || {
            for filter in
                filters.iter().filter(|filter| self.fixed_verdict(label, filter).is_none())
            {
                let text = |value| self.capture(Tags::Kept, || self.say_value(value));
                let values = dictionary
                    .attribute(label, &filter.attribute)
                    .map(text)
                    .collect::<Outcome<Vec<_>>>()?;
                if !passes(&values, filter.comparison, &filter.value.to_string()) {
                    return Ok(false);
                }
            }
            let Some(condition) = condition else { return Ok(true) };
            let errors = self.errors.get();
            let holds = self.call_code(condition)?.as_bool()?;
            if self.errors.get() > errors {
                return Ok(false);
            }
            memory.inspect(|memory| memory.keep(holds));
            Ok(holds)
        };
        self.at_place(
            Place { label: Some(label), arguments: arguments.clone(), is_called, at },
            || judge().or_else(|fault| self.recover(fault).map(|()| false)),
        )
    }
}
