//! The compiled functions that lines and conditions of one shape share.

use std::collections::HashMap;
use std::rc::{Rc, Weak};

use rune::runtime::Function;

use super::Compiler;
use crate::diagnostic::Problem;

/// A unit costs time of its own, but one unit for everything costs far more memory.
const SHAPES_PER_UNIT: usize = 64;

/// A function lives for as long as some routine uses it.
#[derive(Default)]
pub(super) struct Shapes(HashMap<String, Weak<Function>>);

impl Shapes {
    /// The function of each shape, compiling those that are new.
    pub(super) fn functions(
        &mut self,
        shapes: &[&str],
        compiler: &Compiler,
    ) -> Result<Vec<Rc<Function>>, Problem> {
        let known: Vec<_> = shapes.iter().map(|shape| self.get(shape)).collect();
        let unknown = shapes.iter().zip(&known).filter(|(_, function)| function.is_none());
        let mut new: Vec<_> = unknown.map(|(shape, _)| *shape).collect();
        new.sort_unstable();
        new.dedup();
        let mut compiled = Vec::with_capacity(new.len());
        for unit in new.chunks(SHAPES_PER_UNIT) {
            let names = || (0..unit.len()).map(|index| format!("f{index}"));
            let text: String =
                names().zip(unit).map(|(name, shape)| format!("pub fn {name}{shape}")).collect();
            compiled.extend(compiler.compile_generated(&text, names())?.into_iter().map(Rc::new));
        }
        let entries = new.iter().zip(&compiled);
        self.0.extend(
            entries.map(|(shape, function)| ((*shape).to_owned(), Rc::downgrade(function))),
        );
        let all = known.into_iter().zip(shapes);
        Ok(all.filter_map(|(known, shape)| known.or_else(|| self.get(shape))).collect())
    }

    fn get(&self, shape: &str) -> Option<Rc<Function>> {
        self.0.get(shape)?.upgrade()
    }

    pub(super) fn forget_unused(&mut self) {
        self.0.retain(|_, function| function.strong_count() > 0);
    }
}
