//! The parts of Rune's standard library that it leaves out when built without `std`.

use rune::{Context, ContextError, Module};

use super::raw;
use crate::diagnostic::running as problems;
use crate::runtime::machine::Machine;

pub(super) fn install(context: &mut Context) -> Result<(), ContextError> {
    // Another crate in the program may have turned on `std`, and then Rune has these already.
    let _already_there = context.install(float_functions()?);
    context.install(printing()?)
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
