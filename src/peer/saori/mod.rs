//! SAORI/1.0 plug-ins: libraries, and plain programs that print their result.

mod frame;
#[cfg_attr(unix, path = "host_posix.rs")]
#[cfg_attr(windows, path = "host_windows.rs")]
mod host;
mod library;
mod message;
mod plugin;
mod program;
mod shared;

use frame::{read_frame, write_frame};
use plugin::serve;
pub(super) use program::call_program;
pub(super) use shared::SharedLibrary;
