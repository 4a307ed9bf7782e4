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

/// A program in C may count a closing NUL, or its whole buffer, in the length of a text.
pub(crate) fn before_nul(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or_default()
}
