//! SakuraScript: reading what authors write, and writing what baseware wants.

mod escape;
mod lexer;
mod render;
mod tag;

pub(crate) use escape::{build_tag, push_argument};
pub(crate) use lexer::{Lexeme, lex};
pub use render::SakuraRenderer;
pub(crate) use render::Script;
pub(crate) use tag::{Meaning, Tag};
