//! Each language's operators, which unlike Rune's mix whole numbers, fractions and text.

use std::cmp::Ordering;

use unicode_normalization::UnicodeNormalization as _;

use crate::diagnostic::{Problem, running as problems, story};
use crate::syntax::{Arithmetic, Operator};
use crate::{List, Value};

pub(super) fn of(arithmetic: Arithmetic) -> fn(Operator, &Value, &Value) -> Result<Value, Problem> {
    match arithmetic {
        Arithmetic::Coercing => apply,
        Arithmetic::Strict => strict,
        Arithmetic::Wrapping => wrapping,
    }
}

/// Pasta's. An absent reference is empty text, which is 0 where only a number will do.
pub(crate) fn apply(operator: Operator, left: &Value, right: &Value) -> Result<Value, Problem> {
    if let Some(result) = without_numbers(operator, left, right) {
        return Ok(result);
    }
    let is_empty = |value: &Value| matches!(value, Value::Text(text) if text.is_empty());
    let is_number = |value: &Value| value.to_number().is_some();
    coercing(operator, left, right).or_else(|problem| match (left, right) {
        _ if is_empty(left) && is_number(right) => coercing(operator, &Value::Int(0), right),
        _ if is_number(left) && is_empty(right) => coercing(operator, left, &Value::Int(0)),
        _ => Err(problem),
    })
}

fn coercing(operator: Operator, left: &Value, right: &Value) -> Result<Value, Problem> {
    let wrong_type = || problems::wrong_type(operator.sign(), left.quoted(), right.quoted());
    let (is_text, both_text) = match (left, right) {
        (Value::Text(_), Value::Text(_)) => (true, true),
        (Value::Text(_), _) | (_, Value::Text(_)) => (true, false),
        _ => (false, false),
    };
    // Two texts are joined and told apart as text, even if both spell numbers.
    let keeps_text =
        both_text && matches!(operator, Operator::Add | Operator::Equal | Operator::NotEqual);
    let numbers = if keeps_text { None } else { left.to_number().zip(right.to_number()) };
    let long_order =
        (numbers.is_none() && !keeps_text).then(|| order_of_long(left, right)).flatten();
    let order = || match (&numbers, left, right) {
        (Some((Value::Int(first), Value::Int(second))), ..) => Some(first.cmp(second)),
        (Some((first, second)), ..) => printed(first).partial_cmp(&printed(second)),
        _ if long_order.is_some() => long_order,
        (None, Value::Text(first), Value::Text(second)) => Some(first.nfc().cmp(second.nfc())),
        _ => None,
    };
    let ordered = |holds: fn(Ordering) -> bool| {
        order().map(|order| Value::Bool(holds(order))).ok_or_else(wrong_type)
    };
    let is_equal = || order().map_or(left == right, Ordering::is_eq);
    match operator {
        Operator::Equal => Ok(is_equal().into()),
        Operator::NotEqual => Ok((!is_equal()).into()),
        Operator::Less => ordered(Ordering::is_lt),
        Operator::AtMost => ordered(Ordering::is_le),
        Operator::Greater => ordered(Ordering::is_gt),
        Operator::AtLeast => ordered(Ordering::is_ge),
        _ => match &numbers {
            Some((first, second)) if cancel_out(operator, first, second) => Ok(Value::Float(0.0)),
            Some((first, second)) => arithmetic(operator, first, second),
            None if long_order.is_some() => Err(problems::overflow()),
            None if operator == Operator::Add && is_text => Ok(format!("{left}{right}").into()),
            None => Err(wrong_type()),
        },
    }
}

/// Joining, and what operators do to lists and maps.
fn without_numbers(operator: Operator, left: &Value, right: &Value) -> Option<Value> {
    let changed = |list: &List, change: &dyn Fn(&mut List)| {
        let mut list = list.clone();
        change(&mut list);
        Value::List(list)
    };
    let verdict = |is_equal: bool| Value::Bool(is_equal == (operator == Operator::Equal));
    Some(match (operator, left, right) {
        (Operator::Join, ..) => format!("{left}{right}").into(),
        (Operator::Add, Value::List(list), Value::List(more)) => {
            changed(list, &|list| more.iter().for_each(|item| list.push(item.clone())))
        }
        // `＋＝` starts an unset variable from 0.
        (Operator::Add, Value::Int(0), Value::List(_)) => right.clone(),
        (Operator::Add, Value::List(list), item) => changed(list, &|list| list.push(item.clone())),
        (Operator::Subtract, Value::List(list), item) => {
            let first = list.iter().position(|it| equal(it, item));
            changed(list, &|list| first.into_iter().for_each(|at| list.remove(at)))
        }
        (Operator::Equal | Operator::NotEqual, Value::List(first), Value::List(second)) => verdict(
            first.len() == second.len()
                && first.iter().zip(second.iter()).all(|(a, b)| equal(a, b)),
        ),
        (Operator::Equal | Operator::NotEqual, Value::Map(first), Value::Map(second)) => {
            let has = |(key, a)| second.get(key).is_some_and(|b| equal(a, b));
            verdict(first.len() == second.len() && first.iter().all(has))
        }
        _ => return None,
    })
}

/// As `＝＝` has it.
pub(super) fn equal(left: &Value, right: &Value) -> bool {
    apply(Operator::Equal, left, right).is_ok_and(|holds| holds.is_true())
}

fn printed(number: &Value) -> f64 {
    number.clone().rounded().to_float().unwrap_or_default()
}

/// Fractions that compare as equal differ by 0, not by what binary has left over.
fn cancel_out(operator: Operator, left: &Value, right: &Value) -> bool {
    (matches!(left, Value::Float(_)) || matches!(right, Value::Float(_)))
        && match operator {
            Operator::Subtract => printed(left) == printed(right),
            Operator::Add => printed(left) == -printed(right),
            _ => false,
        }
}

/// The order of two numbers, if at least one is text with too many digits for 64 bits.
fn order_of_long(left: &Value, right: &Value) -> Option<Ordering> {
    let against = |(is_negative, digits): (bool, String), other: &Value| {
        let order = match other.to_number()? {
            Value::Float(other) => {
                digits.parse::<f64>().ok()?.total_cmp(&if is_negative { -other } else { other })
            }
            _ => Ordering::Greater,
        };
        Some(if is_negative { order.reverse() } else { order })
    };
    match (left.to_long_digits(), right.to_long_digits()) {
        (Some((is_negative, first)), Some((other_is_negative, second))) => {
            let size = (first.len(), first).cmp(&(second.len(), second));
            let order = if is_negative { size.reverse() } else { size };
            Some(other_is_negative.cmp(&is_negative).then(order))
        }
        (Some(first), None) => against(first, right),
        (None, Some(second)) => against(second, left).map(Ordering::reverse),
        (None, None) => None,
    }
}

fn arithmetic(operator: Operator, left: &Value, right: &Value) -> Result<Value, Problem> {
    let (first, second) =
        (left.to_float().unwrap_or_default(), right.to_float().unwrap_or_default());
    if second == 0.0 && matches!(operator, Operator::Divide | Operator::Remainder) {
        return Err(problems::division_by_zero());
    }
    if let (Value::Int(first), Value::Int(second)) = (left, right)
        && (operator != Operator::Divide || first.wrapping_rem(*second) == 0)
    {
        let whole = match operator {
            Operator::Add => first.checked_add(*second),
            Operator::Subtract => first.checked_sub(*second),
            Operator::Multiply => first.checked_mul(*second),
            Operator::Divide => first.checked_div(*second),
            _ => Some(first.wrapping_rem(*second)),
        };
        return whole.map(Value::Int).ok_or_else(problems::overflow);
    }
    let result = match operator {
        Operator::Add => first + second,
        Operator::Subtract => first - second,
        Operator::Multiply => first * second,
        Operator::Divide => first / second,
        _ => first % second,
    };
    if result.is_finite() { Ok(Value::Float(result)) } else { Err(problems::overflow()) }
}

fn mismatch(operator: Operator, left: &Value, right: &Value) -> Problem {
    story::mismatched_types(operator.sign(), left.quoted(), right.quoted())
}

fn strict(operator: Operator, left: &Value, right: &Value) -> Result<Value, Problem> {
    use Operator::*;
    let is_text = |value| matches!(value, &Value::Text(_));
    let are_numbers = left.is_number() && right.is_number();
    match operator {
        Add if is_text(left) || is_text(right) => {
            Ok((left.to_exact_string() + &right.to_exact_string()).into())
        }
        Equal | NotEqual if !are_numbers => Ok(((left == right) == (operator == Equal)).into()),
        Less | AtMost | Greater | AtLeast if is_text(left) && is_text(right) => {
            let order = left.to_string().cmp(&right.to_string()) as i64;
            apply(operator, &order.into(), &0.into())
        }
        _ if !are_numbers => Err(mismatch(operator, left, right)),
        Divide | Remainder if !right.is_true() => Err(story::zero_divisor()),
        Add | Subtract | Multiply | Divide | Remainder => {
            // KNF has one kind of number: it loses digits rather than overflow, and 3.0 is 3.
            let float = |value: &Value| Value::Float(value.to_float().unwrap_or_default());
            let result = arithmetic(operator, left, right)
                .or_else(|_| arithmetic(operator, &float(left), &float(right)))?;
            let whole = result.to_int().filter(|whole| Some(*whole as f64) == result.to_float());
            Ok(whole.map_or(result, Value::Int))
        }
        _ if matches!(left, Value::Float(_)) || matches!(right, Value::Float(_)) => {
            let order =
                left.to_float().partial_cmp(&right.to_float()).map_or(0, |order| order as i64);
            apply(operator, &order.into(), &0.into())
        }
        _ => apply(operator, left, right),
    }
}

fn wrapping(operator: Operator, left: &Value, right: &Value) -> Result<Value, Problem> {
    let whole = |value: &Value| match value {
        Value::Bool(holds) => Some(i32::from(*holds)),
        _ => value.to_int().map(|number| number as i32),
    };
    let (first, second) =
        whole(left).zip(whole(right)).ok_or_else(|| mismatch(operator, left, right))?;
    Ok(Value::from(match operator {
        Operator::Divide | Operator::Remainder if second == 0 => {
            return Err(story::zero_divisor());
        }
        Operator::Add => first.wrapping_add(second),
        Operator::Subtract => first.wrapping_sub(second),
        Operator::Multiply => first.wrapping_mul(second),
        Operator::Divide => first.wrapping_div(second),
        Operator::Remainder => first.wrapping_rem(second),
        Operator::Join => return Err(mismatch(operator, left, right)),
        Operator::Less => (first < second).into(),
        Operator::AtMost => (first <= second).into(),
        Operator::Greater => (first > second).into(),
        Operator::AtLeast => (first >= second).into(),
        Operator::Equal => (first == second).into(),
        Operator::NotEqual => (first != second).into(),
    }))
}
