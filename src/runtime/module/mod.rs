//! The native functions that Rune code can call. None reaches a file, a process or the network.

mod checked;
mod pasta;
mod redirect;
mod standard;
mod talk;

use std::cell::Cell;
use std::rc::Rc;

use rune::runtime::{InstAddress, Memory, Output, VmResult};
use rune::{Context, ContextError, Module};

pub(crate) use pasta::pasta_functions;
pub(super) use redirect::redirect;
pub(crate) use talk::TalkHandle;

use super::machine::{Machine, Outcome};
use super::order::Order;

type Native = fn(&Machine, &[rune::Value]) -> Outcome<rune::Value>;

thread_local! {
    /// Authors' functions have no context parameter, so natives find their talk here.
    static RUNNING: Cell<Option<Rc<Machine>>> = const { Cell::new(None) };
}

/// Makes the machine the one that natives act on, until this is dropped.
pub(crate) struct Running(Option<Rc<Machine>>);

impl Running {
    pub(crate) fn enter(machine: &Rc<Machine>) -> Self {
        Self(RUNNING.replace(Some(machine.clone())))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        RUNNING.set(self.0.take());
    }
}

fn running() -> Option<Rc<Machine>> {
    let machine = RUNNING.take();
    RUNNING.set(machine.clone());
    machine
}

/// Generated code uses nothing but the methods of `talk`.
pub(super) fn for_generated() -> Result<Context, ContextError> {
    let mut context = Context::new();
    context.install(pasta_module()?)?;
    Ok(context)
}

pub(super) fn for_authors() -> Result<Context, ContextError> {
    let mut context = Context::with_config(false)?;
    context.install(pasta_module()?)?;
    standard::install(&mut context)?;
    checked::install(&mut context)?;
    Ok(context)
}

fn pasta_module() -> Result<Module, ContextError> {
    let mut module = Module::with_crate("pasta")?;
    module.ty::<Order>()?;
    pasta::register(&mut module)?;
    talk::register(&mut module)?;
    Ok(module)
}

/// Adapts a function of any number of arguments to Rune's calling convention. Nothing from it
/// unwinds the VM.
fn raw(
    function: impl Fn(&Machine, &[rune::Value]) -> Option<rune::Value> + Send + Sync + 'static,
) -> impl Fn(&mut dyn Memory, InstAddress, usize, Output) -> VmResult<()> + Send + Sync + 'static {
    move |stack, address, count, output| {
        let arguments = rune::vm_try!(stack.slice_at(address, count));
        match running().and_then(|machine| function(&machine, arguments)) {
            Some(result) => {
                rune::vm_try!(output.store(stack, result));
                VmResult::Ok(())
            }
            None => VmResult::panic("stopped"),
        }
    }
}
