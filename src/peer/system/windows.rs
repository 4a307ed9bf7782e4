//! Job objects, global memory and libraries.

use std::ffi::{c_char, c_int, c_void};
use std::io::{self, Write};
use std::os::windows::ffi::OsStrExt as _;
use std::os::windows::io::{AsRawHandle as _, FromRawHandle as _, OwnedHandle};
use std::os::windows::process::CommandExt as _;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::ptr::{null, null_mut};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use libloading::os::windows::{LOAD_WITH_ALTERED_SEARCH_PATH, Library};

pub(crate) type Handle = *mut c_void;

const CREATE_NO_WINDOW: u32 = 0x0800_0000;
const EXTENDED_LIMIT_INFORMATION: c_int = 9;
/// DIE_ON_UNHANDLED_EXCEPTION (no crash dialog), BREAKAWAY_OK and KILL_ON_JOB_CLOSE.
const JOB_LIMITS: u32 = 0x400 | 0x800 | 0x2000;
const MODULE_PIN: u32 = 1;
const MODULE_FROM_ADDRESS: u32 = 4;
const GMEM_FIXED: u32 = 0;
const CP_ACP: u32 = 0;
const PM_REMOVE: u32 = 1;
pub(crate) const MAX_PATH_LENGTH: u32 = 32_768;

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
    safe fn GetTickCount64() -> u64;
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
pub(crate) struct ProcessGroup {
    _job: OwnedHandle,
}

impl ProcessGroup {
    pub(crate) fn spawn(mut command: Command) -> io::Result<(Child, Self)> {
        let limits = JobLimits { flags: JOB_LIMITS, ..JobLimits::default() };
        // SAFETY: the handles are open, the new one is ours, and `limits` has the size given.
        unsafe {
            let job = CreateJobObjectW(null(), null());
            if job.is_null() {
                return Err(io::Error::last_os_error());
            }
            let group = Self { _job: OwnedHandle::from_raw_handle(job) };
            let size = size_of::<JobLimits>() as u32;
            SetInformationJobObject(job, EXTENDED_LIMIT_INFORMATION, &limits, size);
            let child = command.creation_flags(CREATE_NO_WINDOW).spawn()?;
            // If this fails, the child itself is still ended by its own handle.
            AssignProcessToJobObject(job, child.as_raw_handle());
            Ok((child, group))
        }
    }

    /// Windows has no way to ask a process without a window or a console to end.
    #[cfg(feature = "mcp")]
    pub(crate) fn terminate(&self) -> bool {
        false
    }
}

pub(crate) fn input_pipe() -> io::Result<(Stdio, impl Write + Send)> {
    let (theirs, ours) = io::pipe()?;
    Ok((theirs.into(), ours))
}

/// The DLL or program that holds this code.
pub(crate) fn engine_module(flags: u32) -> Handle {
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
    let wide: Vec<_> = path.as_os_str().encode_wide().take(MAX_PATH_LENGTH as usize).collect();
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

/// How long the system has been running.
pub(crate) fn uptime() -> Duration {
    Duration::from_millis(GetTickCount64())
}
