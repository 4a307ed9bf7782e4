//! Where a part of a Satori line is written. The tree cannot say, since replace.txt rewrites its text.

use std::cell::Cell;

use crate::diagnostic::Problem;
use crate::satori::{SEPARATORS, marks};
use crate::source::{FileId, SourceFile, Sources, Span};
use crate::syntax::satori::Part;

/// Each costs a search to the end of the line.
const MAX_MISSES: u8 = 8;

#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub file: FileId,
    /// That of the line, if replace.txt or `φ` has changed the text.
    pub span: Span,
    pub is_exact: bool,
}

impl Place {
    pub(crate) fn mark(self, problem: Problem, sources: &Sources) -> Problem {
        match self.is_exact {
            true => problem.at(self.file, self.span),
            false => problem.on_line(sources.locate(self.file, self.span)),
        }
    }
}

pub(super) struct Finder<'a> {
    file: FileId,
    pub source: &'a SourceFile,
    line: Span,
    /// Parts are visited in their order, so nothing before this is looked for again.
    pub cursor: usize,
    misses: Cell<u8>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(file: FileId, source: &'a SourceFile) -> Self {
        Self { file, source, line: Span::default(), cursor: 0, misses: Cell::new(0) }
    }

    pub(super) fn start(&mut self, line: Span) {
        (self.line, self.cursor) = (line, line.start as usize);
        self.misses.set(0);
    }

    pub(super) fn find(&self, from: usize, text: &str) -> Option<usize> {
        let rest = self.source.text.get(from..self.line.end as usize)?;
        let found = (self.misses.get() < MAX_MISSES).then(|| rest.find(text))?;
        self.misses.set(self.misses.get() + u8::from(found.is_none()));
        Some(from + found?)
    }

    /// With its `（` and its `）`.
    pub(super) fn find_bracket(&self, from: usize, bracket: &Part) -> Option<Span> {
        let opening = match bracket {
            Part::Bracket(inside) => match inside.first() {
                Some(Part::Plain(text)) => text,
                Some(_) => "（",
                None => "）",
            },
            Part::Form(form, _) => form.name(),
            Part::Plain(text) | Part::Undecided(text) => text,
        };
        // The bracket may go on in the next line, or after a `φ`.
        let is_kept = |c: char| !marks::is_mark(c) && !c.is_control();
        let opening = opening.split_inclusive(SEPARATORS).next().unwrap_or_default();
        let opening = opening.split(|c| !is_kept(c)).next().unwrap_or_default();
        let start = self.find(from, &format!("（{}", opening.trim_end_matches(SEPARATORS)))?;
        let (text, mut depth) = (self.source.text.get(start..self.line.end as usize)?, 0);
        let brackets = text.match_indices(['（', '）']);
        let closer = brackets.filter(|(at, _)| !text[..*at].ends_with('φ')).find(|(_, bracket)| {
            depth += if *bracket == "（" { 1 } else { -1 };
            depth == 0
        });
        self.misses.set(self.misses.get() + u8::from(closer.is_none()));
        let (end, closer) = closer?;
        Some(Span::new(start, start + end + closer.len()))
    }

    pub(super) fn place(&self, span: Option<Span>) -> Place {
        Place { file: self.file, span: span.unwrap_or(self.line), is_exact: span.is_some() }
    }

    pub(super) fn locate(&self, parts: &[Part]) -> Place {
        let mut whole = Some(Span::new(self.cursor, self.cursor));
        for (nth, part) in parts.iter().enumerate() {
            whole = whole.and_then(|before| {
                let from = before.end as usize;
                let next = match part {
                    Part::Plain(text) => {
                        self.find(from, text).map(|at| Span::new(at, at + text.len()))
                    }
                    _ => self.find_bracket(from, part),
                }?;
                Some(if nth == 0 { next } else { before.to(next) })
            });
        }
        self.place(whole)
    }

    pub(super) fn skip_tab(&mut self) {
        let rest = self.source.text.get(self.cursor..self.line.end as usize).unwrap_or_default();
        self.cursor += rest.find('\t').unwrap_or(0);
    }

    /// Locates the parts, and goes on after them.
    pub(super) fn pass(&mut self, parts: &[Part]) -> Place {
        let place = self.locate(parts);
        self.cursor = if place.is_exact { place.span.end as usize } else { self.cursor };
        place
    }
}
