//! Diagnostics as the editor shows them, and their quick fixes.

use std::collections::BTreeMap;

use lsp_types::{DiagnosticSeverity, DiagnosticTag, NumberOrString, Position, Range, TextEdit};
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::client::Client;
use super::text::Text;
use crate::Diagnostic;
use crate::diagnostic::messages::editor as messages;
use crate::source::{FileId, Span};

fn range_of(text: &Text<'_>, found: &Diagnostic) -> Range {
    let Some((line, excerpt)) = text.source.line_span(found.line).zip(found.excerpt.as_ref())
    else {
        let start = Position::new(found.line.saturating_sub(1), 0);
        return Range::new(start, start);
    };
    let mut starts = text.source.slice(line).char_indices().map(|(at, _)| line.start + at as u32);
    let start = starts.nth(found.column as usize - 1).unwrap_or(line.end);
    text.range(Span { start, end: start + excerpt.marked.len() as u32 })
}

fn shown(found: &Diagnostic, range: Range, client: &Client) -> lsp_types::Diagnostic {
    let is_dead = matches!(found.code.as_str(), "unused-label" | "unreachable-line");
    let severity =
        if found.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    lsp_types::Diagnostic {
        range,
        severity: Some(severity),
        code: Some(NumberOrString::String(found.code.clone())),
        source: Some("pasta".to_owned()),
        message: format!("{}\n{}", found.message, found.help),
        tags: (is_dead && client.fades_unused_lines()).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}

pub(super) fn by_uri(
    analysis: &Analysis,
    client: &Client,
) -> BTreeMap<String, Vec<lsp_types::Diagnostic>> {
    let files = analysis.loaded.diagnostics.chunk_by(|first, second| first.file == second.file);
    let of_file = |found: &[Diagnostic]| {
        let name = &found.first()?.file;
        let text = analysis.file_named(name).map(|file| analysis.text(file));
        let range = |found| text.as_ref().map(|text| range_of(text, found)).unwrap_or_default();
        Some((
            analysis.uri(name),
            found.iter().map(|found| shown(found, range(found), client)).collect(),
        ))
    };
    files.filter_map(of_file).collect()
}

pub(super) fn fixes(analysis: &Analysis, file: FileId, wanted: Range, client: &Client) -> Value {
    let text = analysis.text(file);
    let uri = analysis.uri(&text.source.name);
    let is_near = |found: &&Diagnostic| {
        found.file == text.source.name
            && (wanted.start.line..=wanted.end.line).contains(&found.line.saturating_sub(1))
    };
    let action = |found: &Diagnostic| {
        let (fix, range) = (found.fix.as_ref()?, range_of(&text, found));
        (range.start <= wanted.end && wanted.start <= range.end).then(|| {
            json!({
                "title": messages::change_to(fix).text(analysis.language()),
                "kind": "quickfix",
                "isPreferred": true,
                "diagnostics": [shown(found, range, client)],
                "edit": { "changes": { &uri: [TextEdit::new(range, fix.clone())] } },
            })
        })
    };
    analysis.loaded.diagnostics.iter().filter(is_near).filter_map(action).collect()
}
