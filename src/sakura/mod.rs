//! SakuraScript: reading what authors write, and writing what baseware wants.

mod escape;
mod lexer;
mod render;
mod tag;

pub(crate) use escape::{build_tag, push_argument};
pub(crate) use lexer::{Lexeme, WITHOUT_BRACKETS, lex};
pub use render::SakuraRenderer;
pub(crate) use render::{Layout, Script, TIME_LIMIT_COMMAND, time_limit_ms};
pub(crate) use tag::{Meaning, Tag};
