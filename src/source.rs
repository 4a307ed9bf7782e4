//! The text of a ghost's files, and places in it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct FileId(pub u32);

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The limit on file size keeps offsets within 32 bits.
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A line of a file. It outlives the file's text, in a transpiled program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Location {
    pub file: FileId,
    /// From 1.
    pub line: u32,
}

#[derive(Debug)]
pub(crate) struct SourceFile {
    /// The path inside the ghost, with `/` between its parts.
    pub name: String,
    /// Every line ends in `\n` alone, whatever the file on disk has.
    pub text: String,
    line_starts: Vec<u32>,
}

impl SourceFile {
    pub(crate) fn new(name: String, text: String) -> Self {
        let breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Self { name, text, line_starts }
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The number, from 1, of the line that holds the offset.
    pub(crate) fn line_of(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|start| *start <= offset) as u32
    }

    /// A line without its line end.
    pub(crate) fn line_span(&self, line: u32) -> Option<Span> {
        let start = *self.line_starts.get(line.checked_sub(1)? as usize)?;
        let next = self.line_starts.get(line as usize);
        Some(Span { start, end: next.map_or(self.text.len() as u32, |next| next - 1) })
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = Span> + '_ {
        (1..).map_while(|line| self.line_span(line))
    }

    /// The span without the white space at its ends.
    pub(crate) fn trim(&self, span: Span) -> Span {
        let text = self.slice(span).trim_start();
        let start = span.end as usize - text.len();
        Span::new(start, start + text.trim_end().len())
    }
}

/// The marks that editors and web pages leave behind. grammar/pasta.pest has the same list.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
}

/// White space, as it is outside speech.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

#[derive(Debug, Default)]
pub(crate) struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    pub(crate) fn add(&mut self, file: SourceFile) -> FileId {
        self.files.push(file);
        FileId(self.files.len() as u32 - 1)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        (0..).map(FileId).zip(&self.files)
    }

    pub(crate) fn settings(&self) -> Option<(FileId, &SourceFile)> {
        self.iter().find(|(_, file)| file.name.eq_ignore_ascii_case("pasta.toml"))
    }

    /// `file:line`
    pub(crate) fn place(&self, at: Location) -> String {
        format!("{}:{}", self[at.file].name, at.line)
    }

    pub(crate) fn locate(&self, file: FileId, span: Span) -> Location {
        Location { file, line: self[file].line_of(span.start) }
    }
}

/// An ID that names no file, as a hand-edited program may hold, gives an empty one.
impl std::ops::Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, id: FileId) -> &SourceFile {
        static MISSING: SourceFile =
            SourceFile { name: String::new(), text: String::new(), line_starts: Vec::new() };
        self.files.get(id.0 as usize).unwrap_or(&MISSING)
    }
}
