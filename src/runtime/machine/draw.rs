//! Draws one of a target's labels, past their filters and conditions.

use std::cell::OnceCell;
use std::rc::Rc;

use super::filter::{Filter, describe, passes};
use super::output::Tags;
use super::stack::Place;
use super::{Machine, Outcome};
use crate::dictionary::{LabelId, Scope, WordValue};
use crate::runtime::deck::{Card, DeckKey};
use crate::runtime::guard;
use crate::{Arguments, Value};

/// Between the exact names that share one deck.
pub(super) const NAME_SEPARATOR: &str = "|";

/// What the candidates of one call or event are judged by.
pub(crate) struct Draw<'a> {
    machine: &'a Machine,
    filters: &'a [Filter],
    /// Keeps labels of the deck out, without a deck of their own for the rest.
    among: Option<&'a dyn Fn(LabelId) -> bool>,
    arguments: &'a Arguments,
    /// As in [`Place`].
    is_called: bool,
    /// Shared by the conditions, once one has to run.
    positional: OnceCell<Rc<[Value]>>,
}

impl<'a> Draw<'a> {
    pub(super) fn new(machine: &'a Machine, arguments: &'a Arguments, is_called: bool) -> Self {
        Self {
            machine,
            filters: &[],
            among: None,
            arguments,
            is_called,
            positional: OnceCell::new(),
        }
    }

    pub(super) fn filtered(self, filters: &'a [Filter]) -> Self {
        Self { filters, ..self }
    }

    pub(super) fn among(self, is_wanted: &'a dyn Fn(LabelId) -> bool) -> Self {
        Self { among: Some(is_wanted), ..self }
    }

    /// One of the labels that start with the target, or that have exactly its name.
    pub(super) fn deal(
        &self,
        scope: Option<LabelId>,
        target: &str,
        is_exact: bool,
    ) -> Outcome<Option<LabelId>> {
        let (runtime, filters) = (&self.machine.runtime, self.filters);
        let key = DeckKey {
            deals_words: false,
            scope: scope.map_or(Scope::Global, Scope::Label),
            target: target.to_owned(),
            is_exact,
            filters: describe(filters),
        };
        let deck = runtime.decks.borrow_mut().deck(key, &runtime.dictionary, || {
            let labels = self.members(scope, target, is_exact);
            if let Some(observer) = &runtime.world.observer {
                observer.new_deck(self.machine, &labels, self.arguments);
            }
            labels.into_iter().map(Card::Label).collect()
        });
        let allows = |card| match card {
            Card::Label(label) => self.admits(label),
            Card::Word(..) => Ok(false),
        };
        let card = self.machine.without_suspending(|| {
            deck.reweigh(|label| self.weight(label))?;
            deck.deal(|end| runtime.world.random_below(end), allows)
        });
        Ok(match card? {
            Some(Card::Label(label)) => Some(label),
            _ => None,
        })
    }

    /// A weight that fails is reported, and its label sits out.
    fn weight(&self, label: LabelId) -> Outcome<u32> {
        let Self { machine, is_called, .. } = *self;
        let Some(value @ WordValue::Computed { run, .. }) =
            machine.runtime.dictionary[label].computed_weight()
        else {
            return Ok(0);
        };
        let arguments = self.arguments.positional.as_slice().into();
        machine.stack.at(Place { label: Some(label), arguments, is_called, at: run.at }, || {
            let weight =
                machine.capture(Tags::Kept, || machine.say_value(value)).and_then(|text| {
                    let cards = Value::from(&*text).to_float();
                    Ok(cards.ok_or_else(|| crate::diagnostic::syntax::bad_weight(&text))?.round()
                        as u32)
                });
            weight.or_else(|fault| machine.recover(fault).map(|()| 0))
        })
    }

    /// The labels of the deck: those that no filter is sure to keep out.
    pub(super) fn members(
        &self,
        scope: Option<LabelId>,
        target: &str,
        is_exact: bool,
    ) -> Vec<LabelId> {
        let (runtime, filters) = (&self.machine.runtime, self.filters);
        let mut labels = if is_exact {
            let names = target.split(NAME_SEPARATOR);
            names.flat_map(|name| runtime.dictionary.labels_named(scope, name)).copied().collect()
        } else {
            runtime.pool(scope, target)
        };
        guard::spend(labels.len() * filters.len());
        labels.retain(|label| {
            filters.iter().all(|filter| self.fixed_verdict(*label, filter) != Some(false))
        });
        labels
    }

    /// Nothing if the attribute has a value that must be computed at each draw.
    fn fixed_verdict(&self, label: LabelId, filter: &Filter) -> Option<bool> {
        let values =
            self.machine.runtime.dictionary.attribute(label, &filter.attribute).map(|value| {
                match value {
                    WordValue::Fixed(text) => Some(&**text),
                    WordValue::Computed { .. } => None,
                }
            });
        Some(passes(
            &values.collect::<Option<Vec<_>>>()?,
            filter.comparison,
            &filter.value.to_string(),
        ))
    }

    /// Whether the label takes part. A condition or an attribute that fails is reported, and its
    /// label sits out.
    pub(crate) fn admits(&self, label: LabelId) -> Outcome<bool> {
        let Self { machine, filters, is_called, .. } = *self;
        let dictionary = &machine.runtime.dictionary;
        if !machine.runtime.is_active(dictionary[label].at.file)
            || self.among.is_some_and(|is_wanted| !is_wanted(label))
        {
            return Ok(false);
        }
        let condition = dictionary[label].condition;
        if filters.is_empty() && condition.is_none() {
            return Ok(true);
        }
        // A computed attribute may change variables before the condition runs.
        if let Some(run) = condition
            && filters.iter().all(|filter| self.fixed_verdict(label, filter).is_some())
            && let Some(holds) = machine.verdict(run.code, &self.arguments.positional)
        {
            return Ok(holds);
        }
        let arguments = self.positional.get_or_init(|| self.arguments.positional.as_slice().into());
        let at = condition.map_or(dictionary[label].at, |condition| condition.at);
        let judge = || {
            for filter in
                filters.iter().filter(|filter| self.fixed_verdict(label, filter).is_none())
            {
                let text = |value| machine.capture(Tags::Kept, || machine.say_value(value));
                let values = dictionary
                    .attribute(label, &filter.attribute)
                    .map(text)
                    .collect::<Outcome<Vec<_>>>()?;
                if !passes(&values, filter.comparison, &filter.value.to_string()) {
                    return Ok(false);
                }
            }
            let Some(condition) = condition else { return Ok(true) };
            let errors = machine.errors.get();
            let holds = machine.call_code(condition)?.as_bool()?;
            Ok(holds && machine.errors.get() == errors)
        };
        machine
            .stack
            .at(Place { label: Some(label), arguments: arguments.clone(), is_called, at }, || {
                judge().or_else(|fault| machine.recover(fault).map(|()| false))
            })
    }
}
