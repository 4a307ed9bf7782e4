//! The labels' conditions, compiled at load because one draw may need them all.

use std::collections::HashMap;

use super::shapes::Shapes;
use super::{Call, Compiler};
use crate::Value;
use crate::dictionary::{Body, BodyKind, CodeId};
use crate::runtime::convert::to_rune;
use crate::source::Sources;
use crate::transpile::{Style, write_steps};

/// The text of so many is held at a time.
const BATCH: usize = 256;

/// By [`CodeId`], up to the last condition. One is missing where compiling failed; that shows when
/// it is compiled again on its own.
#[derive(Default)]
pub(crate) struct Conditions(Vec<Option<Call>>);

impl Conditions {
    pub(super) fn compile(
        bodies: &[Body],
        sources: &Sources,
        shapes: &mut Shapes,
        compiler: &Compiler,
    ) -> Self {
        let mut conditions = Vec::new();
        // Equal texts share one value, which stays in the processor's cache.
        let mut texts_in_rune = HashMap::new();
        let mut in_rune = |constant: &Value| match constant {
            Value::Text(text) => {
                texts_in_rune.entry(text.clone()).or_insert_with(|| to_rune(constant).ok()).clone()
            }
            _ => to_rune(constant).ok(),
        };
        let is_condition = |(_, body): &(_, &Body)| matches!(body.kind, BodyKind::Condition(_));
        let step = |(id, body)| Some((id, write_steps(body, sources, Style::default()).pop()?));
        let mut all = bodies.iter().enumerate().filter(is_condition).filter_map(step);
        while let batch @ [_, ..] = &all.by_ref().take(BATCH).collect::<Vec<_>>()[..] {
            let texts: Vec<_> = batch.iter().map(|(_, step)| &*step.shape).collect();
            let functions = shapes.functions(&texts, compiler).unwrap_or_default();
            for ((id, step), function) in batch.iter().zip(functions) {
                let constants: Option<_> = step.constants.iter().map(&mut in_rune).collect();
                conditions.resize_with(*id, || None);
                conditions.push(constants.map(|constants| Call { function, constants }));
            }
        }
        Self(conditions)
    }

    pub(crate) fn get(&self, id: CodeId) -> Option<&Call> {
        self.0.get(id.0 as usize)?.as_ref()
    }
}
