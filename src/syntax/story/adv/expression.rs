//! Expressions, whose values are all 32-bit integers.

use super::{Pair, Rule};
use crate::diagnostic::story as problems;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::story::reader::{Read, Reader, invocation, literal};
use crate::syntax::story::{LAST_ADV_VARIABLE, adv_variable};
use crate::syntax::{Expr, ExprKind, Named, Operator, Variable};

pub(super) fn condition<'a>(reader: &mut Reader<'a>, pair: Pair<'a>) -> Read<Expr> {
    reader.expression(pair, operand)
}

/// `!`, `&&` and `||` give true or false in the tree, which adding 0 makes 1 or 0.
pub(super) fn number<'a>(reader: &mut Reader<'a>, pair: Pair<'a>) -> Read<Expr> {
    let expr = condition(reader, pair)?;
    let span = expr.span;
    Ok(match expr.kind {
        ExprKind::Not(_) | ExprKind::And(..) | ExprKind::Or(..) => {
            let zero = Box::new(literal(0, span));
            Expr { span, kind: ExprKind::Binary(Operator::Add, Box::new(expr), zero) }
        }
        _ => expr,
    })
}

fn operand<'a>(reader: &mut Reader<'a>, pair: Pair<'a>) -> Read<Expr> {
    let (span, text) = (reader.span(&pair), pair.as_str());
    match pair.as_rule() {
        Rule::number => match text.parse::<i32>() {
            Ok(whole) => Ok(literal(whole, span)),
            Err(_) => Err((problems::out_of_range(text, i32::MIN, i32::MAX), span)),
        },
        Rule::constant => Ok(literal(i32::from(text == "true"), span)),
        Rule::variable => Ok(Expr { span, kind: ExprKind::Variable(variable(text, span)?) }),
        Rule::rand => {
            let ends =
                pair.into_inner().map(|end| number(reader, end)).collect::<Read<Vec<_>>>()?;
            if ends.len() != 2 {
                let problem = problems::wrong_story_arguments("rand", "first, last", ends.len());
                return Err((problem, span));
            }
            let name = Named { name: Name::new("rand"), span };
            Ok(Expr { span, kind: ExprKind::Call(invocation(name, ends)) })
        }
        _ => condition(reader, pair),
    }
}

pub(super) fn variable(text: &str, span: Span) -> Read<Variable> {
    match adv_variable(text) {
        Some(key) => Ok(Variable::Global(Named { name: Name::new(&key), span })),
        None => {
            Err((problems::out_of_range(text, "$0", format_args!("${LAST_ADV_VARIABLE}")), span))
        }
    }
}
