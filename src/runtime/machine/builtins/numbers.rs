//! Built-ins of numbers.

use super::Body::Pure;
use super::{Builtin, Call};
use crate::Value;
use crate::diagnostic::running as problems;
use crate::runtime::machine::Outcome;
use crate::runtime::operators;
use crate::syntax::Operator;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["整数", "int"],
        parameters: &["x"],
        help: ["The number without its fraction.", "小数点以下を切り捨てます。"],
        body: Pure(|call| match number(&call.values[0])?.rounded() {
            Value::Float(x) => {
                Ok(Value::Float(x.trunc()).to_int().ok_or_else(problems::overflow)?.into())
            }
            whole => Ok(whole),
        }),
    },
    Builtin {
        names: &["四捨五入", "round"],
        parameters: &["x", "digits?"],
        help: [
            "Rounds to so many decimals, halves away from zero.",
            "小数点以下を、指定した桁数に四捨五入します。",
        ],
        body: Pure(|call| {
            let digits = if call.has(1) { call.whole(1)? } else { 0 };
            Ok(round(&number(&call.values[0])?, digits).ok_or_else(problems::overflow)?)
        }),
    },
    Builtin {
        names: &["絶対値", "abs"],
        parameters: &["x"],
        help: ["The number without its sign.", "符号を取り除いた数です。"],
        body: Pure(|call| match number(&call.values[0])? {
            x if x.to_float() < Some(0.0) => {
                Ok(operators::apply(Operator::Subtract, &0.into(), &x)?)
            }
            x => Ok(x),
        }),
    },
    Builtin {
        names: &["最小", "min"],
        parameters: &["…"],
        help: [
            "The least of the numbers, or of one list.",
            "いちばん小さい数です。リストも渡せます。",
        ],
        body: Pure(|call| extreme(call, Operator::Less)),
    },
    Builtin {
        names: &["最大", "max"],
        parameters: &["…"],
        help: [
            "The greatest of the numbers, or of one list.",
            "いちばん大きい数です。リストも渡せます。",
        ],
        body: Pure(|call| extreme(call, Operator::Greater)),
    },
    Builtin {
        names: &["桁", "pad"],
        parameters: &["n", "width"],
        help: [
            "The number with zeros before it, up to this width.",
            "指定した幅になるまで、数の前に０を付けます。",
        ],
        body: Pure(|call| {
            let (printed, width) = (number(&call.values[0])?.to_string(), call.count(1)?);
            call.reserve(width)?;
            let (sign, digits) = printed.split_at(usize::from(printed.starts_with('-')));
            Ok([sign, &"0".repeat(width.saturating_sub(printed.len())), digits].concat().into())
        }),
    },
];

fn number(value: &Value) -> Outcome<Value> {
    Ok(value.to_number().ok_or_else(|| problems::not_a_number(value.quoted()))?)
}

/// Null for an empty list.
fn extreme(call: &Call<'_>, beats: Operator) -> Outcome<Value> {
    let list = match &call.values[..] {
        [Value::List(_)] => call.list(0)?,
        several => several.iter().cloned().collect(),
    };
    let mut best = Value::Null;
    for item in list.iter().map(number) {
        let item = item?;
        if best == Value::Null || operators::apply(beats, &item, &best)?.is_true() {
            best = item;
        }
    }
    Ok(best)
}

/// By the printed decimals: in binary, 1.005 is a little less than it looks.
fn round(x: &Value, decimals: i64) -> Option<Value> {
    let printed = x.to_string();
    let (sign, unsigned) = printed.split_at(usize::from(printed.starts_with('-')));
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    let Ok(kept) = usize::try_from((whole.len() as i64).saturating_add(decimals)) else {
        return Some(Value::Int(0));
    };
    let Some(next) = digits.as_bytes().get(kept) else { return Some(x.clone()) };
    let units = format!("0{}", &digits[..kept]).parse::<u128>().ok()? + u128::from(*next >= b'5');
    match usize::try_from(-decimals) {
        Ok(zeros) => format!("{sign}{units}{}", "0".repeat(zeros)).parse().ok().map(Value::Int),
        Err(_) => format!("{sign}{units}e-{decimals}").parse().ok().map(Value::Float),
    }
}
