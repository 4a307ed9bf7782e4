//! What the commands do, without their arguments and their printing.

pub(crate) mod transpile;
