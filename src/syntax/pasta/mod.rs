//! The Pasta front end: pest reads each line, and the outline puts the lines together.

mod actors;
mod blocks;
mod defaults;
mod directive;
mod expression;
mod failure;
mod fence;
mod label;
mod line;
mod outline;
mod phrase;
mod prose;
mod reader;

pub(crate) use actors::DeclaredActors;
pub(crate) use directive::Directive;
pub(crate) use line::has_colon_as_text;
pub(crate) use outline::columns;
pub(crate) use prose::{addresses, is_amount};

use crate::limits::Limits;
use crate::source::{FileId, SourceFile};
use crate::syntax::Script;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/pasta.pest"]
struct Grammar;

pub(crate) fn parse(
    file: FileId,
    source: &SourceFile,
    limits: &Limits,
    actors: &DeclaredActors,
) -> Script {
    outline::Outline::new(reader::Reader::new(file, source, limits, actors)).read()
}
