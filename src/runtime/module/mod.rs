//! The native functions that Rune code can call. None reaches a file, a process or the network.

mod checked;
mod pasta;
mod redirect;
mod satori;
mod standard;
mod talk;

use rune::runtime::{InstAddress, Memory, Output, VmResult};
use rune::{Context, ContextError, Module};

use super::code::{Bindings, StdLibrary};
use super::machine::effect::Effect;
use super::machine::{Machine, Outcome, running};

pub(super) const BINDINGS: Bindings = Bindings {
    for_generated,
    for_authors,
    redirect: redirect::redirect,
    pasta_functions: || pasta::names().collect(),
};

type Native = fn(&Machine, &[rune::Value]) -> Outcome<rune::Value>;

/// Generated code uses nothing but the methods of `talk`.
fn for_generated() -> Result<Context, ContextError> {
    let mut context = Context::new();
    context.install(pasta_module()?)?;
    Ok(context)
}

fn for_authors(library: StdLibrary) -> Result<Context, ContextError> {
    let mut context = match library {
        StdLibrary::Basic => standard::basic()?,
        StdLibrary::Whole => standard::whole()?,
    };
    context.install(pasta_module()?)?;
    if library == StdLibrary::Whole {
        checked::install(&mut context)?;
    }
    Ok(context)
}

fn pasta_module() -> Result<Module, ContextError> {
    let mut module = Module::with_crate("pasta")?;
    module.ty::<Effect>()?;
    module.ty::<super::convert::Collection>()?;
    pasta::register(&mut module)?;
    talk::register(&mut module)?;
    satori::register(&mut module)?;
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
