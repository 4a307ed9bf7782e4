//! The C functions that Rune, built without `std`, asks its embedder to provide.
//!
//! Rune's own budget counts only the instructions of the outermost VM. But nearly every native loop
//! and recursion allocates, so the memory hook is also where time and stack are checked.
//
// Each `no_mangle` here is sound because the name and signature are the ones that rune 0.14.2 and
// rune-alloc declare, and nothing else defines them. None is inlined, for the reason that
// `with_meter` gives.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::ptr::null_mut;

use super::{METER, WORK_PER_ALLOCATION};

// Hidden, they are bound within the library and left out of its exports, so that no other copy in
// the process can stand in for them. PE and Mach-O bind calls within an image anyway.
#[cfg(all(unix, not(target_vendor = "apple"), not(target_os = "cygwin")))]
std::arch::global_asm!(
    ".hidden __rune_alloc_memory_take, __rune_alloc_memory_release, __rune_alloc_memory_get",
    ".hidden __rune_alloc_memory_replace, __rune_alloc_abort, __rune_budget_replace",
    ".hidden __rune_budget_get, __rune_env_get, __rune_env_replace",
);

/// Rune's `RawEnv`, whose fields are private: what the running VM lends to natives.
#[derive(Clone, Copy, PartialEq)]
#[repr(C)]
struct RawEnv(*mut (), *mut (), *mut ());

const NO_ENVIRONMENT: RawEnv = RawEnv(null_mut(), null_mut(), null_mut());
const _: () = assert!(size_of::<RawEnv>() == size_of::<rune::no_std::RawEnv>());

thread_local! {
    static ENVIRONMENT: Cell<RawEnv> = const { Cell::new(NO_ENVIRONMENT) };
    static VM_JUST_SWITCHED: Cell<bool> = const { Cell::new(false) };
}

/// What the hooks know of the VM that runs.
#[derive(Clone, Copy)]
pub(super) struct VmState(RawEnv, bool);

impl VmState {
    pub(super) const IDLE: Self = Self(NO_ENVIRONMENT, false);

    /// Makes it this thread's, and gives the one before.
    #[inline(never)]
    pub(super) fn swap(self) -> Self {
        Self(ENVIRONMENT.replace(self.0), VM_JUST_SWITCHED.replace(self.1))
    }
}

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn __rune_alloc_memory_take(amount: usize) -> bool {
    METER.with(|meter| meter.take_memory(amount))
}

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn __rune_alloc_memory_release(amount: usize) {
    METER.with(|meter| meter.release_memory(amount));
}

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn __rune_alloc_memory_get() -> usize {
    METER.with(|meter| meter.memory.get())
}

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn __rune_alloc_memory_replace(amount: usize) -> usize {
    METER.with(|meter| meter.memory.replace(amount))
}

/// A VM takes the whole budget when it starts, leaving `usize::MAX`, and hands back the rest when
/// it stops. Never letting the budget grow keeps it in force for the VMs nested inside that one.
#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn __rune_budget_replace(steps: usize) -> usize {
    VM_JUST_SWITCHED.set(true);
    METER.with(|meter| meter.steps.replace(steps.min(meter.steps.get())))
}

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn __rune_budget_get() -> usize {
    METER.with(|meter| meter.steps.get())
}

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn __rune_env_get() -> RawEnv {
    ENVIRONMENT.get()
}

/// A VM takes the environment out before each call of a native method, and fails if there is none.
/// Withholding it stops a loop that allocates nothing. A VM that has just stopped takes it out too,
/// to free it, and must get it.
#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn __rune_env_replace(environment: RawEnv) -> RawEnv {
    let is_stopped = !VM_JUST_SWITCHED.take()
        && environment == NO_ENVIRONMENT
        && METER.with(|meter| {
            meter.note_work(WORK_PER_ALLOCATION);
            meter.exhausted.get().is_some()
        });
    if is_stopped { NO_ENVIRONMENT } else { ENVIRONMENT.replace(environment) }
}

/// Rune calls this only when a reference count overflows, as `Rc` aborts too.
#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn __rune_alloc_abort() -> ! {
    std::process::abort()
}
