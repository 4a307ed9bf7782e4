//! A copy of the host that runs a SAORI library.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::fs::File;
use std::io::{BufReader, Write as _};
use std::os::fd::FromRawFd as _;
use std::os::unix::process::CommandExt as _;
use std::path::Path;
use std::process::Command;

use super::{read_frame, serve, write_frame};

/// A process that serves the library. The engine may be all there is of this project on the
/// machine, so there is no program to run: the child stays the copy of the host that `fork` made.
pub(super) fn library_host(library: &Path, timeout_ms: u32) -> Option<Command> {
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
