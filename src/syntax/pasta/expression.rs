//! Expressions, arguments and targets.

use std::iter::Peekable;

use super::Rule;
use super::defaults::or_default;
use super::reader::{Pair, Pairs, Read, Reader};
use crate::Value;
use crate::diagnostic::syntax as problems;
use crate::name;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{
    Argument, Expr, ExprKind, Filter, Invocation, Named, Operator, Target, TargetName, Variable,
    without_quotes,
};

pub(super) fn operator(rule: Rule) -> Option<Operator> {
    Some(match rule {
        Rule::add => Operator::Add,
        Rule::subtract => Operator::Subtract,
        Rule::multiply => Operator::Multiply,
        Rule::divide => Operator::Divide,
        Rule::remainder => Operator::Remainder,
        Rule::less => Operator::Less,
        Rule::at_most => Operator::AtMost,
        Rule::greater => Operator::Greater,
        Rule::at_least => Operator::AtLeast,
        Rule::equal | Rule::single_equal => Operator::Equal,
        Rule::join => Operator::Join,
        Rule::not_equal => Operator::NotEqual,
        _ => return None,
    })
}

/// How tightly an infix operator binds.
fn precedence(rule: Rule) -> Option<u8> {
    Some(match rule {
        Rule::or => 1,
        Rule::and => 2,
        Rule::equal | Rule::single_equal | Rule::not_equal => 3,
        Rule::less | Rule::at_most | Rule::greater | Rule::at_least => 4,
        Rule::join => 5,
        Rule::add | Rule::subtract => 6,
        Rule::multiply | Rule::divide | Rule::remainder => 7,
        _ => return None,
    })
}

impl<'a> Reader<'a> {
    /// Any pair that has a value.
    pub(super) fn expression(&mut self, pair: Pair<'a>) -> Read<Expr> {
        let (span, text, rule) = (self.span(&pair), pair.as_str(), pair.as_rule());
        let kind = match rule {
            Rule::expression
            | Rule::argument_value
            | Rule::test
            | Rule::short_test
            | Rule::sum
            | Rule::indexed
            | Rule::joined_target => {
                // Each operator can deepen the tree by one level.
                let terms = pair.into_inner();
                let is_operator = |rule| {
                    matches!(rule, Rule::negate | Rule::not | Rule::index)
                        || precedence(rule).is_some()
                };
                let levels = terms.clone().filter(|term| is_operator(term.as_rule())).count();
                return self
                    .nested(levels.max(1), span, |reader| reader.climb(&mut terms.peekable(), 0));
            }
            Rule::variable => ExprKind::Variable(self.variable(pair)?),
            Rule::reference | Rule::explicit_reference => {
                ExprKind::Reference(self.next_named(&mut pair.into_inner())?)
            }
            Rule::property => {
                let unknown = || self.report(problems::bad_property(text), span);
                ExprKind::Property(property(&pair).ok_or_else(unknown)?)
            }
            Rule::word_named_by => {
                let variable = self.next(&mut pair.into_inner())?;
                ExprKind::WordNamedBy(self.variable(variable)?)
            }
            Rule::function_call => {
                let mut inner = pair.into_inner();
                let global_only = take(&mut inner, Rule::global);
                let name = self.next_named(&mut inner)?;
                let arguments = self.arguments(inner.next())?;
                ExprKind::Call(Box::new(Invocation { global_only, name, arguments }))
            }
            Rule::corner_string => ExprKind::Literal(without_quotes(text).into()),
            Rule::double_string => ExprKind::Literal(unescape(without_quotes(text)).into()),
            Rule::bare_word if let Some(offset) = long_vowel_as_minus(text) => {
                let start = span.start as usize + offset;
                let problem = problems::long_vowel_as_minus().with_fix("－");
                return Err(self.report(problem, Span::new(start, start + 'ー'.len_utf8())));
            }
            _ => match bare_value(text) {
                Some(value) => ExprKind::Literal(value),
                None => return Err(self.report(problems::number_too_large(text), span)),
            },
        };
        Ok(Expr { span, kind })
    }

    pub(super) fn next_expression(&mut self, pairs: &mut Pairs<'a>) -> Read<Expr> {
        let pair = self.next(pairs)?;
        self.expression(pair)
    }

    /// Reads terms for as long as their operators bind tighter than `looser`.
    fn climb(&mut self, terms: &mut Peekable<Pairs<'a>>, looser: u8) -> Read<Expr> {
        let mut left = self.unary(terms)?;
        while let Some(rule) = terms.peek().map(Pair::as_rule)
            && let Some(level) = precedence(rule).filter(|level| *level > looser)
        {
            terms.next();
            let right = self.climb(terms, level)?;
            let span = left.span.to(right.span);
            let operand = |expr| {
                Box::new(if rule == Rule::join { or_default(expr, "".into()) } else { expr })
            };
            let (first, second) = (operand(left), operand(right));
            let kind = match operator(rule) {
                Some(operator) => ExprKind::Binary(operator, first, second),
                None if rule == Rule::and => ExprKind::And(first, second),
                None => ExprKind::Or(first, second),
            };
            left = Expr { span, kind };
        }
        Ok(left)
    }

    fn unary(&mut self, terms: &mut Peekable<Pairs<'a>>) -> Read<Expr> {
        let pair = terms.next().ok_or_else(|| self.too_deep(Default::default()))?;
        let rule = pair.as_rule();
        if !matches!(rule, Rule::negate | Rule::not) {
            let mut value = self.expression(pair)?;
            while let Some(index) = terms.next_if(|next| next.as_rule() == Rule::index) {
                let span = value.span.to(self.span(&index));
                let index = self.next_expression(&mut index.into_inner())?;
                let container = if matches!(value.kind, ExprKind::Variable(_)) {
                    or_default(value, Value::Null)
                } else {
                    value
                };
                value = Expr { span, kind: ExprKind::Index(container.into(), index.into()) };
            }
            return Ok(value);
        }
        let operand = self.unary(terms)?;
        let span = self.span(&pair).to(operand.span);
        let kind = match (rule, &operand.kind) {
            (Rule::not, _) => ExprKind::Not(Box::new(operand)),
            (_, ExprKind::Literal(Value::Int(number))) => ExprKind::Literal(Value::Int(-number)),
            (_, ExprKind::Literal(Value::Float(number))) => {
                ExprKind::Literal(Value::Float(-number))
            }
            _ => ExprKind::Negate(Box::new(operand)),
        };
        Ok(Expr { span, kind })
    }

    /// Those that come next.
    pub(super) fn indexes(&mut self, pairs: &mut Pairs<'a>) -> Read<Box<[Expr]>> {
        let mut indexes = Vec::new();
        while let Some(index) = pairs.peek().filter(|_| take(pairs, Rule::index)) {
            let span = self.span(&index);
            indexes.push(
                self.nested(indexes.len(), span, |it| it.next_expression(&mut index.into_inner()))?,
            );
        }
        Ok(indexes.into())
    }

    pub(super) fn variable(&mut self, pair: Pair<'a>) -> Read<Variable> {
        let mut inner = pair.into_inner();
        let first = self.next(&mut inner)?;
        Ok(match first.as_rule() {
            Rule::global => Variable::Global(self.next_named(&mut inner)?),
            Rule::digits => Variable::Argument(self.small_number(&first)?),
            _ => Variable::Local(self.named(&first)?),
        })
    }

    pub(super) fn small_number(&self, digits: &Pair<'a>) -> Read<u32> {
        let too_large =
            |_| self.report(problems::number_too_large(digits.as_str()), self.span(digits));
        name::key(digits.as_str()).parse().map_err(too_large)
    }

    pub(super) fn arguments(&mut self, list: Option<Pair<'a>>) -> Read<Vec<Argument>> {
        let read = |argument: Pair<'a>| {
            let mut inner = argument.into_inner();
            let name = if inner.len() > 1 { inner.next() } else { None };
            let name = name.map(|name| self.any_name(&name)).transpose()?;
            Ok(Argument { name, value: self.next_expression(&mut inner)? })
        };
        list.into_iter().flat_map(Pair::into_inner).map(read).collect()
    }

    /// Quotes let a name hold any character, and the digits of a key are a number's.
    fn any_name(&mut self, pair: &Pair<'a>) -> Read<Named> {
        let (written, span) = (pair.as_str(), self.span(pair));
        match pair.as_rule() {
            Rule::corner_string | Rule::double_string => {
                let (start, inside) =
                    (span.start as usize + written.ceil_char_boundary(1), without_quotes(written));
                Ok(Named { name: self.name(inside), span: Span::new(start, start + inside.len()) })
            }
            Rule::digits => Ok(Named { name: Name::new(&crate::name::key(written)), span }),
            _ => self.named(pair),
        }
    }

    pub(super) fn target(&mut self, pair: Pair<'a>) -> Read<Box<Target>> {
        let mut inner = pair.into_inner();
        let (is_exact, global_only) =
            (take(&mut inner, Rule::exact), take(&mut inner, Rule::global));
        let first = self.next(&mut inner)?;
        let name = match first.as_rule() {
            Rule::target_name | Rule::corner_string | Rule::double_string => {
                TargetName::Written(self.any_name(&first)?)
            }
            _ => TargetName::Computed(self.expression(first)?),
        };
        let (filters, arguments) = Default::default();
        let mut target = Target { name, global_only, is_exact, or_else: None, filters, arguments };
        for pair in inner {
            match pair.as_rule() {
                Rule::filter => target.filters.push(self.filter(pair)?),
                _ => target.arguments = self.arguments(Some(pair))?,
            }
        }
        Ok(Box::new(target))
    }

    fn filter(&mut self, pair: Pair<'a>) -> Read<Filter> {
        let mut inner = pair.into_inner();
        let attribute = self.next_named(&mut inner)?;
        let comparison = self.optional_operator(&mut inner).unwrap_or(Operator::Equal);
        Ok(Filter { attribute, comparison, value: self.next_expression(&mut inner)? })
    }

    pub(super) fn optional_operator(&self, pairs: &mut Pairs<'a>) -> Option<Operator> {
        let found = operator(pairs.peek()?.as_rule())?;
        pairs.next();
        Some(found)
    }
}

/// Passes over the next pair if it is of this rule.
fn take(pairs: &mut Pairs<'_>, rule: Rule) -> bool {
    pairs.peek().is_some_and(|next| next.as_rule() == rule) && pairs.next().is_some()
}

/// The name after `＄％`, if UKADOC lists it.
pub(super) fn property(pair: &Pair<'_>) -> Option<Box<str>> {
    crate::baseware::property_name(pair.clone().into_inner().as_str()).map(Into::into)
}

/// An IME's minus key gives `ー`, which would make `１０ー３` a word.
fn long_vowel_as_minus(word: &str) -> Option<usize> {
    let (before, after) = word.split_once('ー')?;
    let is_number = |text| Value::parse_number(text).is_some();
    (is_number(after) && (before.is_empty() || is_number(before))).then_some(before.len())
}

/// Nothing for a whole number that does not fit.
pub(super) fn bare_value(word: &str) -> Option<Value> {
    if let Some(number) = Value::parse_number(word) {
        return Some(number);
    }
    match &*name::key(word) {
        "true" => Some(Value::Bool(true)),
        "false" => Some(Value::Bool(false)),
        "null" => Some(Value::Null),
        digits if digits.len() > 18 && digits.bytes().all(|byte| byte.is_ascii_digit()) => None,
        _ => Some(word.into()),
    }
}

/// Any other backslash stays, so that `"\s[0]"` can be given to `＠sakura`.
fn unescape(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let escaped = chars.next_if(|next| c == '\\' && matches!(next, 'n' | '\\' | '"' | '＂'));
        plain.push(match escaped {
            Some('n') => '\n',
            other => other.unwrap_or(c),
        });
    }
    plain
}
