//! What conditions gave last time. One that only computes with variables gives the same again until
//! one of those variables has changed.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use crate::Value;
use crate::name::Name;
use crate::syntax::{Expr, ExprKind, Variable};

/// Thousands of conditions must not each keep a copy of a long text.
const MAX_KEPT_BYTES: usize = 256;
/// Kept in place of a larger one, which then always counts as changed.
const NEVER_EQUAL: Value = Value::Float(f64::NAN);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Input {
    Local(Name),
    Global(Name),
    Argument(usize),
}

/// Shared by the conditions that read the same variables.
pub(super) struct Inputs {
    latest: RefCell<Vec<(Input, Option<Value>)>>,
    /// How often the values have been found changed.
    changes: Cell<u64>,
}

#[derive(Clone)]
pub(crate) struct Memo {
    inputs: Rc<Inputs>,
    /// With the number of changes that it came after.
    result: Cell<Option<(u64, bool)>>,
}

/// False if the expression depends on more than variables.
fn collect_inputs(expr: &Expr, inputs: &mut Vec<Input>) -> bool {
    match &expr.kind {
        ExprKind::Variable(variable) => {
            let input = match variable {
                Variable::Local(named) => Input::Local(named.name.clone()),
                Variable::Global(named) => Input::Global(named.name.clone()),
                Variable::Argument(index) => Input::Argument(*index as usize),
            };
            if inputs.last() != Some(&input) {
                inputs.push(input);
            }
            true
        }
        ExprKind::Reference(_)
        | ExprKind::WordNamedBy(_)
        | ExprKind::Property(_)
        | ExprKind::Call(_)
        | ExprKind::Enter(_) => false,
        ExprKind::Literal(_)
        | ExprKind::Index(..)
        | ExprKind::OrDefault(..)
        | ExprKind::Negate(_)
        | ExprKind::Not(_)
        | ExprKind::And(..)
        | ExprKind::Or(..)
        | ExprKind::Binary(..) => {
            expr.kind.operands().into_iter().all(|operand| collect_inputs(operand, inputs))
        }
    }
}

impl Memo {
    /// Nothing for a condition that draws a word or calls a function.
    pub(super) fn of(
        condition: &Expr,
        shared: &mut HashMap<Vec<Input>, Rc<Inputs>>,
    ) -> Option<Self> {
        let mut read = Vec::new();
        if !collect_inputs(condition, &mut read) {
            return None;
        }
        let inputs = shared.entry(read).or_insert_with_key(|read| {
            let latest = RefCell::new(read.iter().map(|input| (input.clone(), None)).collect());
            Rc::new(Inputs { latest, changes: Cell::new(0) })
        });
        Some(Self { inputs: inputs.clone(), result: Cell::new(None) })
    }

    /// Nothing if the condition has to be run.
    pub(crate) fn recall(&self, value_of: impl Fn(&Input) -> Option<Value>) -> Option<bool> {
        let Inputs { latest, changes } = &*self.inputs;
        for (input, latest) in latest.borrow_mut().iter_mut() {
            let value = value_of(input);
            if value != *latest {
                changes.update(|count| count + 1);
                *latest =
                    value.map(|it| if it.bytes() > MAX_KEPT_BYTES { NEVER_EQUAL } else { it });
            }
        }
        self.result.get().filter(|(then, _)| *then == changes.get()).map(|(_, holds)| holds)
    }

    /// Follows a [`Self::recall`] that gave nothing.
    pub(crate) fn keep(&self, holds: bool) {
        self.result.set(Some((self.inputs.changes.get(), holds)));
    }
}
