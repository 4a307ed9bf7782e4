//! Where a problem is, and how it becomes a diagnostic.

use super::{Diagnostic, Excerpt, Language, Problem};
use crate::name::Name;
use crate::source::{FileId, Location, SourceFile, Sources, Span};

/// How much of a long line is shown on each side of the marked part, and of that part, in bytes.
const EXCERPT_REACH: usize = 240;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Place {
    Span(FileId, Span),
    Line(Location),
    /// A file that has no text to show, or none at all.
    Path(String),
}

/// A running label and the line it has reached.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TraceEntry {
    pub label: Name,
    pub is_local: bool,
    pub at: Location,
}

impl Problem {
    pub(super) fn file(&self) -> Option<FileId> {
        match self.0.place {
            Some(Place::Span(file, _) | Place::Line(Location { file, .. })) => Some(file),
            Some(Place::Path(_)) | None => None,
        }
    }

    pub(crate) fn at(self, file: FileId, span: Span) -> Self {
        self.placed(Place::Span(file, span))
    }

    pub(crate) fn on_line(self, location: Location) -> Self {
        self.placed(Place::Line(location))
    }

    pub(crate) fn in_path(self, path: impl Into<String>) -> Self {
        self.placed(Place::Path(path.into()))
    }

    fn placed(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    pub(crate) fn is_placed(&self) -> bool {
        self.0.place.is_some()
    }

    pub(crate) fn with_trace(mut self, trace: Vec<TraceEntry>) -> Self {
        self.0.trace = trace;
        self
    }

    pub(crate) fn span(&self) -> Option<(FileId, Span)> {
        if let Some(Place::Span(file, span)) = self.0.place { Some((file, span)) } else { None }
    }

    pub(crate) fn to_diagnostic(&self, sources: &Sources, language: Language) -> Diagnostic {
        let (file, line, span) = match self.0.place.as_ref().unwrap_or(&Place::Path(String::new()))
        {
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
        let is_whole = self.span().is_some_and(|(_, span)| span.range().len() <= EXCERPT_REACH);
        Diagnostic {
            file,
            line,
            column: column.unwrap_or(1),
            severity: self.severity(),
            code: self.code(),
            message: self.message(language).to_owned(),
            help: self.help(language).to_owned(),
            trace: self.0.trace.iter().map(|entry| entry.describe(sources)).collect(),
            excerpt,
            fix: self.0.fix.clone().filter(|_| is_whole),
            left_out: 0,
        }
    }
}

impl TraceEntry {
    pub(crate) fn describe(&self, sources: &Sources) -> String {
        let marker = if self.is_local { '・' } else { '＊' };
        format!("{marker}{} ({})", self.label, sources.place(self.at))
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
