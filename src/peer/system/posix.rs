//! Process groups, `malloc`, and a copy of the host that runs a SAORI library.

use std::ffi::c_int;
use std::fs::File;
use std::io::{self, BufReader, Write};
use std::os::fd::{FromRawFd as _, OwnedFd};
use std::os::unix::ffi::OsStrExt as _;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt as _;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::Receiver;

use crate::peer::saori::{read_frame, serve, write_frame};

/// A process group, killed when dropped.
pub(crate) struct Family(libc::pid_t);

impl Family {
    pub(crate) fn found(mut command: Command) -> io::Result<(Child, Self)> {
        let child = command.process_group(0).spawn()?;
        let group = Self(child.id().cast_signed());
        Ok((child, group))
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        // SAFETY: no memory is involved, and the group is the one that `found` made.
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

/// A process that serves the library. The engine may be all there is of this project on the
/// machine, so there is no program to run: the child stays the copy of the host that `fork` made.
pub(crate) fn library_host(library: &Path, timeout_ms: u32) -> Option<Command> {
    let (mut command, library) = (Command::new(library), library.to_owned());
    // SAFETY: the child never returns into the host's code. It goes beyond what POSIX promises
    // after a fork, but `malloc` and `dlopen` work there in glibc, musl and macOS, and it takes no
    // lock of Rust's. Should it hang or crash for all that, the parent sees a failed peer.
    unsafe { command.pre_exec(move || become_host(&library, timeout_ms / 1000 + 5)) };
    Some(command)
}

/// # Safety
/// Only in a child that has just been forked.
unsafe fn become_host(library: &Path, patience_seconds: u32) -> ! {
    extern "C" fn leave() {
        // SAFETY: it only ends the process.
        unsafe { libc::_exit(1) }
    }
    let open = std::fs::read_dir("/dev/fd").into_iter().flatten().flatten();
    let highest = open.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).max();
    // SAFETY: the host's code never runs here again, so its signal and exit handlers have no users.
    // Its stdio buffers do live on, and any flush writes them out. So its descriptors keep their
    // numbers, which the library's files would otherwise get, and lead to /dev/null. Replacing them
    // also tells `spawn` that the child has started.
    unsafe {
        // The listing has just given a descriptor back, so there is room for this one.
        let null = libc::open(c"/dev/null".as_ptr(), libc::O_RDWR | libc::O_CLOEXEC);
        let is_hosts = |file: &c_int| *file != null && libc::fcntl(*file, libc::F_GETFD) != -1;
        for file in (3..=highest.unwrap_or(0).max(1023)).filter(is_hosts) {
            match libc::dup2(null, file) {
                -1 => libc::close(file),
                _ => libc::fcntl(file, libc::F_SETFD, libc::FD_CLOEXEC),
            };
        }
        (1..32).for_each(|signal| _ = libc::signal(signal, libc::SIG_DFL));
        libc::atexit(leave);
        let (mut input, mut output) = (BufReader::new(File::from_raw_fd(0)), File::from_raw_fd(1));
        // The alarm ends a hanging library even if the host has died meanwhile.
        libc::alarm(patience_seconds);
        let next = || {
            libc::alarm(0);
            let request = read_frame(&mut input);
            libc::alarm(patience_seconds);
            request
        };
        serve(library, next, |reply| _ = output.write_all(&write_frame(&reply)));
        libc::fflush(std::ptr::null_mut());
        libc::_exit(0)
    }
}
