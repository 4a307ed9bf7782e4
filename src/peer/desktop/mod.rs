//! What a Satori dictionary may ask of Windows and of the baseware that runs it.

#[cfg(not(windows))]
mod absent;
mod fmo;
mod sstp;
#[cfg(windows)]
mod windows;

use std::cell::Cell;
use std::time::{Duration, Instant};

#[cfg(not(windows))]
use absent as system;
#[cfg(windows)]
use windows as system;

pub(crate) use fmo::Entry;
pub(crate) use sstp::Response;
#[cfg(feature = "shiori")]
pub(crate) use system::is_asking;
pub(crate) use system::{processes, windows};

use super::Usage;

pub(crate) const EXISTS: bool = cfg!(windows);

/// Those that are running, in any baseware.
pub(crate) fn ghosts() -> Vec<Entry> {
    let read = |(name, encoding)| Some(fmo::entries(&system::shared_memory(name)?, encoding));
    fmo::NAMES.into_iter().find_map(read).unwrap_or_default()
}

/// Sends a command to a ghost's window. The wait counts towards the talk's time for peers.
pub(crate) fn execute(
    window: u32,
    command: &[String],
    usage: &Cell<Usage>,
    peer_time: Duration,
) -> Option<Response> {
    let time = peer_time.checked_sub(usage.get().waited).filter(|it| !it.is_zero())?;
    let (request, start) = (sstp::request(command)?, Instant::now());
    let response = system::send(window, request.as_bytes(), time);
    usage.update(|usage| usage.after_call(start.elapsed(), 0));
    sstp::response(&response?)
}
