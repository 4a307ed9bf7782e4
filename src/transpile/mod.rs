//! From the syntax tree to Rune source.
//!
//! A label becomes a generator. Its parameter `talk` has the operations that Pasta needs and Rune
//! lacks; src/runtime/module/talk.rs implements them.

mod condition;
mod expression;
mod function;
mod library;
mod literal;
mod patches;
mod program;
mod properties;
mod satori;
pub(crate) mod split;
mod story;

pub(crate) use condition::condition_shape;
pub(crate) use function::{Style, function_name, write_function};
pub(crate) use library::{Export, LibrarySource, LineOrigins, MAIN, PROGRAM_HEADING, Piece};
pub(crate) use program::{MODULE, Manifest, PROGRAM_FORMAT, Pool, write_program, write_tables};
