//! A `rundll32` that runs a SAORI library.
#![allow(unsafe_code)]

use std::ffi::{OsString, c_char, c_int, c_void};
use std::io::{self, Write as _};
use std::os::windows::ffi::OsStringExt as _;
use std::os::windows::process::CommandExt as _;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::mpsc::channel;

use super::{read_frame, serve, write_frame};
use crate::peer::system::{Handle, MAX_PATH_LENGTH, engine_module, next_request};

const MODULE_UNCHANGED_REFCOUNT: u32 = 2;
/// SEM_FAILCRITICALERRORS and SEM_NOGPFAULTERRORBOX.
const NO_ERROR_DIALOGS: u32 = 1 | 2;
const EXCEPTION_EXECUTE_HANDLER: c_int = 1;
const LIBRARY_VARIABLE: &str = "PASTA_SAORI_LIBRARY";

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetModuleFileNameW(module: Handle, name: *mut u16, capacity: u32) -> u32;
    fn GetProcAddress(module: Handle, name: *const c_char) -> *const c_void;
    fn GetSystemDirectoryW(name: *mut u16, capacity: u32) -> u32;
    safe fn SetErrorMode(mode: u32) -> u32;
    fn SetUnhandledExceptionFilter(filter: extern "system" fn(Handle) -> c_int) -> Handle;
}

fn path_from(fill: impl FnOnce(*mut u16, u32) -> u32) -> Option<PathBuf> {
    let mut wide = vec![0; MAX_PATH_LENGTH as usize];
    let length = fill(wide.as_mut_ptr(), MAX_PATH_LENGTH);
    let name = wide.get(..length as usize).filter(|name| !name.is_empty())?;
    Some(OsString::from_wide(name).into())
}

/// A process that serves the library: Windows' own `rundll32` with the engine's DLL in it. Nothing
/// if the engine is part of a program instead.
pub(super) fn library_host(library: &Path, _timeout_ms: u32) -> Option<Command> {
    let module = engine_module(MODULE_UNCHANGED_REFCOUNT);
    // SAFETY: the module is loaded, and each buffer has the capacity given.
    let (entry, engine, system) = unsafe {
        (
            GetProcAddress(module, c"pasta_saori_host".as_ptr()),
            path_from(|name, capacity| GetModuleFileNameW(module, name, capacity))?,
            path_from(|name, capacity| GetSystemDirectoryW(name, capacity))?,
        )
    };
    if entry.is_null() || std::env::current_exe().is_ok_and(|program| program == engine) {
        return None;
    }
    let mut target = OsString::from("\"");
    target.extend([engine.as_os_str(), "\",pasta_saori_host".as_ref()]);
    let mut command = Command::new(system.join("rundll32.exe"));
    command.raw_arg(target).env(LIBRARY_VARIABLE, library);
    Some(command)
}

/// Called by `rundll32` alone. It never returns, so the arguments and their convention do not matter.
// SAFETY: nothing else has this name.
#[unsafe(no_mangle)]
extern "C" fn pasta_saori_host() -> ! {
    extern "system" fn end_quietly(_exception: Handle) -> c_int {
        EXCEPTION_EXECUTE_HANDLER
    }
    SetErrorMode(NO_ERROR_DIALOGS);
    // SAFETY: the filter lives as long as the process.
    unsafe { SetUnhandledExceptionFilter(end_quietly) };
    let (sender, requests) = channel();
    let read = move || {
        let mut input = io::stdin().lock();
        std::iter::from_fn(|| read_frame(&mut input)).try_for_each(|request| sender.send(request))
    };
    if let (Some(library), Ok(_)) =
        (std::env::var_os(LIBRARY_VARIABLE), std::thread::Builder::new().spawn(read))
    {
        let mut output = io::stdout();
        let reply = |reply: Vec<u8>| {
            _ = output.write_all(&write_frame(&reply)).and_then(|()| output.flush());
        };
        serve(Path::new(&library), || next_request(&requests), reply);
    }
    std::process::exit(0)
}
