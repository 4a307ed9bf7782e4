//! The files of a ghost as baseware gets it: what `new` and `pack` share.

pub(super) mod library;
pub(super) mod names;
pub(super) mod template;
