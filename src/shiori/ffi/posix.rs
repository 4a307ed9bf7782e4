//! The two POSIX interfaces: one ghost in a process, or several by ID.

use std::collections::BTreeMap;
use std::ffi::{OsStr, c_int, c_long};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::{Arc, Mutex};

use super::{Input, ONLY, Slot, before_nul, exchange, lock, not_loaded};

/// Locked only to look a ghost up, so that a slow ghost does not hold up the others.
static SEVERAL: Mutex<Several> = Mutex::new(Several { last_id: 0, slots: BTreeMap::new() });

struct Several {
    /// IDs are not reused, so a stale one never reaches another ghost.
    last_id: c_long,
    slots: BTreeMap<c_long, Arc<Slot>>,
}

fn load_into(slot: &Slot, folder: &Input) -> bool {
    let folder = before_nul(folder.bytes());
    !folder.is_empty() && slot.load(Path::new(OsStr::from_bytes(folder)))
}

/// # Safety
/// `folder` holds `length` bytes from `malloc`, and is freed here.
#[unsafe(no_mangle)]
unsafe extern "C" fn load(folder: *mut u8, length: c_long) -> c_int {
    // SAFETY: the host's promise.
    load_into(&ONLY, &unsafe { Input::new(folder, length) }).into()
}

#[unsafe(no_mangle)]
extern "C" fn unload() -> c_int {
    ONLY.unload().into()
}

/// Returns the ghost's ID, or 0.
///
/// # Safety
/// As for [`load`].
#[unsafe(no_mangle)]
unsafe extern "C" fn multi_load(folder: *mut u8, length: c_long) -> c_long {
    let slot = Arc::new(Slot::empty());
    // SAFETY: the host's promise.
    if !load_into(&slot, &unsafe { Input::new(folder, length) }) {
        return 0;
    }
    let mut several = lock(&SEVERAL);
    let id = several.last_id.wrapping_add(1).max(1);
    several.last_id = id;
    several.slots.insert(id, slot);
    id
}

/// # Safety
/// As for [`super::request`].
#[unsafe(no_mangle)]
unsafe extern "C" fn multi_request(id: c_long, text: *mut u8, length: *mut c_long) -> *mut u8 {
    let slot = lock(&SEVERAL).slots.get(&id).cloned();
    let answer = |bytes: &[u8]| slot.map_or_else(not_loaded, |slot| slot.request(bytes));
    // SAFETY: the host's promise.
    unsafe { exchange(text, length, answer) }
}

#[unsafe(no_mangle)]
extern "C" fn multi_unload(id: c_long) -> c_int {
    let slot = lock(&SEVERAL).slots.remove(&id);
    slot.is_some_and(|slot| slot.unload()).into()
}
