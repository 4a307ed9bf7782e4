//! What stands between the debugger and its user: a prompt, or an editor.

use super::session::{Next, Session};
use super::waiting::Waiting;
use crate::runtime::Machine;
use crate::source::Location;

pub(super) trait Front {
    /// Obeys the user until something is set going.
    fn prompt(&mut self, session: &mut Session, machine: &Machine, waiting: Waiting<'_>) -> Next;

    /// Before each statement, for a user who can give orders while the talk runs.
    fn poll(&mut self, _session: &mut Session, _machine: &Machine, _at: Location) -> Next {
        Next::GoOn
    }
}
