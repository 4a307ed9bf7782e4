//! What peers need of the operating system. SHIORI passes memory as SAORI does, and shares that part.
#![allow(unsafe_code)]

#[cfg(unix)]
mod posix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub(crate) use posix::*;
#[cfg(windows)]
pub(crate) use windows::*;
