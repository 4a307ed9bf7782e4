//! A stretch of source, and the Rune that is generated from it.

use serde::Serialize;

use crate::dictionary::CodeId;
use crate::runtime::Runtime;
use crate::transpile::{Style, write_function};

/// How many lines are shown on each side of the wanted one, at most.
const CONTEXT_LINES: u32 = 1000;

#[derive(Serialize)]
pub(super) struct Listing<'a> {
    file: &'a str,
    first_line: u32,
    source: Vec<&'a str>,
    rune: String,
}

/// The global label that holds the line, or whatever stands above the file's first one.
pub(super) fn around<'a>(runtime: &'a Runtime, name: &str, line: u32) -> Option<Listing<'a>> {
    let (id, file) = runtime.sources.iter().find(|(_, file)| file.name == name)?;
    let dictionary = &runtime.dictionary;
    let labels =
        dictionary.labels().filter(|id| dictionary.is_authors(*id)).map(|id| &dictionary[id]);
    let globals = labels.filter(|label| label.at.file == id && label.parent.is_none());
    let (above, below): (Vec<_>, _) = globals.map(|it| it.at.line).partition(|at| *at <= line);
    let start = above.into_iter().max().unwrap_or(1);
    let first_line = start.max(line.saturating_sub(CONTEXT_LINES));
    let end = below.into_iter().min().unwrap_or(u32::MAX).min(line.saturating_add(CONTEXT_LINES));

    let spans = (first_line..end).map_while(|line| file.line_span(line));
    let source = spans.map(|span| file.slice(span)).collect();
    let bodies = (0..).map(CodeId).map_while(|code| Some((code, runtime.body(code)?)));
    let is_shown = |start_of_body| (start..end).contains(&file.line_of(start_of_body));
    let mut bodies: Vec<_> =
        bodies.filter(|(_, it)| it.file == id && is_shown(it.span.start)).collect();
    bodies.sort_by_key(|(_, body)| body.span.start);
    let mut rune = String::new();
    for (code, body) in bodies {
        let style = Style { for_reading: true, ..Style::default() };
        write_function(&mut rune, code, body, &runtime.sources, style);
        rune.push('\n');
    }
    Some(Listing { file: &file.name, first_line, source, rune })
}
