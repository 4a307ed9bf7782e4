//! The ADV front end: pest reads each item, and the blocks put the items together.

mod blocks;
mod commands;
mod expression;
mod item;
mod message;

use super::outline::Node;
use super::reader::Reader;
use crate::source::Span;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/adv.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The first pair that `rule` makes of `input`, or the offset in the file where it gave up.
fn parse<'a>(reader: &Reader<'a>, rule: Rule, input: Span) -> Result<Pair<'a>, u32> {
    reader.parse::<Grammar, _>(rule, input)?.next().ok_or(input.start)
}

pub(super) fn read(reader: &mut Reader<'_>) -> Vec<Node> {
    let items = item::read_all(reader);
    blocks::assemble(reader, items)
}
