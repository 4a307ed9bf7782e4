//! A label's condition with its constants taken out.
//!
//! One draw may test thousands of conditions. Those that differ only in their constants, as nearly
//! all do, then share one compiled function, which stays in the processor's cache.

use super::expression::{Constant, value_with};
use crate::Value;
use crate::syntax::{Expr, ExprKind};

/// The parameters and the body of a Rune function, and what to pass to it after `talk`.
pub(crate) fn condition_shape(condition: &Expr) -> (String, Vec<Value>) {
    let mut constants = Vec::new();
    let test = test(condition, &mut |constant| {
        constants.push(constant.clone());
        format!("c{}", constants.len())
    });
    let parameters: String = (1..=constants.len()).map(|number| format!(", c{number}")).collect();
    (format!("(talk{parameters}) {{ {test} }}"), constants)
}

/// A Rune `bool`. Only Pasta has conditions, and its comparisons give one without further ado.
fn test(expr: &Expr, constant: Constant<'_>) -> String {
    match &expr.kind {
        ExprKind::And(left, right) => {
            format!("({} && {})", test(left, constant), test(right, constant))
        }
        ExprKind::Or(left, right) => {
            format!("({} || {})", test(left, constant), test(right, constant))
        }
        ExprKind::Binary(operator, ..) if operator.compares() => value_with(expr, constant),
        _ => format!("talk.is_true({})", value_with(expr, constant)),
    }
}
