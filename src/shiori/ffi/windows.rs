//! The Windows interface of UKADOC's DLL specification.

use std::ffi::{OsString, c_int, c_long, c_uint};
use std::os::windows::ffi::OsStringExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Input, ONLY, before_nul};
use crate::peer::system::pin_engine;

const CP_ACP: c_uint = 0;
const CP_OEMCP: c_uint = 1;

#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn TlsAlloc() -> u32;
    fn TlsFree(index: u32) -> c_int;
    fn MultiByteToWideChar(
        code_page: c_uint,
        flags: u32,
        bytes: *const u8,
        length: c_int,
        wide: *mut u16,
        capacity: c_int,
    ) -> c_int;
}

/// A host may follow `loadu` with `load`, whose path has lost what its code page lacks.
static LOADED_AS_UTF8: AtomicBool = AtomicBool::new(false);

/// Built with MinGW, Rust's standard library takes about ten of the process's 1088 thread-local
/// slots each time the DLL is loaded, never gives them back, and aborts when none is left. An author
/// who reloads after each edit gets there in a day. So once half are gone the DLL stays in memory;
/// not sooner, because its file cannot be updated or deleted while it does.
fn stay_loaded_if_slots_run_low() {
    const HALF_OF_THE_SLOTS: u32 = 544;
    let lowest_free = TlsAlloc();
    // SAFETY: nobody else has the slot, and the call refuses the value that means "none left".
    unsafe { TlsFree(lowest_free) };
    if lowest_free >= HALF_OF_THE_SLOTS {
        pin_engine();
    }
}

fn start(folder: &Path) -> bool {
    if cfg!(target_env = "gnu") {
        stay_loaded_if_slots_run_low();
    }
    ONLY.load(folder)
}

fn path_in(code_page: c_uint, bytes: &[u8]) -> Option<PathBuf> {
    let length = c_int::try_from(bytes.len()).ok()?;
    // No code page makes more than one UTF-16 unit of a byte.
    let mut wide = vec![0; bytes.len()];
    // SAFETY: both buffers hold `length` elements.
    let written = unsafe {
        MultiByteToWideChar(code_page, 0, bytes.as_ptr(), length, wide.as_mut_ptr(), length)
    };
    wide.truncate(usize::try_from(written).ok().filter(|&units| units > 0)?);
    Some(OsString::from_wide(&wide).into())
}

/// # Safety
/// `folder` holds `length` bytes from `GlobalAlloc(GMEM_FIXED)`, and is freed here.
#[unsafe(no_mangle)]
unsafe extern "C" fn loadu(folder: *mut u8, length: c_long) -> c_int {
    // SAFETY: the host's promise.
    let input = unsafe { Input::new(folder, length) };
    let loaded = str::from_utf8(before_nul(input.bytes()))
        .is_ok_and(|folder| !folder.is_empty() && start(Path::new(folder)));
    LOADED_AS_UTF8.store(loaded, Ordering::SeqCst);
    loaded.into()
}

/// # Safety
/// As for [`loadu`].
#[unsafe(no_mangle)]
unsafe extern "C" fn load(folder: *mut u8, length: c_long) -> c_int {
    // SAFETY: the host's promise.
    let input = unsafe { Input::new(folder, length) };
    if LOADED_AS_UTF8.load(Ordering::SeqCst) {
        return 1;
    }
    // UKADOC names the OEM code page, while Windows' own file functions give a host the ANSI one.
    // They are the same in Japan and differ in Europe.
    let bytes = before_nul(input.bytes());
    let oem = path_in(CP_OEMCP, bytes).filter(|folder| folder.is_dir());
    oem.or_else(|| path_in(CP_ACP, bytes)).is_some_and(|folder| start(&folder)).into()
}

#[unsafe(no_mangle)]
extern "C" fn unload() -> c_int {
    LOADED_AS_UTF8.store(false, Ordering::SeqCst);
    ONLY.unload().into()
}
