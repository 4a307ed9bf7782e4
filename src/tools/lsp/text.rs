//! Between byte offsets and the protocol's positions, which count UTF-16 units.

use std::cell::Cell;

use lsp_types::{Position, Range};

use crate::source::{SourceFile, Span};

/// The source has `\n` for each line end of the editor's text, so lines and columns agree.
pub(super) struct Text<'a> {
    pub source: &'a SourceFile,
    /// The units before the source starts: a byte-order mark that the editor has kept.
    lead: u32,
    /// The latest answer, which makes a walk along a very long line linear.
    latest: Cell<(u32, Position)>,
}

impl<'a> Text<'a> {
    pub(super) fn new(source: &'a SourceFile, has_mark: bool) -> Self {
        let lead = has_mark.into();
        Self { source, lead, latest: Cell::new((0, Position::new(0, lead))) }
    }

    fn lead_of(&self, line: u32) -> u32 {
        if line == 0 { self.lead } else { 0 }
    }

    pub(super) fn position(&self, offset: u32) -> Position {
        let line = self.source.line_of(offset).saturating_sub(1);
        let (start, character) = match self.latest.get() {
            (start, known) if known.line == line && start <= offset => (start, known.character),
            _ => (self.line_at(offset).start, self.lead_of(line)),
        };
        let units = self.source.slice(Span { start, end: offset }).encode_utf16().count();
        let position = Position::new(line, character + units as u32);
        self.latest.set((offset, position));
        position
    }

    pub(super) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// A position past the end of a line or of the text means that end.
    pub(super) fn offset(&self, Position { line, character }: Position) -> u32 {
        let Some(span) = self.source.line_span(line.saturating_add(1)) else {
            return self.source.text.len() as u32;
        };
        let mut units = self.lead_of(line);
        let found = self.source.slice(span).char_indices().find(|(_, c)| {
            units += c.len_utf16() as u32;
            units > character
        });
        found.map_or(span.end, |(at, _)| span.start + at as u32)
    }

    pub(super) fn line_at(&self, offset: u32) -> Span {
        self.source.line_span(self.source.line_of(offset)).unwrap_or_default()
    }
}
