//! Rune's standard library, with the parts that it leaves out when built without `std`.

use rune::runtime::Protocol;
use rune::{Context, ContextError, Module, modules};

use super::raw;
use crate::diagnostic::running as problems;
use crate::runtime::machine::Machine;

pub(super) fn whole() -> Result<Context, ContextError> {
    let mut context = Context::with_config(false)?;
    install_floats(&mut context)?;
    context.install(printing()?)?;
    Ok(context)
}

/// In Rune's own order, since a module needs the traits and types of those before it.
pub(super) fn basic() -> Result<Context, ContextError> {
    let mut context = Context::new();
    for module in [
        loops,
        modules::core::module,
        modules::cmp::module,
        modules::clone::module,
        modules::num::module,
        modules::hash::module,
        modules::string::module,
        modules::bytes::module,
        modules::char::module,
        modules::f64::module,
        modules::tuple::module,
        modules::fmt::module,
        modules::i64::module,
        modules::u64::module,
        modules::object::module,
        modules::ops::module,
        modules::ops::generator::module,
        modules::option::module,
        modules::result::module,
        modules::vec::module,
        modules::slice::module,
    ] {
        context.install(module()?)?;
    }
    install_floats(&mut context)?;
    Ok(context)
}

/// Stands in for `std::iter`, with only what `for`, `next` and `len` need.
fn loops() -> Result<Module, ContextError> {
    let mut module = Module::with_crate_item("std", ["iter"])?;
    module.define_trait(["Iterator"])?.handler(|iterator| {
        iterator.find(&Protocol::NEXT)?;
        iterator.find_or_define(&Protocol::SIZE_HINT, |_: rune::Value| (0usize, None::<usize>))?;
        iterator.function(&Protocol::INTO_ITER, |itself: rune::Value| itself).map(drop)
    })?;
    module.define_trait(["ExactSizeIterator"])?.handler(|it| it.find(&Protocol::LEN).map(drop))?;
    module.define_trait(["DoubleEndedIterator"])?;
    Ok(module)
}

fn install_floats(context: &mut Context) -> Result<(), ContextError> {
    // Another crate in the program may have turned on `std`, and then Rune has these already.
    let _already_there = context.install(float_functions()?);
    Ok(())
}

fn float_functions() -> Result<Module, ContextError> {
    let mut module = Module::with_crate_item("std", ["f64"])?;
    module.associated_function("sqrt", f64::sqrt)?;
    module.associated_function("abs", f64::abs)?;
    module.associated_function("powf", f64::powf)?;
    module.associated_function("powi", f64::powi)?;
    module.associated_function("floor", f64::floor)?;
    module.associated_function("ceil", f64::ceil)?;
    module.associated_function("round", f64::round)?;
    Ok(module)
}

/// Standard output belongs to the host, so what a script prints becomes a report.
fn printing() -> Result<Module, ContextError> {
    let mut module = Module::with_crate_item("std", ["io"])?;
    for name in ["print", "println", "dbg"] {
        let print = |machine: &Machine, given: &[rune::Value]| {
            for value in given {
                let text = value
                    .borrow_string_ref()
                    .map_or_else(|_| format!("{value:?}"), |text| text.to_owned());
                machine.warn(problems::script_log(text));
            }
            rune::to_value(()).ok()
        };
        module.raw_function(name, raw(print)).build()?;
    }
    Ok(module)
}
