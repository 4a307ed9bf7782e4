//! Reading and changing the items of lists and maps. A change gives a new value, so one that fails
//! half-way leaves every variable as it was.

use crate::diagnostic::{Problem, running, values as problems};
use crate::{List, Map, Value};

/// Where an index points, counting from the end if it is negative. Nothing if that is outside.
fn place(list: &List, index: &Value) -> Result<Option<usize>, Problem> {
    let whole = index.to_int().ok_or_else(|| running::not_a_number(index.quoted()))?;
    let from_start = if whole < 0 { whole.saturating_add(list.len() as i64) } else { whole };
    Ok(usize::try_from(from_start).ok().filter(|at| *at < list.len()))
}

pub(super) fn text(value: &Value) -> Result<String, Problem> {
    match value {
        Value::List(_) | Value::Map(_) => Err(problems::not_text(value.quoted())),
        _ => Ok(value.to_string()),
    }
}

/// What is missing reads as null.
pub(super) fn item(container: &Value, index: &Value) -> Result<Value, Problem> {
    let found = match container {
        Value::List(list) => place(list, index)?.and_then(|at| list.get(at)),
        Value::Map(map) => map.get(&text(index)?),
        Value::Null => None,
        _ => return Err(problems::not_a_collection(container.quoted())),
    };
    Ok(found.cloned().unwrap_or_default())
}

/// The container after `change` has replaced the item that the path leads to, or removed it by
/// giving nothing. Null on the way becomes a map.
pub(super) fn changed(
    container: Value,
    path: &[Value],
    change: impl FnOnce(Value) -> Result<Option<Value>, Problem>,
) -> Result<Option<Value>, Problem> {
    let Some((index, rest)) = path.split_first() else { return change(container) };
    let old = item(&container, index)?;
    let is_missing = old == Value::Null;
    let new = changed(old, rest, change)?;
    Ok(match (container, new) {
        (Value::Null, None) => None,
        (container, None) if is_missing && !rest.is_empty() => Some(container),
        (Value::List(mut list), new) => {
            match (place(&list, index)?, new) {
                (Some(at), Some(new)) => list.set(at, new),
                (Some(at), None) => list.remove(at),
                (None, Some(_)) => return Err(problems::index_out_of_range(index, list.len())),
                (None, None) => {}
            }
            Some(Value::List(list))
        }
        (container, new) => {
            let mut map = if let Value::Map(map) = container { map } else { Map::default() };
            match new {
                Some(new) => map.insert(&text(index)?, new),
                None => map.remove(&text(index)?),
            }
            Some(Value::Map(map))
        }
    })
}

/// A list's items or a map's keys.
pub(super) fn items(container: &Value) -> Result<List, Problem> {
    match container {
        Value::List(list) => Ok(list.clone()),
        Value::Map(map) => Ok(map.iter().map(|(key, _)| key.into()).collect()),
        Value::Null => Ok(List::default()),
        _ => Err(problems::not_a_collection(container.quoted())),
    }
}
