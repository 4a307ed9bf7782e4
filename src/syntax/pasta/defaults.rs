//! Where a variable that is not set stands for 0 or for empty text, instead of being an error.

use crate::Value;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Variable};

fn may_be_unset(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Variable(Variable::Local(_) | Variable::Global(_)) | ExprKind::Index(..)
    )
}

pub(super) fn or_default(mut expr: Expr, default: Value) -> Expr {
    set_default(&mut expr, default);
    expr
}

fn set_default(expr: &mut Expr, default: Value) {
    if may_be_unset(expr) {
        let inner = std::mem::replace(&mut expr.kind, ExprKind::Literal(Value::Null));
        expr.kind = ExprKind::OrDefault(Box::new(Expr { span: expr.span, kind: inner }), default);
    }
}

/// `＆＄x≧5`: beside text it is empty, and anywhere else 0.
pub(super) fn in_short_condition(expr: &mut Expr, beside_text: bool) {
    if may_be_unset(expr) {
        return set_default(expr, if beside_text { "".into() } else { 0.into() });
    }
    if !matches!(expr.kind, ExprKind::Call(_) | ExprKind::OrDefault(..)) {
        let operands = expr.kind.operands_mut();
        let has_text =
            operands.iter().any(|it| matches!(it.kind, ExprKind::Literal(Value::Text(_))));
        operands.into_iter().for_each(|operand| in_short_condition(operand, has_text));
    }
}

/// `＄n＝＄n＋１`: beside an operator, what is being assigned starts from 0.
pub(super) fn in_own_value(expr: &mut Expr, is_assigned: &impl Fn(Span) -> bool) {
    let is_operation = matches!(expr.kind, ExprKind::Binary(..) | ExprKind::Negate(_));
    for operand in expr.kind.operands_mut() {
        match is_operation && is_assigned(operand.span) {
            true => set_default(operand, 0.into()),
            false => in_own_value(operand, is_assigned),
        }
    }
}
