//! The labels' conditions, compiled at load because one draw may need them all.

use std::collections::HashMap;

use rune::runtime::Function;

use super::Compiler;
use super::memo::Memo;
use crate::Value;
use crate::dictionary::{Body, BodyKind, CodeId};
use crate::runtime::convert::to_rune;
use crate::transpile::condition_shape;

/// A unit costs time of its own, but one unit for everything costs far more memory.
const SHAPES_PER_UNIT: usize = 64;

#[derive(Default)]
pub(crate) struct Conditions {
    /// None where compiling failed; that shows when the condition is compiled again on its own.
    shapes: Vec<Option<Function>>,
    /// By [`CodeId`], up to the last condition.
    uses: Vec<Option<Use>>,
}

#[derive(Clone)]
struct Use {
    shape: usize,
    constants: Box<[rune::Value]>,
    memo: Option<Memo>,
}

impl Conditions {
    pub(super) fn compile(bodies: &[Body], compiler: &Compiler) -> Self {
        let mut conditions = Self::default();
        let (mut texts, mut known) = (Vec::new(), HashMap::new());
        let mut inputs = HashMap::new();
        // Only the methods of `talk` see a constant, and they change none, so equal texts share one.
        let mut texts_in_rune = HashMap::new();
        let mut in_rune = |constant: Value| match &constant {
            Value::Text(text) => {
                texts_in_rune.entry(text.clone()).or_insert_with(|| to_rune(&constant).ok()).clone()
            }
            _ => to_rune(&constant).ok(),
        };
        for (id, body) in bodies.iter().enumerate() {
            let BodyKind::Condition(condition) = &body.kind else { continue };
            let (shape, constants) = condition_shape(condition);
            let index = *known.entry(shape).or_insert_with_key(|shape| {
                texts.push(format!("pub fn when_{}{shape}\n", texts.len()));
                texts.len() - 1
            });
            let memo = Memo::of(condition, &mut inputs);
            conditions.uses.resize(id, None);
            let constants: Option<_> = constants.into_iter().map(&mut in_rune).collect();
            conditions.uses.push(constants.map(|constants| Use { shape: index, constants, memo }));
        }
        for unit in texts.chunks(SHAPES_PER_UNIT) {
            let indexes = conditions.shapes.len()..conditions.shapes.len() + unit.len();
            let names = indexes.clone().map(|index| format!("when_{index}"));
            let functions = compiler.compile_generated(&unit.concat(), names).unwrap_or_default();
            conditions.shapes.extend(functions.into_iter().map(Some));
            conditions.shapes.resize_with(indexes.end, || None);
        }
        conditions
    }

    /// The function that a condition shares with those like it, and its own arguments.
    pub(crate) fn get(&self, id: CodeId) -> Option<(&Function, &[rune::Value])> {
        let Use { shape, constants, .. } = self.uses.get(id.0 as usize)?.as_ref()?;
        Some((self.shapes[*shape].as_ref()?, constants))
    }

    pub(crate) fn memo(&self, id: CodeId) -> Option<&Memo> {
        self.uses.get(id.0 as usize)?.as_ref()?.memo.as_ref()
    }
}
