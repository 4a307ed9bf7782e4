//! A label's condition with its constants taken out.
//!
//! One draw may test thousands of conditions. Those that differ only in their constants, as nearly
//! all do, then share one compiled function, which stays in the processor's cache.

use super::expression::value_with;
use crate::Value;
use crate::syntax::Expr;

/// The parameters and the body of a Rune function, and what to pass to it after `talk`.
pub(crate) fn condition_shape(condition: &Expr) -> (String, Vec<Value>) {
    let mut constants = Vec::new();
    let test = value_with(condition, &mut |constant| {
        constants.push(constant.clone());
        format!("c{}", constants.len())
    });
    let parameters: String = (1..=constants.len()).map(|number| format!(", c{number}")).collect();
    (format!("(talk{parameters}) {{ talk.is_true({test}) }}"), constants)
}
