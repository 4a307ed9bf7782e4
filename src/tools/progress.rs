//! A line that tells a terminal how far a command has come.

use std::io::{self, IsTerminal as _, Write as _};

use unicode_width::UnicodeWidthStr as _;

/// It is wiped when it is dropped.
pub(crate) struct Progress(usize);

impl Progress {
    pub(crate) fn show(line: &str) -> Option<Self> {
        io::stderr().is_terminal().then(|| {
            let _nowhere_else_to_say = write!(io::stderr(), "{line}");
            Self(line.width())
        })
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        let _nowhere_else_to_say = write!(io::stderr(), "\r{:1$}\r", "", self.0);
    }
}
