//! Shared memory, the lists of windows and processes, and `WM_COPYDATA`.
//!
//! Only a process that has user32 can have windows, so the engine does not bring it in.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::os::windows::io::{AsRawHandle as _, FromRawHandle as _, OwnedHandle};
use std::ptr::{null, null_mut};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::time::Duration;

use libloading::os::windows::Library;

use crate::peer::MAX_MESSAGE_LENGTH;
use crate::peer::system::Handle;
use crate::peer::threads::lock;

const FMO_BYTES: usize = 1 << 16;
const FMO_WAIT_MS: u32 = 100;
const FILE_MAP_READ: u32 = 4;
const SYNCHRONIZE_AND_MODIFY: u32 = 0x10_0001;
const WAIT_TIMEOUT: u32 = 0x102;
const TH32CS_SNAPPROCESS: u32 = 2;
/// Windows that change places meanwhile could be listed for ever.
const MAX_WINDOWS: usize = 10_000;
const HWND_MESSAGE: isize = -3;
const GWLP_WNDPROC: c_int = -4;
const WM_COPYDATA: u32 = 0x4a;
const SMTO_ABORTIFHUNG: u32 = 2;
const SSTP_TAG: usize = 9801;

/// The thread that waits in [`send`], or 0.
static ASKER: AtomicU32 = AtomicU32::new(0);
static RESPONSE: Mutex<Option<Vec<u8>>> = Mutex::new(None);

/// PROCESSENTRY32W.
#[repr(C)]
struct ProcessEntry {
    size: u32,
    usage: u32,
    id: u32,
    heap: usize,
    counts: [u32; 5],
    file: [u16; 260],
}

/// COPYDATASTRUCT.
#[repr(C)]
struct CopyData {
    tag: usize,
    length: u32,
    bytes: *const u8,
}

#[link(name = "kernel32")]
unsafe extern "system" {
    fn OpenFileMappingW(access: u32, inherit: c_int, name: *const u16) -> Handle;
    fn MapViewOfFile(mapping: Handle, access: u32, high: u32, low: u32, size: usize) -> *const u8;
    fn UnmapViewOfFile(view: *const u8) -> c_int;
    fn OpenMutexW(access: u32, inherit: c_int, name: *const u16) -> Handle;
    fn WaitForSingleObject(object: Handle, ms: u32) -> u32;
    fn ReleaseMutex(mutex: Handle) -> c_int;
    safe fn CreateToolhelp32Snapshot(flags: u32, process: u32) -> Handle;
    fn Process32FirstW(snapshot: Handle, entry: *mut ProcessEntry) -> c_int;
    fn Process32NextW(snapshot: Handle, entry: *mut ProcessEntry) -> c_int;
    safe fn GetCurrentThreadId() -> u32;
}

fn wide(text: &str) -> Vec<u16> {
    text.encode_utf16().chain([0]).collect()
}

fn text_in(buffer: &[u16]) -> String {
    String::from_utf16_lossy(buffer.split(|unit| *unit == 0).next().unwrap_or_default())
}

/// # Safety
/// `handle` is new and ours, or one of the two values that mean failure.
unsafe fn owned(handle: Handle) -> Option<OwnedHandle> {
    // SAFETY: the caller's promise.
    (!matches!(handle as isize, 0 | -1)).then(|| unsafe { OwnedHandle::from_raw_handle(handle) })
}

pub(super) fn shared_memory(name: &str) -> Option<Vec<u8>> {
    let (name, mutex) = (wide(name), wide(&format!("{name}FMO")));
    // SAFETY: the names end in NUL, and a view that could be made has the size that was asked for.
    unsafe {
        let mapping = owned(OpenFileMappingW(FILE_MAP_READ, 0, name.as_ptr()))?;
        let view = MapViewOfFile(mapping.as_raw_handle(), FILE_MAP_READ, 0, 0, FMO_BYTES);
        if view.is_null() {
            return None;
        }
        // Old basewares have no mutex, and a torn line is better than a long wait.
        let held = owned(OpenMutexW(SYNCHRONIZE_AND_MODIFY, 0, mutex.as_ptr()))
            .filter(|it| WaitForSingleObject(it.as_raw_handle(), FMO_WAIT_MS) != WAIT_TIMEOUT);
        let bytes = (0..FMO_BYTES).map(|at| view.add(at).read_volatile()).collect();
        held.map(|mutex| ReleaseMutex(mutex.as_raw_handle()));
        UnmapViewOfFile(view);
        Some(bytes)
    }
}

/// The ID and the file name of each.
pub(crate) fn processes() -> Vec<(u32, String)> {
    let size = size_of::<ProcessEntry>() as u32;
    let mut entry = ProcessEntry { size, usage: 0, id: 0, heap: 0, counts: [0; 5], file: [0; 260] };
    let mut found = Vec::new();
    // SAFETY: the snapshot is new and stays open, and the entry has the size that it states.
    unsafe {
        let Some(all) = owned(CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0)) else {
            return found;
        };
        let mut has_entry = Process32FirstW(all.as_raw_handle(), &mut entry);
        while has_entry != 0 {
            found.push((entry.id, text_in(&entry.file)));
            has_entry = Process32NextW(all.as_raw_handle(), &mut entry);
        }
    }
    found
}

/// The handle and the title of each that is at the top level.
pub(crate) fn windows() -> Vec<(u32, String)> {
    type Find = unsafe extern "system" fn(Handle, Handle, *const u16, *const u16) -> Handle;
    type Title = unsafe extern "system" fn(Handle, *mut u16, c_int) -> c_int;

    let Ok(user32) = Library::open_already_loaded("user32.dll") else { return Vec::new() };
    // SAFETY: these are the functions' types, they refuse a window that has gone, and the buffer has
    // the length given.
    unsafe {
        // Unlike GetWindowText, this sends no message to a baseware that may be waiting for us.
        let title = user32.get::<Title>("InternalGetWindowText");
        let (Ok(find), Ok(title)) = (user32.get::<Find>("FindWindowExW"), title) else {
            return Vec::new();
        };
        let after =
            |it: &Handle| Some(find(null_mut(), *it, null(), null())).filter(|it| !it.is_null());
        let titled = |window| {
            let mut buffer = [0; 1024];
            title(window, buffer.as_mut_ptr(), buffer.len() as c_int);
            (window as usize as u32, text_in(&buffer))
        };
        std::iter::successors(after(&null_mut()), after).take(MAX_WINDOWS).map(titled).collect()
    }
}

/// Whether this thread is inside [`send`], so that it is the baseware that calls.
#[cfg(feature = "shiori")]
pub(crate) fn is_asking() -> bool {
    ASKER.load(SeqCst) == GetCurrentThreadId()
}

/// The baseware responds before it returns, to a window that lasts for this one request.
pub(super) fn send(window: u32, request: &[u8], time: Duration) -> Option<Vec<u8>> {
    #[rustfmt::skip]
    type Create = unsafe extern "system" fn(
        u32, *const u16, *const u16, u32, c_int, c_int, c_int, c_int, isize, Handle, Handle, Handle,
    ) -> Handle;
    type Subclass = unsafe extern "system" fn(Handle, c_int, *const ()) -> isize;
    type Send =
        unsafe extern "system" fn(usize, u32, Handle, &CopyData, u32, u32, &mut usize) -> isize;
    type Destroy = unsafe extern "system" fn(Handle) -> c_int;
    const SUBCLASS: &str = if usize::BITS == 32 { "SetWindowLongW" } else { "SetWindowLongPtrW" };

    let user32 = Library::open_already_loaded("user32.dll").ok()?;
    let (length, bytes) = (request.len().try_into().ok()?, request.as_ptr());
    let data = CopyData { tag: SSTP_TAG, length, bytes };
    let ms = u32::try_from(time.as_millis()).unwrap_or(u32::MAX).max(1);
    // A class of our own would outlive the library.
    let (class, none) = (wide("STATIC"), null_mut());
    // SAFETY: these are the functions' types, Windows checks the handles, and the data and the
    // window procedure outlive the window.
    unsafe {
        let create = user32.get::<Create>("CreateWindowExW").ok()?;
        let subclass = user32.get::<Subclass>(SUBCLASS).ok()?;
        let send = user32.get::<Send>("SendMessageTimeoutW").ok()?;
        let destroy = user32.get::<Destroy>("DestroyWindow").ok()?;
        ASKER.compare_exchange(0, GetCurrentThreadId(), SeqCst, SeqCst).ok()?;
        let own = create(0, class.as_ptr(), null(), 0, 0, 0, 0, 0, HWND_MESSAGE, none, none, none);
        if !own.is_null() {
            subclass(own, GWLP_WNDPROC, receive as _);
            send(window as usize, WM_COPYDATA, own, &data, SMTO_ABORTIFHUNG, ms, &mut 0);
            destroy(own);
        }
    }
    let response = lock(&RESPONSE).take();
    ASKER.store(0, SeqCst);
    response
}

/// # Safety
/// Only Windows calls it, as a window procedure.
unsafe extern "system" fn receive(
    _: Handle,
    message: u32,
    _: usize,
    data: *const CopyData,
) -> isize {
    if message != WM_COPYDATA {
        return 0;
    }
    // SAFETY: with this message Windows passes the structure and its bytes, for the time of the call.
    unsafe {
        if let Some(data) = data.as_ref().filter(|data| !data.bytes.is_null()) {
            let length = (data.length as usize).min(MAX_MESSAGE_LENGTH);
            *lock(&RESPONSE) = Some(std::slice::from_raw_parts(data.bytes, length).to_vec());
        }
    }
    1
}
