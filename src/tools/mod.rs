//! What the commands do, without their arguments and their printing.

pub(crate) mod check;
pub(crate) mod debug;
mod distribution;
pub(crate) mod failure;
mod framing;
mod ghost_folder;
pub(crate) mod input;
pub(crate) mod loop_detector;
pub(crate) mod lsp;
pub(crate) mod new;
mod output;
pub(crate) mod pack;
pub(crate) mod play;
pub(crate) mod preview;
pub(crate) mod progress;
pub(crate) mod report;
pub(crate) mod serve;
pub(crate) mod start;
mod story_assets;
pub(crate) mod style;
pub(crate) mod test;
pub(crate) mod transcript;
pub(crate) mod transpile;
