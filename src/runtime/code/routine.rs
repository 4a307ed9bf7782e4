//! A label, a word value or a condition that is ready to run.

use std::rc::Rc;

use rune::runtime::Function;

use super::Compiler;
use super::shapes::Shapes;
use crate::diagnostic::{Problem, loading as problems};
use crate::runtime::convert::to_rune;
use crate::runtime::guard::Allowance;
use crate::transpile::Step;

/// Together its calls do what the function in a transpiled program does. Each but the last gives
/// `talk` to go on to the next.
pub(crate) struct Routine {
    pub calls: Box<[Call]>,
    /// One of several calls yields, so none is made until the talk asks for an item.
    pub is_generator: bool,
}

pub(crate) struct Call {
    pub function: Rc<Function>,
    /// Only the methods of `talk` see these, and they change none.
    pub constants: Box<[rune::Value]>,
}

impl Routine {
    pub(super) fn whole(function: Function) -> Self {
        let call = Call { function: function.into(), constants: Box::default() };
        Self { calls: [call].into(), is_generator: false }
    }

    pub(super) fn new(
        steps: Vec<Step>,
        shapes: &mut Shapes,
        compiler: &Compiler,
    ) -> Result<Self, Problem> {
        let is_generator = steps.len() > 1 && steps.iter().any(|it| it.shape.contains("yield "));
        let texts: Vec<_> = steps.iter().map(|step| &*step.shape).collect();
        let functions = shapes.functions(&texts, compiler)?;
        let call = |(step, function): (Step, _)| {
            let constants = step.constants.iter().map(to_rune).collect::<Result<_, _>>();
            Ok(Call { function, constants: constants.map_err(problems::rune_compile)? })
        };
        // The constants are the ghost's, and no part of the memory of the talk that needs them first.
        let calls = || steps.into_iter().zip(functions).map(call).collect::<Result<_, Problem>>();
        let calls = compiler.guard.run(&mut { Allowance::UNLIMITED }, calls);
        Ok(Self { calls: calls.map_err(problems::rune_compile)??, is_generator })
    }
}
