//! Process groups, `malloc` and libraries.

use std::io::{self, Write};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt as _;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt as _;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::Receiver;

/// A process group, killed when dropped.
pub(crate) struct ProcessGroup(libc::pid_t);

impl ProcessGroup {
    pub(crate) fn spawn(mut command: Command) -> io::Result<(Child, Self)> {
        let child = command.process_group(0).spawn()?;
        let group = Self(child.id().cast_signed());
        Ok((child, group))
    }

    /// Whether its processes could be asked to end.
    #[cfg(feature = "mcp")]
    pub(crate) fn terminate(&self) -> bool {
        // SAFETY: no memory is involved, and the group is the one that `spawn` made.
        unsafe { libc::killpg(self.0, libc::SIGTERM) == 0 }
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        // SAFETY: no memory is involved, and the group is the one that `spawn` made.
        unsafe { libc::killpg(self.0, libc::SIGKILL) };
    }
}

/// A socket, because writing to the pipe of a dead child would raise SIGPIPE in the host.
pub(crate) fn input_pipe() -> io::Result<(Stdio, impl Write + Send)> {
    let (theirs, ours) = UnixStream::pair()?;
    Ok((OwnedFd::from(theirs).into(), ours))
}

/// Keeps the engine's code in memory for as long as the process lives.
pub(crate) fn pin_engine() {
    // SAFETY: `dladdr` fills in plain data, whose name stays valid while this code is loaded.
    unsafe {
        let mut place: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(pin_engine as *const _, &mut place) != 0 {
            libc::dlopen(
                place.dli_fname,
                libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE,
            );
        }
    }
}

pub(crate) fn allocate(size: usize) -> *mut u8 {
    // SAFETY: any size may be asked for.
    unsafe { libc::malloc(size).cast() }
}

/// # Safety
/// `block` is null or from `malloc`, and is not used again.
pub(crate) unsafe fn release(block: *mut u8) {
    // SAFETY: the caller's promise.
    unsafe { libc::free(block.cast()) };
}

/// # Safety
/// Opening a library runs its code.
pub(crate) unsafe fn open_library(path: &Path) -> Result<libloading::Library, libloading::Error> {
    // SAFETY: the caller's promise.
    unsafe { libloading::Library::new(path) }
}

/// A path as a library's `load` takes it.
pub(crate) fn legacy_path(path: &Path) -> Vec<u8> {
    path.as_os_str().as_bytes().to_vec()
}

pub(crate) fn next_request(requests: &Receiver<Vec<u8>>) -> Option<Vec<u8>> {
    requests.recv().ok()
}

/// How long the system has been running.
pub(crate) fn uptime() -> std::time::Duration {
    // SAFETY: `clock_gettime` fills in plain data, for which zeros are a valid value.
    let seconds = unsafe {
        let mut time: libc::timespec = std::mem::zeroed();
        libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut time);
        time.tv_sec
    };
    std::time::Duration::from_secs(seconds.try_into().unwrap_or(0))
}
