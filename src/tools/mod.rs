//! What the commands do, without their arguments and their printing.

pub(crate) mod debug;
pub(crate) mod new;
pub(crate) mod pack;
pub(crate) mod preview;
pub(crate) mod serve;
pub(crate) mod transpile;
