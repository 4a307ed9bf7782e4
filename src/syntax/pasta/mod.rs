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
mod plain;
mod prose;
mod reader;

pub(crate) use actors::DeclaredActors;
pub(crate) use directive::Directive;
pub(crate) use line::has_colon_as_text;
pub(crate) use outline::columns;
pub(crate) use prose::{addresses, is_amount};

use crate::limits::Limits;
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::{Script, Statement, StatementKind, Trees};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/pasta.pest"]
struct Grammar;

pub(crate) fn parse(
    file: FileId,
    source: &SourceFile,
    limits: &Limits,
    actors: &DeclaredActors,
    trees: Trees,
) -> Script {
    outline::Outline::new(reader::Reader::new(file, source, limits, actors), trees).read()
}

/// What a [`StatementKind::PlainSpeeches`] stands for.
pub(crate) fn plain_speeches(source: &SourceFile, span: Span) -> Vec<Statement> {
    let (limits, actors) = Default::default();
    let mut reader = reader::Reader::new(FileId(0), source, &limits, &actors);
    let numbers = source.line_of(span.start)..=source.line_of(span.end);
    let read = |line| {
        let span = reader.skip_space(source.trim(line));
        Some(Statement { span, kind: StatementKind::Say(reader.plain_speech(span)?) })
    };
    numbers.filter_map(|number| source.line_span(number)).filter_map(read).collect()
}
