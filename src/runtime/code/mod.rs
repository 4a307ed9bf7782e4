//! Compiled Rune: the authors' functions, and the generated ones on first use.

mod compiler;
mod library;
mod program;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use rune::runtime::Function;

pub(crate) use compiler::{Compiler, RuneContext};
pub(crate) use library::{AuthorFunction, Library};
pub(crate) use program::Program;

use super::guard;
use crate::diagnostic::{Problem, loading as problems};
use crate::dictionary::{Body, BodyKind, CodeId};
use crate::source::Sources;
use crate::transpile::{Style, function_name, write_function};

/// A ghost with no more functions than this keeps all that it has compiled.
const SMALL_GHOST: usize = 2048;
/// A larger one deals talks again too rarely to gain from that. It keeps between this many of the
/// functions last used and twice as many.
const CACHE_GENERATION: usize = 128;
/// A unit costs time of its own, but one unit for everything costs far more memory.
const CONDITIONS_PER_UNIT: usize = 64;

#[derive(Default)]
pub(crate) struct Code {
    /// By [`CodeId`]; none in a transpiled program.
    pub bodies: Vec<Body>,
    style: Style,
    /// Conditions, which one draw may need by the thousand, and all of a transpiled program.
    resident: HashMap<CodeId, Rc<Function>>,
    cache: RefCell<Cache>,
}

#[derive(Default)]
struct Cache {
    recent: HashMap<CodeId, Rc<Function>>,
    older: HashMap<CodeId, Rc<Function>>,
    /// By [`CodeId`].
    was_compiled: Vec<bool>,
}

impl Code {
    pub(crate) fn on_demand(
        bodies: Vec<Body>,
        style: Style,
        sources: &Sources,
        compiler: &Compiler,
    ) -> Self {
        let cache =
            RefCell::new(Cache { was_compiled: vec![false; bodies.len()], ..Cache::default() });
        let mut code = Self { bodies, style, resident: HashMap::new(), cache };
        let is_condition =
            |(_, body): &(CodeId, &Body)| matches!(body.kind, BodyKind::Condition(_));
        let conditions: Vec<_> =
            (0..).map(CodeId).zip(&code.bodies).filter(is_condition).map(|(id, _)| id).collect();
        for ids in conditions.chunks(CONDITIONS_PER_UNIT) {
            // A failure shows when the condition is needed and is compiled again on its own.
            let functions = code.compile(ids, sources, compiler).unwrap_or_default();
            code.resident.extend(ids.iter().copied().zip(functions));
        }
        code
    }

    pub(crate) fn precompiled(functions: Vec<Function>) -> Self {
        Self {
            resident: (0..).map(CodeId).zip(functions.into_iter().map(Rc::new)).collect(),
            ..Self::default()
        }
    }

    pub(crate) fn function(
        &self,
        id: CodeId,
        sources: &Sources,
        compiler: &Compiler,
    ) -> Result<Rc<Function>, Problem> {
        let mut cache = self.cache.borrow_mut();
        if let Some(function) = self.resident.get(&id).or_else(|| cache.recent.get(&id)) {
            return Ok(function.clone());
        }
        let missing = || problems::bad_program(format_args!("no code {}", id.0));
        let function = match cache.older.remove(&id) {
            Some(function) => function,
            None => {
                let compile = || self.compile(&[id], sources, compiler);
                // A long label may take its time once; a loop that keeps evicting its labels may not.
                let is_repeat = std::mem::replace(
                    cache.was_compiled.get_mut(id.0 as usize).ok_or_else(missing)?,
                    true,
                );
                if is_repeat { compile() } else { guard::off_the_clock(compile) }?
                    .pop()
                    .ok_or_else(missing)?
            }
        };
        if self.bodies.len() > SMALL_GHOST && cache.recent.len() >= CACHE_GENERATION {
            cache.older = std::mem::take(&mut cache.recent);
        }
        cache.recent.insert(id, function.clone());
        Ok(function)
    }

    /// Compiles a body that is no part of the dictionary.
    #[allow(dead_code)]
    pub(crate) fn aside(
        body: Body,
        sources: &Sources,
        compiler: &Compiler,
    ) -> Result<Rc<Function>, Problem> {
        let code = Self::on_demand(vec![body], Style::default(), sources, compiler);
        code.function(CodeId(0), sources, compiler)
    }

    fn compile(
        &self,
        ids: &[CodeId],
        sources: &Sources,
        compiler: &Compiler,
    ) -> Result<Vec<Rc<Function>>, Problem> {
        let bodies = || ids.iter().filter_map(|id| Some((*id, self.bodies.get(id.0 as usize)?)));
        let mut text = String::new();
        bodies().for_each(|(id, body)| write_function(&mut text, id, body, sources, self.style));
        let names = bodies().map(|(id, body)| function_name(id, body));
        Ok(compiler.compile_generated(&text, names)?.into_iter().map(Rc::new).collect())
    }
}
