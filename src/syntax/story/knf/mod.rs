//! The KNF front end: pest reads each line, and the blocks put the lines together.

mod beginner;
mod blocks;
mod builtins;
mod dialogue;
mod expression;
mod hints;
mod line;

pub(super) use builtins::builtin_names;

use super::outline::{Function, Node, NodeKind};
use super::reader::Reader;
use crate::source::Span;
use crate::syntax::{Expr, Part};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/knf.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;

enum Line {
    Whole(NodeKind),
    If(Option<Expr>),
    /// `} else {`, with or without a condition.
    Else(Option<Expr>),
    Close,
    Choice,
    Option(Vec<Part>, Option<Expr>),
    Function(Function),
    /// Opens a block, but has been reported as a mistake.
    Unreadable,
}

fn parse<'a>(reader: &Reader<'a>, rule: Rule, input: Span) -> Result<Pairs<'a>, u32> {
    reader.parse::<Grammar, _>(rule, input)
}

pub(super) fn read(reader: &mut Reader<'_>) -> Vec<Node> {
    let lines = line::read_all(reader);
    blocks::assemble(reader, lines)
}
