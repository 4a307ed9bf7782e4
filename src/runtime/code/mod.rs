//! Compiled Rune: the authors' functions, and the generated ones on first use.

mod compiler;
mod conditions;
pub(super) mod explain;
mod join;
mod library;
mod program;
mod routine;
mod shapes;
mod std_library;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use rune::runtime::Function;

pub(crate) use compiler::{Bindings, Compiler, RuneContext};
pub(crate) use join::join;
pub(crate) use library::Library;
pub(crate) use program::Program;
pub(crate) use routine::{Call, Routine};
pub(crate) use std_library::StdLibrary;

use super::guard;
use crate::diagnostic::{Problem, loading as problems};
use crate::dictionary::{Body, CodeId};
use crate::source::Sources;
use crate::transpile::{Style, write_steps};
use conditions::Conditions;
use shapes::Shapes;

/// Between talks, from this many to twice as many of the routines last used are kept.
const KEPT_BETWEEN_TALKS: usize = 64;
/// And within one, whose loops must not spend their time on making the same routines again.
const KEPT_WITHIN_A_TALK: usize = 2048;

#[derive(Default)]
pub(crate) struct Code {
    /// By [`CodeId`]; none in a transpiled program.
    pub bodies: Vec<Body>,
    style: Style,
    pub conditions: Conditions,
    /// By [`CodeId`], in a transpiled program.
    precompiled: Vec<Rc<Routine>>,
    cache: RefCell<Cache>,
}

#[derive(Default)]
struct Cache {
    shapes: Shapes,
    recent: HashMap<CodeId, Rc<Routine>>,
    older: HashMap<CodeId, Rc<Routine>>,
    /// By [`CodeId`].
    was_made: Vec<bool>,
}

impl Cache {
    fn age_beyond(&mut self, count: usize) {
        if self.recent.len() >= count {
            self.older = std::mem::take(&mut self.recent);
            self.shapes.forget_unused();
        }
    }
}

impl Code {
    pub(crate) fn on_demand(
        bodies: Vec<Body>,
        style: Style,
        sources: &Sources,
        compiler: &Compiler,
    ) -> Self {
        let mut cache = Cache { was_made: vec![false; bodies.len()], ..Cache::default() };
        let conditions = Conditions::compile(&bodies, sources, &mut cache.shapes, compiler);
        Self { bodies, style, conditions, precompiled: Vec::new(), cache: cache.into() }
    }

    pub(crate) fn precompiled(functions: Vec<Function>) -> Self {
        let precompiled = functions.into_iter().map(Routine::whole).map(Rc::new).collect();
        Self { precompiled, ..Self::default() }
    }

    pub(crate) fn begin_talk(&self) {
        self.cache.borrow_mut().age_beyond(KEPT_BETWEEN_TALKS);
    }

    pub(crate) fn routine(
        &self,
        id: CodeId,
        sources: &Sources,
        compiler: &Compiler,
    ) -> Result<Rc<Routine>, Problem> {
        let (cache, index) = (&mut *self.cache.borrow_mut(), id.0 as usize);
        if let Some(routine) = self.precompiled.get(index).or_else(|| cache.recent.get(&id)) {
            return Ok(routine.clone());
        }
        let routine = match (cache.older.remove(&id), self.bodies.get(index)) {
            (Some(routine), _) => routine,
            (None, None) => return Err(problems::bad_program(format_args!("no code {index}"))),
            (None, Some(body)) => {
                // A long label may take its time once; a loop that keeps evicting its labels may not.
                let is_repeat = std::mem::replace(&mut cache.was_made[index], true);
                let mut make = || {
                    Routine::new(
                        write_steps(body, sources, self.style),
                        &mut cache.shapes,
                        compiler,
                    )
                };
                Rc::new(if is_repeat { make() } else { guard::off_the_clock(make) }?)
            }
        };
        cache.age_beyond(KEPT_WITHIN_A_TALK);
        cache.recent.insert(id, routine.clone());
        Ok(routine)
    }

    /// Compiles a body that is no part of the dictionary.
    pub(crate) fn aside(
        body: &Body,
        sources: &Sources,
        compiler: &Compiler,
    ) -> Result<Routine, Problem> {
        Routine::new(write_steps(body, sources, Style::default()), &mut Shapes::default(), compiler)
    }
}
