//! From the syntax tree to Rune source.
//!
//! A label becomes a generator. Its parameter `talk` has the operations that Pasta needs and Rune
//! lacks; src/runtime/module/talk.rs implements them.

mod expression;
mod function;
mod library;
mod literal;
mod patches;
mod program;
mod properties;
mod satori;
mod shape;
pub(crate) mod split;
mod story;

pub(crate) use function::{Style, write_function, write_steps};
pub(crate) use library::{Export, LibrarySource, LineOrigins, MAIN, PROGRAM_HEADING, Piece};
pub(crate) use program::{MODULE, Manifest, PROGRAM_FORMAT, Pool, write_program, write_tables};
pub(crate) use shape::Step;
