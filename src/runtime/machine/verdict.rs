//! Decides a condition that only computes with variables, without starting a VM for it.
//!
//! One draw may test thousands. Anything else, and anything that would fail, is left to the
//! condition's Rune, which also reports the failure.

use std::borrow::Cow;

use super::Machine;
use crate::Value;
use crate::dictionary::{BodyKind, CodeId};
use crate::runtime::{collections, guard, operators};
use crate::syntax::{Expr, ExprKind, Operator, Variable};

/// Copying so many bytes of a variable is worth an instruction.
const BYTES_PER_STEP: usize = 1024;

impl Machine {
    pub(super) fn verdict(&self, condition: CodeId, arguments: &[Value]) -> Option<bool> {
        let BodyKind::Condition(expr) = &self.runtime.body(condition)?.kind else { return None };
        Scope { machine: self, arguments }.holds(expr).filter(|_| guard::exhausted().is_none())
    }
}

struct Scope<'a> {
    machine: &'a Machine,
    arguments: &'a [Value],
}

impl Scope<'_> {
    fn holds(&self, expr: &Expr) -> Option<bool> {
        Some(self.value(expr)?.is_true())
    }

    fn value<'e>(&self, expr: &'e Expr) -> Option<Cow<'e, Value>> {
        Some(Cow::Owned(match &expr.kind {
            ExprKind::Literal(value) => return Some(Cow::Borrowed(value)),
            ExprKind::Variable(variable) => self.read(variable)?,
            ExprKind::OrDefault(inner, default) => {
                let value = match &inner.kind {
                    ExprKind::Variable(global @ Variable::Global(_)) => self.read(global),
                    ExprKind::Variable(Variable::Local(named)) => {
                        self.machine.local_beside(named.name.key(), default)
                    }
                    ExprKind::Index(..) => {
                        Some(self.value(inner)?.into_owned()).filter(|it| *it != Value::Null)
                    }
                    _ => return None,
                };
                return Some(value.map_or(Cow::Borrowed(default), Cow::Owned));
            }
            ExprKind::Index(container, index) => {
                collections::item(&*self.value(container)?, &*self.value(index)?).ok()?
            }
            ExprKind::Not(operand) => (!self.holds(operand)?).into(),
            ExprKind::And(left, right) => (self.holds(left)? && self.holds(right)?).into(),
            ExprKind::Or(left, right) => (self.holds(left)? || self.holds(right)?).into(),
            ExprKind::Negate(operand) => {
                apply(Operator::Subtract, &0.into(), &*self.value(operand)?)?
            }
            ExprKind::Binary(operator, left, right) => {
                apply(*operator, &*self.value(left)?, &*self.value(right)?)?
            }
            ExprKind::Reference(_)
            | ExprKind::WordNamedBy(_)
            | ExprKind::Property(_)
            | ExprKind::Call(_)
            | ExprKind::Enter(_) => return None,
        }))
    }

    fn read(&self, variable: &Variable) -> Option<Value> {
        let value = match variable {
            Variable::Local(named) => self.machine.local_with_sigil(named.name.key()),
            Variable::Global(named) => self.machine.global(named.name.key()),
            Variable::Argument(index) => self.arguments.get(*index as usize).cloned(),
        };
        value.inspect(spend_on)
    }
}

fn spend_on(value: &Value) {
    if let Value::Text(text) = value {
        guard::spend(text.len() / BYTES_PER_STEP);
    }
}

/// A result that takes memory is Rune's to make, under the limits.
fn apply(operator: Operator, left: &Value, right: &Value) -> Option<Value> {
    guard::spend(1);
    let result = operators::apply(operator, left, right).ok()?;
    matches!(result, Value::Bool(_) | Value::Int(_) | Value::Float(_)).then_some(result)
}
