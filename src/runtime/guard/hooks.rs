//! The C functions that Rune, built without `std`, asks its embedder to provide.
//!
//! Rune's own budget counts only the instructions of the outermost VM. But every native loop and
//! every native recursion allocates, so the memory hook is also where time and stack are checked.
//
// Each `no_mangle` here is sound because the name and signature are the ones that rune 0.14.2 and
// rune-alloc declare, and nothing else defines them.
#![allow(unsafe_code)]

use std::cell::Cell;

use rune::no_std::RawEnv;

use super::METER;

thread_local! {
    static ENVIRONMENT: Cell<RawEnv> = const { Cell::new(RawEnv::null()) };
}

#[unsafe(no_mangle)]
extern "C" fn __rune_alloc_memory_take(amount: usize) -> bool {
    METER.with(|meter| meter.take_memory(amount))
}

#[unsafe(no_mangle)]
extern "C" fn __rune_alloc_memory_release(amount: usize) {
    METER.with(|meter| meter.release_memory(amount));
}

#[unsafe(no_mangle)]
extern "C" fn __rune_alloc_memory_get() -> usize {
    METER.with(|meter| meter.memory.get())
}

#[unsafe(no_mangle)]
extern "C" fn __rune_alloc_memory_replace(amount: usize) -> usize {
    METER.with(|meter| meter.memory.replace(amount))
}

/// A VM takes the whole budget when it starts, leaving `usize::MAX`, and hands back the rest when
/// it stops. Never letting the budget grow keeps it in force for the VMs nested inside that one.
#[unsafe(no_mangle)]
extern "C" fn __rune_budget_replace(steps: usize) -> usize {
    METER.with(|meter| meter.steps.replace(steps.min(meter.steps.get())))
}

#[unsafe(no_mangle)]
extern "C" fn __rune_budget_get() -> usize {
    METER.with(|meter| meter.steps.get())
}

#[unsafe(no_mangle)]
extern "C" fn __rune_env_get() -> RawEnv {
    ENVIRONMENT.get()
}

#[unsafe(no_mangle)]
extern "C" fn __rune_env_replace(environment: RawEnv) -> RawEnv {
    ENVIRONMENT.replace(environment)
}

/// Rune calls this only when a reference count overflows, as `Rc` aborts too.
#[unsafe(no_mangle)]
extern "C" fn __rune_alloc_abort() -> ! {
    std::process::abort()
}
