//! Between Rune's values and Pasta's.

use rune::TypeHash;
use rune::runtime::{Object, RuntimeError};
use serde_json::Value as Json;

use super::guard;
use crate::Value;
use crate::diagnostic::{Problem, running as problems};

const DEEPEST_DATA: usize = 64;

pub(crate) fn is<T: TypeHash>(value: &rune::Value) -> bool {
    value.type_hash() == T::HASH
}

pub(crate) fn to_rune(value: &Value) -> Result<rune::Value, RuntimeError> {
    match value {
        Value::Null => rune::to_value(()),
        Value::Bool(value) => Ok((*value).into()),
        Value::Int(value) => Ok((*value).into()),
        Value::Float(value) => Ok((*value).into()),
        Value::Text(text) => rune::to_value(text.as_str()),
    }
}

/// Nothing for a list, a token or any other value that is not one of Pasta's own.
pub(crate) fn scalar(value: &rune::Value) -> Option<Value> {
    if is::<rune::alloc::String>(value) {
        Some((*value.borrow_string_ref().ok()?).into())
    } else if is::<i64>(value) || is::<u64>(value) {
        value.as_integer::<i64>().ok().map(Value::Int)
    } else if is::<bool>(value) {
        value.as_bool().ok().map(Value::Bool)
    } else if is::<f64>(value) {
        value.as_float().ok().filter(|number| number.is_finite()).map(Value::Float)
    } else if is::<char>(value) {
        value.as_char().ok().map(|c| c.to_string().into())
    } else {
        value.into_unit().ok().map(|()| Value::Null)
    }
}

/// An element of a list or a tuple.
pub(crate) fn element(list: &rune::Value, index: usize) -> Option<rune::Value> {
    match list.borrow_ref::<rune::runtime::Vec>() {
        Ok(list) => list.get(index).cloned(),
        Err(_) => list.borrow_tuple_ref().ok()?.get(index).cloned(),
    }
}

pub(crate) fn is_list(value: &rune::Value) -> bool {
    is::<rune::runtime::Vec>(value) || value.borrow_tuple_ref().is_ok_and(|tuple| !tuple.is_empty())
}

pub(crate) fn elements(list: &rune::Value) -> impl Iterator<Item = rune::Value> {
    (0..).map_while(|index| element(list, index))
}

pub(crate) fn unusable(value: &rune::Value) -> Problem {
    if is::<f64>(value) || is::<u64>(value) {
        problems::overflow()
    } else {
        problems::not_a_value(value.type_info())
    }
}

pub(crate) fn to_json(value: &rune::Value) -> Result<Json, Problem> {
    json_within(value, DEEPEST_DATA)
}

fn json_within(value: &rune::Value, depth: usize) -> Result<Json, Problem> {
    guard::spend(1);
    let inside =
        |inner: &rune::Value| match depth.checked_sub(1).filter(|_| guard::exhausted().is_none()) {
            Some(depth) => json_within(inner, depth),
            None => Err(problems::stack_limit()),
        };
    if let Some(scalar) = scalar(value) {
        Ok(serde_json::to_value(scalar).unwrap_or_default())
    } else if is_list(value) {
        elements(value).map(|element| inside(&element)).collect()
    } else {
        let object = value.borrow_ref::<Object>().map_err(|_| unusable(value))?;
        object.iter().map(|(key, field)| Ok((key.as_str(), inside(field)?))).collect()
    }
}
