//! Job objects, global memory, and a `rundll32` that runs a SAORI library.

use std::ffi::{OsString, c_char, c_int, c_void};
use std::io::{self, Write};
use std::os::windows::ffi::{OsStrExt as _, OsStringExt as _};
use std::os::windows::io::{AsRawHandle as _, FromRawHandle as _, OwnedHandle};
use std::os::windows::process::CommandExt as _;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::ptr::{null, null_mut};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use libloading::os::windows::{LOAD_WITH_ALTERED_SEARCH_PATH, Library};

use crate::peer::saori::{read_frame, serve, write_frame};

type Handle = *mut c_void;

const CREATE_NO_WINDOW: u32 = 0x0800_0000;
const EXTENDED_LIMIT_INFORMATION: c_int = 9;
/// DIE_ON_UNHANDLED_EXCEPTION (no crash dialog), BREAKAWAY_OK and KILL_ON_JOB_CLOSE.
const JOB_LIMITS: u32 = 0x400 | 0x800 | 0x2000;
const MODULE_PIN: u32 = 1;
const MODULE_UNCHANGED_REFCOUNT: u32 = 2;
const MODULE_FROM_ADDRESS: u32 = 4;
/// SEM_FAILCRITICALERRORS and SEM_NOGPFAULTERRORBOX.
const NO_ERROR_DIALOGS: u32 = 1 | 2;
const EXCEPTION_EXECUTE_HANDLER: c_int = 1;
const GMEM_FIXED: u32 = 0;
const CP_ACP: u32 = 0;
const PM_REMOVE: u32 = 1;
const LONGEST_PATH: u32 = 32_768;
const LIBRARY_VARIABLE: &str = "PASTA_SAORI_LIBRARY";

/// JOBOBJECT_EXTENDED_LIMIT_INFORMATION.
#[derive(Default)]
#[repr(C)]
struct JobLimits {
    times: [i64; 2],
    flags: u32,
    working_set: [usize; 2],
    processes: u32,
    affinity: usize,
    classes: [u32; 2],
    io_counters: [u64; 6],
    memory: [usize; 4],
}

#[link(name = "kernel32")]
unsafe extern "system" {
    fn CreateJobObjectW(security: *const c_void, name: *const u16) -> Handle;
    fn SetInformationJobObject(
        job: Handle,
        class: c_int,
        data: *const JobLimits,
        size: u32,
    ) -> c_int;
    fn AssignProcessToJobObject(job: Handle, process: Handle) -> c_int;
    fn GetModuleHandleExW(flags: u32, address: *const c_void, module: *mut Handle) -> c_int;
    fn GetModuleFileNameW(module: Handle, name: *mut u16, capacity: u32) -> u32;
    fn GetProcAddress(module: Handle, name: *const c_char) -> *const c_void;
    fn GetSystemDirectoryW(name: *mut u16, capacity: u32) -> u32;
    safe fn SetErrorMode(mode: u32) -> u32;
    fn SetUnhandledExceptionFilter(filter: extern "system" fn(Handle) -> c_int) -> Handle;
    safe fn GlobalAlloc(flags: u32, size: usize) -> Handle;
    fn GlobalFree(block: Handle) -> Handle;
    fn WideCharToMultiByte(
        code_page: u32,
        flags: u32,
        wide: *const u16,
        length: c_int,
        bytes: *mut u8,
        capacity: c_int,
        default: *const c_char,
        used_default: *mut c_int,
    ) -> c_int;
}

/// A job object, whose processes die when it is dropped or the host ends.
pub(crate) struct Family {
    _job: OwnedHandle,
}

impl Family {
    pub(crate) fn found(mut command: Command) -> io::Result<(Child, Self)> {
        let limits = JobLimits { flags: JOB_LIMITS, ..JobLimits::default() };
        // SAFETY: the handles are open, the new one is ours, and `limits` has the size given.
        unsafe {
            let job = CreateJobObjectW(null(), null());
            if job.is_null() {
                return Err(io::Error::last_os_error());
            }
            let family = Self { _job: OwnedHandle::from_raw_handle(job) };
            let size = size_of::<JobLimits>() as u32;
            SetInformationJobObject(job, EXTENDED_LIMIT_INFORMATION, &limits, size);
            let child = command.creation_flags(CREATE_NO_WINDOW).spawn()?;
            // If this fails, the child itself is still ended by its own handle.
            AssignProcessToJobObject(job, child.as_raw_handle());
            Ok((child, family))
        }
    }
}

pub(crate) fn input_pipe() -> io::Result<(Stdio, impl Write + Send)> {
    let (theirs, ours) = io::pipe()?;
    Ok((theirs.into(), ours))
}

/// The DLL or program that holds this code.
fn engine_module(flags: u32) -> Handle {
    let mut module = null_mut();
    // SAFETY: the address is only looked up.
    unsafe { GetModuleHandleExW(MODULE_FROM_ADDRESS | flags, pin_engine as _, &mut module) };
    module
}

/// Keeps the engine's code in memory for as long as the process lives.
pub(crate) fn pin_engine() {
    engine_module(MODULE_PIN);
}

pub(crate) fn allocate(size: usize) -> *mut u8 {
    GlobalAlloc(GMEM_FIXED, size).cast()
}

/// # Safety
/// `block` is null or from `GlobalAlloc`, and is not used again.
pub(crate) unsafe fn release(block: *mut u8) {
    // SAFETY: the caller's promise.
    unsafe { GlobalFree(block.cast()) };
}

/// The DLLs that it needs are looked for beside it.
///
/// # Safety
/// Opening a library runs its code.
pub(crate) unsafe fn open_library(path: &Path) -> Result<libloading::Library, libloading::Error> {
    // SAFETY: the caller's promise.
    unsafe { Library::load_with_flags(path, LOAD_WITH_ALTERED_SEARCH_PATH).map(Into::into) }
}

/// A path as a library's `load` takes it: in the code page of the file functions that it will use.
pub(crate) fn legacy_path(path: &Path) -> Vec<u8> {
    let wide: Vec<_> = path.as_os_str().encode_wide().take(LONGEST_PATH as usize).collect();
    let mut bytes = vec![0; wide.len() * 4];
    let (length, capacity) = (wide.len() as c_int, bytes.len() as c_int);
    // SAFETY: both buffers have the lengths given.
    let written = unsafe {
        let (from, to) = (wide.as_ptr(), bytes.as_mut_ptr());
        WideCharToMultiByte(CP_ACP, 0, from, length, to, capacity, null(), null_mut())
    };
    bytes.truncate(usize::try_from(written).unwrap_or(0));
    bytes
}

/// Libraries are written for a baseware's main thread, so their windows and timers get their
/// messages between requests.
pub(crate) fn next_request(requests: &Receiver<Vec<u8>>) -> Option<Vec<u8>> {
    loop {
        let had_message = dispatch_message().is_some();
        match requests.recv_timeout(Duration::from_millis(if had_message { 0 } else { 20 })) {
            Err(RecvTimeoutError::Timeout) => {}
            request => return request.ok(),
        }
    }
}

/// Only a process that has user32 can have messages, so the engine does not bring it in.
fn dispatch_message() -> Option<()> {
    /// Room for a MSG.
    type Message = [u64; 8];
    type Peek = unsafe extern "system" fn(*mut Message, Handle, u32, u32, u32) -> c_int;
    type Pass = unsafe extern "system" fn(*const Message) -> c_int;

    let (user32, mut message) = (Library::open_already_loaded("user32.dll").ok()?, [0; 8]);
    // SAFETY: these are the functions' types but for results that are ignored, and only Windows
    // fills in the message.
    unsafe {
        if user32.get::<Peek>("PeekMessageW").ok()?(&mut message, null_mut(), 0, 0, PM_REMOVE) == 0
        {
            return None;
        }
        user32.get::<Pass>("TranslateMessage").ok()?(&message);
        user32.get::<Pass>("DispatchMessageW").ok()?(&message);
    }
    Some(())
}

fn path_from(fill: impl FnOnce(*mut u16, u32) -> u32) -> Option<PathBuf> {
    let mut wide = vec![0; LONGEST_PATH as usize];
    let length = fill(wide.as_mut_ptr(), LONGEST_PATH);
    let name = wide.get(..length as usize).filter(|name| !name.is_empty())?;
    Some(OsString::from_wide(name).into())
}

/// A process that serves the library: Windows' own `rundll32` with the engine's DLL in it. Nothing
/// if the engine is part of a program instead.
pub(crate) fn library_host(library: &Path, _timeout_ms: u32) -> Option<Command> {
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
