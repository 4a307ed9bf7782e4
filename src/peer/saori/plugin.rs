//! A SAORI library's C interface.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_long};
use std::path::Path;

use libloading::Library;

use crate::peer::{MAX_MESSAGE_LENGTH, system};

type Load<T> = unsafe extern "C" fn(*mut u8, c_long) -> T;
type Request = unsafe extern "C" fn(*mut u8, *mut c_long) -> *mut u8;
type Unload = unsafe extern "C" fn() -> c_int;
type RequestById = unsafe extern "C" fn(c_long, *mut u8, *mut c_long) -> *mut u8;
type UnloadById = unsafe extern "C" fn(c_long) -> c_int;

enum Functions {
    Plain(Request, Option<Unload>),
    /// `NAME_saori_load` and its kin, which POSIX ports use.
    ById(c_long, RequestById, Option<UnloadById>),
}

struct Plugin {
    functions: Functions,
    _code: Library,
}

/// Loads the library and answers requests until there are no more. The first reply is empty, or
/// the reason why the library did not load.
pub(crate) fn serve(
    path: &Path,
    mut next: impl FnMut() -> Option<Vec<u8>>,
    mut reply: impl FnMut(Vec<u8>),
) {
    match Plugin::load(path) {
        Err(reason) => reply(reason.into_bytes()),
        Ok(plugin) => {
            reply(Vec::new());
            while let Some(request) = next() {
                reply(plugin.request(&request));
            }
        }
    }
}

/// A copy that the library frees, with the closing NUL that careless ones rely on.
fn hand_over(bytes: &[u8]) -> Option<(*mut u8, c_long)> {
    let length = c_long::try_from(bytes.len()).ok()?;
    let block = Some(system::allocate(bytes.len() + 1)).filter(|block| !block.is_null())?;
    // SAFETY: the block is new and one byte longer than the bytes.
    unsafe {
        block.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
        block.add(bytes.len()).write(0);
    }
    Some((block, length))
}

impl Plugin {
    fn load(path: &Path) -> Result<Self, String> {
        // SAFETY: pasta.toml declares this file to be a SAORI, which is all that can be known.
        let code = unsafe { system::open_library(path) }.map_err(|error| {
            std::error::Error::source(&error).map_or(error.to_string(), ToString::to_string)
        })?;
        let folder = path.parent().unwrap_or(path).join("");
        let legacy = || hand_over(&system::legacy_path(&folder));
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let prefixes = [&stem, stem.trim_start_matches("lib")].map(|name| format!("{name}_saori_"));
        // SAFETY: the types are the ones that the specification gives these names, each `load`
        // gets a block of its own, and the functions are kept together with their code.
        let functions = unsafe {
            let by_id = prefixes.iter().find_map(|prefix| {
                let load: Load<c_long> = symbol(&code, &format!("{prefix}load"))?;
                let request = symbol(&code, &format!("{prefix}request"))?;
                Some((load, request, symbol(&code, &format!("{prefix}unload"))))
            });
            if let Some((load, request, unload)) = by_id {
                let id = legacy().map(|(folder, length)| load(folder, length));
                id.filter(|id| *id != 0).map(|id| Functions::ById(id, request, unload))
            } else {
                let request = plain(&code, "request").ok_or("it has no `request` function")?;
                let run = |load: Load<c_int>, folder: Option<(*mut u8, c_long)>| {
                    folder.is_some_and(|(folder, length)| load(folder, length) != 0)
                };
                let is_loaded = match (plain(&code, "loadu"), plain(&code, "load")) {
                    (Some(load), _) => run(load, hand_over(folder.to_string_lossy().as_bytes())),
                    (None, Some(load)) => run(load, legacy()),
                    (None, None) => true,
                };
                is_loaded.then(|| Functions::Plain(request, plain(&code, "unload")))
            }
        };
        Ok(Self { functions: functions.ok_or("its `load` function failed")?, _code: code })
    }

    /// Empty if the library gives nothing.
    fn request(&self, request: &[u8]) -> Vec<u8> {
        let Some((block, mut length)) = hand_over(request) else { return Vec::new() };
        // SAFETY: the library takes the block, and gives one of `length` bytes that we free.
        unsafe {
            let reply = match self.functions {
                Functions::Plain(request, _) => request(block, &mut length),
                Functions::ById(id, request, _) => request(id, block, &mut length),
            };
            if reply.is_null() {
                return Vec::new();
            }
            let length = usize::try_from(length).unwrap_or(0).min(MAX_MESSAGE_LENGTH);
            let bytes = std::slice::from_raw_parts(reply, length).to_vec();
            system::release(reply);
            bytes
        }
    }
}

/// # Safety
/// `T` is the function's type, and the result is not used after `code` is dropped.
unsafe fn symbol<T: Copy>(code: &Library, name: &str) -> Option<T> {
    // SAFETY: the caller's promise.
    unsafe { code.get::<T>(name).ok().map(|function| *function) }
}

/// Borland's compilers export `request` as `_request`.
///
/// # Safety
/// As for [`symbol`].
unsafe fn plain<T: Copy>(code: &Library, name: &str) -> Option<T> {
    // SAFETY: the caller's promise.
    unsafe { symbol(code, name).or_else(|| symbol(code, &format!("_{name}"))) }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        // SAFETY: the library is loaded, and gets no more requests.
        unsafe {
            match self.functions {
                Functions::Plain(_, unload) => unload.map(|unload| unload()),
                Functions::ById(id, _, unload) => unload.map(|unload| unload(id)),
            };
        }
    }
}
