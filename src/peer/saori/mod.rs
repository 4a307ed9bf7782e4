//! SAORI/1.0 plug-ins: libraries, and plain programs that print their result.

mod frame;
mod library;
mod message;
mod plugin;
mod program;

pub(super) use frame::{read_frame, write_frame};
pub(super) use library::{Library, call_library};
pub(super) use plugin::serve;
pub(super) use program::call_program;
