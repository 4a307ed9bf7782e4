//! Reads the conditions in front of a line for values that might lead to it. Only playing tells
//! whether they do.

use super::survey::condition_of;
use crate::Value;
use crate::dictionary::LabelId;
use crate::runtime::{Runtime, operators};
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Operator, Repetition, Statement, StatementKind, Variable};

/// More conditions than this in front of one line are not read; the nearest are.
const MAX_CONDITIONS: usize = 24;

/// A condition, and how it has to come out.
type Constraint<'a> = (&'a Expr, bool);

/// A statement that only runs on certain conditions.
pub(super) struct Gate<'a> {
    /// None for the label itself.
    pub behind: Option<Span>,
    constraints: Vec<Constraint<'a>>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Subject {
    Local(String),
    Global(String),
    /// `＠名前`
    Either(String),
    Argument(usize),
    /// `＠回数（名前）`
    Visits(String),
}

/// `subject % modulus <operator> constant`, and how it has to come out.
struct Comparison {
    subject: Subject,
    modulus: Option<i64>,
    operator: Operator,
    constant: Value,
    wanted: bool,
}

pub(super) struct Hints {
    /// Each with values to try, the most promising first.
    pub subjects: Vec<(Subject, Vec<Value>)>,
    /// Whether some condition is more than a comparison with a constant.
    pub has_unknowns: bool,
}

/// The label's own, then in source order.
pub(super) fn gates(runtime: &Runtime, label: LabelId) -> Vec<Gate<'_>> {
    let mut constraints: Vec<_> =
        condition_of(runtime, label).map(|condition| (condition, true)).into_iter().collect();
    let mut gates = vec![Gate { behind: None, constraints: constraints.clone() }];
    add_gates(runtime.statements_of(label), &mut constraints, &mut gates);
    gates
}

fn add_gates<'a>(
    statements: &'a [Statement],
    constraints: &mut Vec<Constraint<'a>>,
    gates: &mut Vec<Gate<'a>>,
) {
    let outer = constraints.len();
    let mut is_first = true;
    for statement in statements {
        if std::mem::take(&mut is_first) {
            // The first may be the label's own, without which nothing runs.
            let nearest = constraints.iter().skip(1).rev().take(MAX_CONDITIONS);
            let constraints = nearest.chain(constraints.first()).copied().collect();
            gates.push(Gate { behind: Some(statement.span), constraints });
        }
        let before = constraints.len();
        match &statement.kind {
            StatementKind::If(branches) => {
                for branch in branches {
                    let own = constraints.len();
                    constraints.extend(branch.condition.iter().map(|condition| (condition, true)));
                    add_gates(&branch.body, constraints, gates);
                    constraints.iter_mut().skip(own).for_each(|constraint| constraint.1 = false);
                }
                constraints.truncate(before);
                let leaving = branches.iter().filter(|branch| may_leave(&branch.body));
                constraints
                    .extend(leaving.filter_map(|branch| Some((branch.condition.as_ref()?, false))));
                is_first = constraints.len() > before;
            }
            // An answer is chosen, not let through by a condition.
            StatementKind::Ask(_) => {}
            kind => {
                if let StatementKind::Loop(repetition, _) = kind
                    && let Repetition::While(condition) = &**repetition
                {
                    constraints.push((condition, true));
                }
                kind.blocks(|block| add_gates(block, constraints, gates));
                constraints.truncate(before);
            }
        }
    }
    constraints.truncate(outer);
}

fn may_leave(statements: &[Statement]) -> bool {
    use StatementKind::{Break, Continue, Jump, Return};
    let mut leaves = false;
    Statement::walk(statements, &mut |statement| {
        leaves |= matches!(statement.kind, Jump(_) | Return | Break | Continue)
    });
    leaves
}

impl Gate<'_> {
    pub(super) fn hints(&self) -> Hints {
        let (mut comparisons, mut has_unknowns) = (Vec::new(), false);
        for (condition, wanted) in &self.constraints {
            has_unknowns |= !collect(condition, *wanted, &mut comparisons);
        }
        let mut subjects: Vec<(Subject, Vec<Value>)> = Vec::new();
        for Comparison { subject, .. } in &comparisons {
            if subjects.iter().all(|(known, _)| known != subject) {
                let own: Vec<_> =
                    comparisons.iter().filter(|other| other.subject == *subject).collect();
                let mut values = Vec::new();
                for value in own.iter().flat_map(|comparison| comparison.nearby_values()) {
                    values.extend((!values.contains(&value)).then_some(value));
                }
                values.sort_by_cached_key(|value| {
                    own.iter().filter(|comparison| !comparison.is_met_by(value)).count()
                });
                subjects.push((subject.clone(), values));
            }
        }
        Hints { subjects, has_unknowns }
    }
}

/// Says whether all of the condition was understood.
fn collect(condition: &Expr, wanted: bool, found: &mut Vec<Comparison>) -> bool {
    use Operator::{AtLeast, AtMost, Equal, Greater, Less};
    let (operand, operator, constant) = match &condition.kind {
        ExprKind::Not(inner) => return collect(inner, !wanted, found),
        ExprKind::And(left, right) | ExprKind::Or(left, right) => {
            return collect(left, wanted, found) & collect(right, wanted, found);
        }
        ExprKind::Binary(operator, left, right) if operator.compares() => {
            let mirrored = match operator {
                Less => Greater,
                AtMost => AtLeast,
                Greater => Less,
                AtLeast => AtMost,
                same => *same,
            };
            match (&left.kind, &right.kind) {
                (_, ExprKind::Literal(constant)) => (&**left, *operator, constant.clone()),
                (ExprKind::Literal(constant), _) => (&**right, mirrored, constant.clone()),
                _ => return false,
            }
        }
        _ => (condition, Equal, Value::Bool(true)),
    };
    let (operand, modulus) = match &operand.kind {
        ExprKind::Binary(Operator::Remainder, left, right) => match right.kind {
            ExprKind::Literal(Value::Int(modulus)) => (&**left, Some(modulus)),
            _ => return false,
        },
        _ => (operand, None),
    };
    let operand =
        if let ExprKind::OrDefault(inner, _) = &operand.kind { &**inner } else { operand };
    let subject = match &operand.kind {
        ExprKind::Variable(Variable::Local(named)) => Subject::Local(named.name.key().to_owned()),
        ExprKind::Variable(Variable::Global(named)) => Subject::Global(named.name.key().to_owned()),
        ExprKind::Property(name) => Subject::Global(crate::baseware::stand_in(name)),
        ExprKind::Variable(Variable::Argument(index)) => Subject::Argument(*index as usize),
        ExprKind::Reference(named) => Subject::Either(named.name.key().to_owned()),
        ExprKind::Call(call) => match call.visited_label() {
            Some((label, _)) => Subject::Visits(crate::name::key(label).into_owned()),
            None => return false,
        },
        _ => return false,
    };
    found.push(Comparison { subject, modulus, operator, constant, wanted });
    true
}

impl Comparison {
    fn nearby_values(&self) -> Vec<Value> {
        let around = |middle: i64| {
            [middle, middle.saturating_add(1), middle.saturating_sub(1)].map(Value::Int)
        };
        match &self.constant {
            Value::Int(number) => {
                let later = self.modulus.map(|modulus| number.saturating_add(modulus));
                later.into_iter().chain([*number]).flat_map(around).collect()
            }
            Value::Float(number) => [*number, number + 1.0, number - 1.0].map(Value::Float).into(),
            Value::Bool(_) => vec![true.into(), false.into(), 1.into(), 0.into()],
            other => vec![other.clone(), "5".into()],
        }
    }

    fn is_met_by(&self, value: &Value) -> bool {
        let value = match (self.modulus, &self.constant) {
            (Some(modulus), _) => operators::apply(Operator::Remainder, value, &modulus.into()),
            (_, Value::Bool(_)) => Ok(value.is_true().into()),
            _ => Ok(value.clone()),
        };
        let outcome =
            value.and_then(|value| operators::apply(self.operator, &value, &self.constant));
        outcome.is_ok_and(|outcome| outcome.is_true() == self.wanted)
    }
}
