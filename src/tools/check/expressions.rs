//! Expressions that can be read, but cannot do what their author meant.

use super::index::{Kind, Usage};
use super::walk::{self, Node};
use super::{Checker, Site};
use crate::baseware::RANDOM_TALK;
use crate::diagnostic::{Problem, Problems, checking as problems, prose};
use crate::runtime::operators;
use crate::syntax::pasta::is_amount;
use crate::syntax::{Expr, ExprKind, Operator, Variable};
use crate::{Value, name};

/// The variables that are text, such as `3時`, each with its number.
const TIMES_IN_WORDS: [(&str, &str); 7] = [
    ("年", "year"),
    ("月", "month"),
    ("日", "day"),
    ("時", "hour"),
    ("分", "min"),
    ("秒", "sec"),
    ("曜日", "wday"),
];
/// Hardly any event has more arguments.
const MAX_ARGUMENTS: u32 = 10;

pub(super) fn typos(checker: &Checker<'_>, reports: &mut Problems) {
    walk::walk(checker.loaded, |site, node| {
        let Node::Expr(expr, usage) = node else { return };
        let whole = |problem: Problem| problem.at(site.file, expr.span);
        reports.extend(match &expr.kind {
            ExprKind::Binary(operator, left, right) => {
                let operands = [(left, right), (right, left)].map(|(expr, other)| Operand {
                    checker,
                    site,
                    expr,
                    operator: *operator,
                    is_beside_a_number: is_number(other),
                });
                let text = checker.runtime.sources[site.file].slice(expr.span);
                let is_chain = is_order(*operator) && is_comparison(left);
                (operands.iter().find_map(Operand::bare_variable))
                    .or_else(|| operands.iter().find_map(Operand::time_in_words))
                    .or_else(|| is_chain.then(|| whole(problems::incomplete_comparison())))
                    .or_else(|| unquoted_text(text, *operator, left, right).map(whole))
            }
            ExprKind::Or(left, right) if is_comparison(left) && is_number(right) => {
                Some(whole(problems::incomplete_comparison()))
            }
            ExprKind::Variable(Variable::Argument(index)) if usage == Usage::Spoken => {
                let label = site.global.map(|label| checker.runtime.dictionary[label].name.key());
                let event = label.and_then(|name| checker.runtime.events().event_of(name));
                let is_random_talk = site.label == site.global && event == Some(RANDOM_TALK);
                let is_price = *index >= if is_random_talk { 1 } else { MAX_ARGUMENTS };
                is_price.then(|| whole(problems::price_as_argument(index)))
            }
            // An event may well have a reference of this number, and that is then said instead.
            ExprKind::Variable(Variable::Argument(index)) if usage == Usage::MayBeText => {
                let label = site.label.map(|label| checker.runtime.dictionary[label].name.key());
                let event = label.and_then(|name| checker.runtime.events().event_of(name));
                let has_references =
                    event.is_some_and(|event| !matches!(event, RANDOM_TALK | "OnHour"));
                let rest = &checker.runtime.sources[site.file].text[expr.span.start as usize..];
                (has_references && *index < MAX_ARGUMENTS && is_amount(rest))
                    .then(|| whole(prose::price_as_reference(index)))
            }
            _ => None,
        });
    });
}

fn is_number(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Literal(value) if value.is_number())
}

fn is_comparison(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Binary(operator, ..) if operator.compares())
}

fn is_order(operator: Operator) -> bool {
    operator.compares() && !matches!(operator, Operator::Equal | Operator::NotEqual)
}

/// One side of an operator.
struct Operand<'a> {
    checker: &'a Checker<'a>,
    site: &'a Site,
    expr: &'a Expr,
    operator: Operator,
    is_beside_a_number: bool,
}

impl Operand<'_> {
    /// `（好感度）＋１`, as Satori has it, joins the word to the number.
    fn bare_variable(&self) -> Option<Problem> {
        let Self { checker, site, expr, operator, is_beside_a_number } = *self;
        let ExprKind::Literal(Value::Text(word)) = &expr.kind else { return None };
        let is_bare = checker.runtime.sources[site.file].slice(expr.span) == word;
        let takes_text = matches!(operator, Operator::Add | Operator::Equal | Operator::NotEqual);
        if !is_bare || takes_text && !is_beside_a_number {
            return None;
        }
        let key = name::key(word);
        let sign = match checker.index.global(&key).or_else(|| checker.index.local(&key))? {
            // `３＋年` is meant as it stands.
            Kind::System if operator == Operator::Add => return None,
            Kind::Global if word.is_ascii() => "$*",
            Kind::Global => "＄＊",
            _ if word.is_ascii() => "$",
            _ => "＄",
        };
        let meant = format!("{sign}{word}");
        Some(problems::bare_variable(word, &meant).with_fix(&meant).at(site.file, expr.span))
    }

    fn time_in_words(&self) -> Option<Problem> {
        let ExprKind::Variable(Variable::Local(named)) = &self.expr.kind else { return None };
        let (name, number) = TIMES_IN_WORDS.iter().find(|(name, _)| *name == named.name.key())?;
        let is_slip = self.operator != Operator::Add
            && self.is_beside_a_number
            && self.checker.index.local(name) == Some(Kind::System);
        is_slip.then(|| {
            problems::time_in_words(name, number).with_fix(*number).at(self.site.file, named.span)
        })
    }
}

/// `door-open` is a subtraction, of one bare word from another.
fn unquoted_text(text: &str, operator: Operator, left: &Expr, right: &Expr) -> Option<Problem> {
    let (ExprKind::Literal(left), ExprKind::Literal(right)) = (&left.kind, &right.kind) else {
        return None;
    };
    let fails_on_text = !operator.compares()
        && left.to_number().and(right.to_number()).is_none()
        && operators::apply(operator, left, right).is_err();
    fails_on_text.then(|| problems::unquoted_text(text, operator.sign()))
}
