//! Script text in, syntax tree out. Pasta and the stories share one tree; Satori, which expands text, has its own.

pub(crate) mod pasta;
mod rules;
pub(crate) mod rune;
pub(crate) mod satori;
pub(crate) mod story;
mod tree;

pub(crate) use rules::{Arithmetic, Rules, Scoping};
pub(crate) use tree::*;

fn without_quotes(quoted: &str) -> &str {
    let mut chars = quoted.chars();
    chars.next();
    chars.next_back();
    chars.as_str()
}
