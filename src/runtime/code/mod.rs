//! Compiled Rune: the authors' functions, and the generated ones on first use.

mod compiler;
mod conditions;
pub(super) mod explain;
mod join;
mod library;
mod memo;
mod program;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use rune::runtime::Function;

pub(crate) use compiler::{Bindings, Compiler, RuneContext};
pub(crate) use join::join;
pub(crate) use library::Library;
pub(crate) use memo::Input;
pub(crate) use program::Program;

use super::guard;
use crate::diagnostic::{Problem, loading as problems};
use crate::dictionary::{Body, CodeId};
use crate::source::Sources;
use crate::transpile::{Style, function_name, write_function};
use conditions::Conditions;

/// A ghost with no more functions than this keeps all that it has compiled.
const SMALL_GHOST: usize = 2048;
/// A larger one deals talks again too rarely to gain from that. It keeps between this many of the
/// functions last used and twice as many.
const CACHE_GENERATION: usize = 128;

#[derive(Default)]
pub(crate) struct Code {
    /// By [`CodeId`]; none in a transpiled program.
    pub bodies: Vec<Body>,
    style: Style,
    pub conditions: Conditions,
    /// By [`CodeId`], in a transpiled program.
    precompiled: Vec<Rc<Function>>,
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
    pub(crate) fn on_demand(bodies: Vec<Body>, style: Style, compiler: &Compiler) -> Self {
        let cache =
            RefCell::new(Cache { was_compiled: vec![false; bodies.len()], ..Cache::default() });
        let conditions = Conditions::compile(&bodies, compiler);
        Self { bodies, style, conditions, precompiled: Vec::new(), cache }
    }

    pub(crate) fn precompiled(functions: Vec<Function>) -> Self {
        Self { precompiled: functions.into_iter().map(Rc::new).collect(), ..Self::default() }
    }

    pub(crate) fn function(
        &self,
        id: CodeId,
        sources: &Sources,
        compiler: &Compiler,
    ) -> Result<Rc<Function>, Problem> {
        let mut cache = self.cache.borrow_mut();
        if let Some(function) =
            self.precompiled.get(id.0 as usize).or_else(|| cache.recent.get(&id))
        {
            return Ok(function.clone());
        }
        let missing = || missing(id);
        let function = match cache.older.remove(&id) {
            Some(function) => function,
            None => {
                let compile = || self.compile(id, sources, compiler);
                // A long label may take its time once; a loop that keeps evicting its labels may not.
                let is_repeat = std::mem::replace(
                    cache.was_compiled.get_mut(id.0 as usize).ok_or_else(missing)?,
                    true,
                );
                if is_repeat { compile() } else { guard::off_the_clock(compile) }?
            }
        };
        if self.bodies.len() > SMALL_GHOST && cache.recent.len() >= CACHE_GENERATION {
            cache.older = std::mem::take(&mut cache.recent);
        }
        cache.recent.insert(id, function.clone());
        Ok(function)
    }

    /// Compiles a body that is no part of the dictionary.
    pub(crate) fn aside(
        body: Body,
        sources: &Sources,
        compiler: &Compiler,
    ) -> Result<Rc<Function>, Problem> {
        let code = Self::on_demand(vec![body], Style::default(), compiler);
        code.function(CodeId(0), sources, compiler)
    }

    fn compile(
        &self,
        id: CodeId,
        sources: &Sources,
        compiler: &Compiler,
    ) -> Result<Rc<Function>, Problem> {
        let body = self.bodies.get(id.0 as usize).ok_or_else(|| missing(id))?;
        let mut text = String::with_capacity(1024);
        write_function(&mut text, id, body, sources, self.style);
        let mut functions =
            compiler.compile_generated(&text, std::iter::once(function_name(id, body)))?;
        functions.pop().map(Rc::new).ok_or_else(|| missing(id))
    }
}

fn missing(id: CodeId) -> Problem {
    problems::bad_program(format_args!("no code {}", id.0))
}
