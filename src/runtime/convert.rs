//! Between Rune's values and Pasta's.

use rune::runtime::{Object, RuntimeError};
use rune::{Any, TypeHash};
use serde_json::Value as Json;

use super::guard::{self, Held};
use crate::diagnostic::{Problem, running as problems};
use crate::{Map, Value};

const MAX_DATA_DEPTH: usize = 64;

/// A list or a map of Pasta's. A plain Rune list is something to say instead.
#[derive(Any)]
#[rune(item = ::pasta, name = Collection)]
pub(crate) struct Collection {
    value: Value,
    _held: Held,
}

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
        Value::List(_) | Value::Map(_) => {
            rune::to_value(Collection { value: value.clone(), _held: Held::default() })
        }
    }
}

/// For a value that no variable holds, which therefore counts against the talk's memory.
pub(crate) fn fresh(value: Value) -> Result<rune::Value, RuntimeError> {
    match value.depth() {
        0 => to_rune(&value),
        _ => rune::to_value(Collection { _held: Held::of([&value]), value }),
    }
}

/// For an author's Rune code: a list becomes a `Vec`, and a map an `Object`.
pub(crate) fn to_plain_rune(value: &Value) -> Result<rune::Value, RuntimeError> {
    match value {
        Value::List(list) => {
            let mut items = rune::runtime::Vec::with_capacity(list.len())?;
            for item in list.iter() {
                items.push(to_plain_rune(item)?)?;
            }
            rune::to_value(items)
        }
        Value::Map(map) => {
            let mut object = Object::new();
            for (key, item) in map.iter() {
                object.insert(key.try_into()?, to_plain_rune(item)?)?;
            }
            rune::to_value(object)
        }
        _ => to_rune(value),
    }
}

/// Rune's lists and objects as Pasta's. An object keeps no order, so its keys are sorted.
pub(crate) fn from_plain_rune(value: &rune::Value) -> Result<Value, Problem> {
    fn from_json(json: Json) -> Value {
        match json {
            Json::Array(items) => Value::List(items.into_iter().map(from_json).collect()),
            Json::Object(fields) => {
                fields.into_iter().map(|(key, it)| (key, from_json(it))).collect::<Map>().into()
            }
            scalar => serde_json::from_value(scalar).unwrap_or_default(),
        }
    }
    to_json(value).map(from_json)
}

/// Nothing for a Rune list, a token or any other value that is not one of Pasta's own.
pub(crate) fn own(value: &rune::Value) -> Option<Value> {
    if is::<rune::alloc::String>(value) {
        Some((*value.borrow_string_ref().ok()?).into())
    } else if is::<i64>(value) || is::<u64>(value) {
        value.as_integer::<i64>().ok().map(Value::Int)
    } else if is::<bool>(value) {
        value.as_bool().ok().map(Value::Bool)
    } else if is::<f64>(value) {
        value.as_float().ok().filter(|number| number.is_finite()).map(Value::Float)
    } else if is::<Collection>(value) {
        Some(value.borrow_ref::<Collection>().ok()?.value.clone())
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
    json_within(value, MAX_DATA_DEPTH)
}

fn json_within(value: &rune::Value, depth: usize) -> Result<Json, Problem> {
    guard::spend(1);
    let inside =
        |inner: &rune::Value| match depth.checked_sub(1).filter(|_| guard::exhausted().is_none()) {
            Some(depth) => json_within(inner, depth),
            None => Err(problems::stack_limit()),
        };
    if let Some(own) = own(value) {
        guard::spend(own.bytes() / size_of::<Value>());
        Ok(serde_json::to_value(own).unwrap_or_default())
    } else if is_list(value) {
        elements(value).map(|element| inside(&element)).collect()
    } else {
        let object = value.borrow_ref::<Object>().map_err(|_| unusable(value))?;
        object.iter().map(|(key, field)| Ok((key.as_str(), inside(field)?))).collect()
    }
}
