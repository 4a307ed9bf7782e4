//! Where the debugger stands while it waits for its user.

use crate::source::Location;

#[derive(Clone, Copy)]
pub(super) enum Waiting<'a> {
    ForTalk,
    ForAnswer(&'a [String]),
    AtStatement(Location, Reason),
}

impl<'a> Waiting<'a> {
    pub(super) fn choices(self) -> &'a [String] {
        if let Self::ForAnswer(choices) = self { choices } else { &[] }
    }
}

/// Why a talk has stopped. The numbers are those of a breakpoint and of a watch.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reason {
    Breakpoint(usize),
    Change(usize),
    Step,
    Error,
}
