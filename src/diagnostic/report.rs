//! A problem and its place, and how that becomes a diagnostic.

use super::capped::Finding;
use super::{Diagnostic, Excerpt, Language, Problem};
use crate::name::Name;
use crate::source::{FileId, Location, SourceFile, Sources, Span};

/// How much of a long line is shown on each side of the marked part, and of that part, in bytes.
const EXCERPT_REACH: usize = 240;

#[derive(Clone, Debug)]
pub(crate) struct Report {
    pub problem: Problem,
    place: Place,
    pub trace: Vec<TraceEntry>,
}

#[derive(Clone, Debug)]
enum Place {
    Span(FileId, Span),
    Line(Location),
    /// A file that has no text to show, or none at all.
    Path(String),
}

/// A running label and the line it has reached.
#[derive(Clone, Debug)]
pub(crate) struct TraceEntry {
    pub label: Name,
    pub is_local: bool,
    pub at: Location,
}

impl Problem {
    pub(crate) fn at(self, file: FileId, span: Span) -> Report {
        Report { problem: self, place: Place::Span(file, span), trace: Vec::new() }
    }

    pub(crate) fn on_line(self, location: Location) -> Report {
        Report { problem: self, place: Place::Line(location), trace: Vec::new() }
    }

    pub(crate) fn in_path(self, path: impl Into<String>) -> Report {
        Report { problem: self, place: Place::Path(path.into()), trace: Vec::new() }
    }
}

impl Finding for Report {
    fn problem(&self) -> &Problem {
        &self.problem
    }

    fn file(&self) -> Option<FileId> {
        match self.place {
            Place::Span(file, _) | Place::Line(Location { file, .. }) => Some(file),
            Place::Path(_) => None,
        }
    }
}

impl Report {
    pub(crate) fn span(&self) -> Option<(FileId, Span)> {
        if let Place::Span(file, span) = self.place { Some((file, span)) } else { None }
    }

    pub(crate) fn to_diagnostic(&self, sources: &Sources, language: Language) -> Diagnostic {
        let (file, line, span) = match &self.place {
            Place::Span(file, span) => {
                let source = &sources[*file];
                (source.name.clone(), source.line_of(span.start), Some((source, *span)))
            }
            Place::Line(Location { file, line }) => {
                let source = &sources[*file];
                let span = source.line_span(*line).filter(|_| !source.text.is_empty());
                (source.name.clone(), *line, span.map(|span| (source, source.trim(span))))
            }
            Place::Path(path) => (path.clone(), 1, None),
        };
        let marked = span.and_then(|(source, span)| excerpt(source, line, span));
        let (column, excerpt) = marked.unzip();
        // A fix replaces the marked part, so that must be the whole span.
        let is_whole = |span: &Span| span.range().len() <= EXCERPT_REACH;
        let fix = self
            .problem
            .fix()
            .filter(|_| matches!(&self.place, Place::Span(_, span) if is_whole(span)));
        Diagnostic {
            file,
            line,
            column: column.unwrap_or(1),
            severity: self.problem.severity(),
            code: self.problem.code(),
            message: self.problem.message(language).to_owned(),
            help: self.problem.help(language).to_owned(),
            trace: self.trace.iter().map(|entry| entry.describe(sources)).collect(),
            excerpt,
            fix: fix.map(str::to_owned),
            left_out: 0,
        }
    }
}

impl TraceEntry {
    pub(crate) fn describe(&self, sources: &Sources) -> String {
        let marker = if self.is_local { '・' } else { '＊' };
        format!("{marker}{} ({}:{})", self.label, sources[self.at.file].name, self.at.line)
    }
}

/// The column of the span, and the text around it.
fn excerpt(source: &SourceFile, line: u32, span: Span) -> Option<(u32, Excerpt)> {
    let line = source.line_span(line)?;
    let text = source.slice(line);
    let within = |offset: u32| text.floor_char_boundary(offset.saturating_sub(line.start) as usize);
    let start = within(span.start);
    let end = within(span.end).clamp(start, text.floor_char_boundary(start + EXCERPT_REACH));
    let from = text.floor_char_boundary(start.saturating_sub(EXCERPT_REACH));
    let to = text.floor_char_boundary(end + EXCERPT_REACH);
    let column = text[..start].chars().count() as u32 + 1;
    Some((column, Excerpt { text: text[from..to].to_owned(), marked: start - from..end - from }))
}
