//! Expressions, assignments and calls.

use super::builtins::{self, Builtin};
use super::{Pair, Pairs, Rule};
use crate::Value;
use crate::diagnostic::{story as problems, syntax};
use crate::syntax::story::RESERVED_VARIABLES;
use crate::syntax::story::reader::{Read, Reader, assign_mode, go, literal};
use crate::syntax::{Assignment, Expr, ExprKind, Named, Route, StatementKind, Variable};

pub(super) fn expression<'a>(reader: &mut Reader<'a>, pair: Pair<'a>) -> Read<Expr> {
    reader.expression(pair, operand)
}

/// The next pair, if it is an expression.
pub(super) fn optional<'a>(reader: &mut Reader<'a>, pairs: &mut Pairs<'a>) -> Read<Option<Expr>> {
    let pair = pairs.next().filter(|pair| pair.as_rule() == Rule::expression);
    pair.map(|pair| expression(reader, pair)).transpose()
}

fn operand<'a>(reader: &mut Reader<'a>, pair: Pair<'a>) -> Read<Expr> {
    let (span, text) = (reader.span(&pair), pair.as_str());
    match pair.as_rule() {
        Rule::number => {
            let float =
                text.parse().ok().filter(|number: &f64| number.is_finite()).map(Value::Float);
            let whole = text.parse().ok().or_else(|| float.as_ref()?.to_int());
            let number = whole.map(Value::Int).or(float);
            Ok(literal(number.ok_or_else(|| (syntax::number_too_large(text), span))?, span))
        }
        Rule::string => Ok(literal(unquote(text), span)),
        Rule::constant => Ok(literal(text.parse().map_or(Value::Null, Value::Bool), span)),
        Rule::name => {
            let name = unreserved(reader.named(&pair))?;
            reader.outline.read.push(name.clone());
            Ok(Expr { span, kind: ExprKind::Variable(Variable::Local(name)) })
        }
        Rule::call => match call_parts(reader, pair)? {
            (name, _) if Builtin::named(&name).is_some() => {
                Err((problems::gives_no_value(&name.name), name.span))
            }
            (name, values) => Ok(Expr { span, kind: reader.enter(name, values, true) }),
        },
        _ => expression(reader, pair),
    }
}

fn call_parts<'a>(reader: &mut Reader<'a>, pair: Pair<'a>) -> Read<(Named, Vec<Expr>)> {
    let mut inner = pair.into_inner();
    let name = reader.named(&reader.next(&mut inner)?);
    Ok((name, inner.map(|value| expression(reader, value)).collect::<Read<_>>()?))
}

/// An assignment, a `return` or a call.
pub(super) fn simple<'a>(reader: &mut Reader<'a>, pair: Pair<'a>) -> Read<StatementKind> {
    match pair.as_rule() {
        Rule::assignment => {
            let mut inner = pair.into_inner();
            let name = definable(reader.named(&reader.next(&mut inner)?))?;
            reader.outline.assigned.push(name.name.clone());
            let variable = Variable::Local(name);
            let mode = assign_mode(reader.next(&mut inner)?.as_str());
            let value = reader.next(&mut inner).and_then(|value| expression(reader, value))?;
            Ok(StatementKind::Assign(Box::new(Assignment {
                indexes: Box::default(),
                variable,
                mode,
                value,
            })))
        }
        Rule::leave => {
            let mut inner = pair.into_inner();
            inner.next();
            Ok(go(Route::Leave(optional(reader, &mut inner)?)))
        }
        _ => {
            let span = reader.span(&pair);
            let (name, values) = call_parts(reader, pair)?;
            match Builtin::named(&name) {
                Some(builtin) => builtins::statement(builtin, name, values),
                None => {
                    let kind = reader.enter(name, values, false);
                    Ok(StatementKind::Evaluate(Box::new(Expr { span, kind })))
                }
            }
        }
    }
}

fn unreserved(name: Named) -> Read<Named> {
    match Builtin::named(&name) {
        Some(_) => Err((problems::reserved_word(&name.name), name.span)),
        None => Ok(name),
    }
}

/// A name that a script may give to a variable, a parameter or a function.
pub(super) fn definable(name: Named) -> Read<Named> {
    match RESERVED_VARIABLES.contains(&name.name.key()) {
        true => Err((problems::reserved_word(&name.name), name.span)),
        false => unreserved(name),
    }
}

/// A backslash before any other character stays, as a Windows path needs.
pub(super) fn unquote(quoted: &str) -> String {
    let mut chars = quoted.get(1..quoted.len() - 1).unwrap_or_default().chars().peekable();
    let mut plain = String::with_capacity(quoted.len());
    while let Some(c) = chars.next() {
        let escaped = chars.next_if(|next| c == '\\' && "nt\\\"'".contains(*next));
        plain.push(match escaped {
            Some('n') => '\n',
            Some('t') => '\t',
            other => other.unwrap_or(c),
        });
    }
    plain
}
