//! The operators of each language. Only Pasta takes text for a number, and rounds fractions.

use super::Runtime;
use super::operators::{self, arithmetic};
use crate::Value;
use crate::diagnostic::{Problem, story as problems};
use crate::syntax::{Arithmetic, Operator, Rules};

impl Runtime {
    pub(crate) fn rules(&self) -> &'static Rules {
        self.story().map_or(&Rules::PASTA, |story| story.dialect.rules())
    }

    pub(crate) fn apply(
        &self,
        operator: Operator,
        left: &Value,
        right: &Value,
    ) -> Result<Value, Problem> {
        match self.rules().arithmetic {
            Arithmetic::Coercing => operators::apply(operator, left, right),
            Arithmetic::Strict => strict(operator, left, right),
            Arithmetic::Wrapping => wrapping(operator, left, right),
        }
    }
}

fn mismatch(operator: Operator, left: &Value, right: &Value) -> Problem {
    problems::mismatched_types(operator.sign(), left.quoted(), right.quoted())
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
            operators::apply(operator, &order.into(), &0.into())
        }
        _ if !are_numbers => Err(mismatch(operator, left, right)),
        Divide | Remainder if !right.is_true() => Err(problems::zero_divisor()),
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
            operators::apply(operator, &order.into(), &0.into())
        }
        _ => operators::apply(operator, left, right),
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
            return Err(problems::zero_divisor());
        }
        Operator::Add => first.wrapping_add(second),
        Operator::Subtract => first.wrapping_sub(second),
        Operator::Multiply => first.wrapping_mul(second),
        Operator::Divide => first.wrapping_div(second),
        Operator::Remainder => first.wrapping_rem(second),
        Operator::Less => (first < second).into(),
        Operator::AtMost => (first <= second).into(),
        Operator::Greater => (first > second).into(),
        Operator::AtLeast => (first >= second).into(),
        Operator::Equal => (first == second).into(),
        Operator::NotEqual => (first != second).into(),
    }))
}
