//! Other systems have no FMO and no Direct SSTP.

use std::time::Duration;

pub(super) fn shared_memory(_name: &str) -> Option<Vec<u8>> {
    None
}

pub(crate) fn windows() -> Vec<(u32, String)> {
    Vec::new()
}

pub(crate) fn processes() -> Vec<(u32, String)> {
    Vec::new()
}

pub(super) fn send(_window: u32, _request: &[u8], _time: Duration) -> Option<Vec<u8>> {
    None
}

#[cfg(feature = "shiori")]
pub(crate) fn is_asking() -> bool {
    false
}
