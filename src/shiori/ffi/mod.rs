//! The C entry points. Hosts call them from any thread, and no panic leaves them.
#![allow(unsafe_code)]

#[cfg(unix)]
mod posix;
#[cfg(windows)]
mod windows;

use std::ffi::c_long;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use encoding_rs::UTF_8;

use super::log_entry::{Level, LogEntry};
use super::response::Response;
use super::{Shiori, contain};
use crate::Ghost;
use crate::peer::desktop;
use crate::peer::system::{allocate, before_nul, release};

/// The ghost of the functions that take no ID.
static ONLY: Slot = Slot::empty();

/// A place for one loaded ghost.
struct Slot(Mutex<Option<Confined>>);

struct Confined(Shiori);

// SAFETY: a `Shiori` is not `Send` because of the `Rc`s in it. Every clone of each of them lives
// inside that same `Shiori`: none is handed out, shared with another ghost or kept in a
// thread-local between calls. So they change threads all together, ordered by the slot's mutex.
unsafe impl Send for Confined {}

impl Slot {
    const fn empty() -> Self {
        Self(Mutex::new(None))
    }

    /// Nothing for a baseware that calls while it answers our SSTP: this thread has the lock already.
    fn enter(&self) -> Option<MutexGuard<'_, Option<Confined>>> {
        (!desktop::is_asking()).then(|| lock(&self.0))
    }

    /// True even for a broken dictionary, whose ghost must stay to say what is wrong.
    fn load(&self, folder: &Path) -> bool {
        let Some(mut slot) = self.enter() else { return false };
        // The old ghost saves before the new one reads.
        let _nobody_to_tell = contain(|| drop(slot.take()));
        let builder = || Ghost::builder().save_in_profile();
        *slot = contain(|| Confined(Shiori::load(folder, builder))).ok();
        slot.is_some()
    }

    fn request(&self, bytes: &[u8]) -> Vec<u8> {
        let Some(mut slot) = self.enter() else { return Response::default().encode(UTF_8) };
        match &mut *slot {
            Some(Confined(shiori)) => contain(|| shiori.request(bytes)).unwrap_or_else(failure),
            None => not_loaded(),
        }
    }

    fn unload(&self) -> bool {
        let Some(mut slot) = self.enter() else { return false };
        contain(|| drop(slot.take())).is_ok()
    }
}

fn not_loaded() -> Vec<u8> {
    failure(LogEntry::new(Level::Critical, "no ghost is loaded"))
}

fn failure(problem: LogEntry) -> Vec<u8> {
    let mut response = Response::server_error();
    response.problems.push(problem);
    response.encode(UTF_8)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Memory that the host allocated and we must free.
struct Input {
    start: *mut u8,
    length: usize,
}

impl Input {
    /// # Safety
    /// `start` is null, or `length` bytes from the platform's allocator that nobody else will use.
    unsafe fn new(start: *mut u8, length: c_long) -> Self {
        Self { start, length: usize::try_from(length).unwrap_or(0) }
    }

    fn bytes(&self) -> &[u8] {
        if self.start.is_null() {
            return &[];
        }
        // SAFETY: `new` was promised this many bytes, and they live until `drop`.
        unsafe { std::slice::from_raw_parts(self.start, self.length) }
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        // SAFETY: the block is ours and freed only here; both allocators accept null.
        unsafe { release(self.start) };
    }
}

/// Consumes the request at `start` and returns the reply in memory that the host frees.
///
/// # Safety
/// `length` is null or valid, and with `start` meets the terms of [`Input::new`].
unsafe fn exchange(
    start: *mut u8,
    length: *mut c_long,
    answer: impl FnOnce(&[u8]) -> Vec<u8>,
) -> *mut u8 {
    // SAFETY: the caller's promise.
    let (input, length) = unsafe {
        let length = length.as_mut();
        (Input::new(start, length.as_deref().copied().unwrap_or(0)), length)
    };
    let mut reply = answer(input.bytes());
    let reported = c_long::try_from(reply.len()).ok();
    // UKADOC recommends a NUL after the counted bytes.
    reply.push(0);
    let block = reported.map_or(std::ptr::null_mut(), |_| allocate(reply.len()));
    if !block.is_null() {
        // SAFETY: `block` is a new allocation of exactly this size.
        unsafe { block.copy_from_nonoverlapping(reply.as_ptr(), reply.len()) };
    }
    if let Some(length) = length {
        *length = reported.filter(|_| !block.is_null()).unwrap_or(0);
    }
    block
}

/// Answers one request for the ghost of `load`.
///
/// # Safety
/// `text` holds `*length` bytes from `malloc`, or on Windows from `GlobalAlloc(GMEM_FIXED)`, and
/// is freed here. The host frees the reply in the same way.
#[unsafe(no_mangle)]
unsafe extern "C" fn request(text: *mut u8, length: *mut c_long) -> *mut u8 {
    // SAFETY: the host's promise.
    unsafe { exchange(text, length, |bytes| ONLY.request(bytes)) }
}
