//! Between byte offsets and the protocol's positions, which count UTF-16 units.

use std::cell::Cell;
use std::collections::BTreeMap;

use lsp_types::{Position, Range};

use crate::source::{SourceFile, Span};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// The source has `\n` for each line end of the editor's text, so lines and columns agree.
pub(super) struct Text<'a> {
    pub source: &'a SourceFile,
    /// The units before a line of the source starts: byte-order marks that the editor has kept.
    leads: BTreeMap<u32, u32>,
    /// The latest answer, which makes a walk along a very long line linear.
    latest: Cell<(u32, Position)>,
}

impl<'a> Text<'a> {
    /// `shown` is the text as the editor has it, if that is known.
    pub(super) fn new(source: &'a SourceFile, shown: &str) -> Self {
        let mut leads = BTreeMap::new();
        if shown.contains(BYTE_ORDER_MARK) {
            let marks = |line: &str| line.chars().take_while(|c| *c == BYTE_ORDER_MARK).count();
            let lines = shown.lines().flat_map(|line| line.split('\r')).zip(source.text.lines());
            let dropped =
                lines.map(|(shown, read)| marks(shown).saturating_sub(marks(read)) as u32);
            leads.extend((0..).zip(dropped).filter(|(_, units)| *units > 0));
        }
        let start = Position::new(0, leads.get(&0).copied().unwrap_or(0));
        Self { source, leads, latest: Cell::new((0, start)) }
    }

    fn lead_of(&self, line: u32) -> u32 {
        self.leads.get(&line).copied().unwrap_or(0)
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
