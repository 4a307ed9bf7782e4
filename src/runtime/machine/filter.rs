//! Filters on the attributes of labels.

use std::collections::BTreeSet;

use crate::runtime::operators;
use crate::syntax::Operator;
use crate::{Value, name};

#[derive(Clone)]
pub(super) struct Filter {
    pub attribute: String,
    pub comparison: Operator,
    pub value: Value,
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
pub(super) fn describe(filters: &[Filter]) -> String {
    let describe = |Filter { attribute, comparison, value }: &Filter| {
        let value = comparable(&value.to_string()).to_string();
        format!("&{attribute}{}{value:?}", comparison.sign())
    };
    filters.iter().map(describe).collect::<BTreeSet<_>>().into_iter().collect()
}
