//! Compares a name with a path. Case, width, the separator and zeros before a number do not matter.

use unicode_normalization::UnicodeNormalization as _;

/// Its words and numbers.
pub(super) fn plain(text: &str) -> Vec<String> {
    let letters: Vec<_> = text.nfkc().flat_map(char::to_lowercase).collect();
    let words = letters.split(|it| matches!(it, '/' | '\\' | '_' | '-') || it.is_whitespace());
    let parts = words.flat_map(|it| it.chunk_by(|a, b| a.is_ascii_digit() || !b.is_ascii_digit()));
    let without_zeros = |mut part: &[char]| {
        while matches!(part, ['0', '0'..='9', ..]) {
            part = &part[1..];
        }
        part.iter().collect()
    };
    parts.map(without_zeros).collect()
}

pub(super) struct PlainPath {
    parts: Vec<String>,
    /// How many of them are the folders'.
    folders: usize,
}

impl PlainPath {
    pub(super) fn of(file: &str) -> Self {
        let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
        let folders = stem.rsplit_once('/').map_or(0, |(folders, _)| plain(folders).len());
        Self { parts: plain(stem), folders }
    }

    /// Whether one of these comes before the last part.
    pub(super) fn has_any(&self, words: &[&str]) -> bool {
        self.parts.iter().rev().skip(1).any(|part| words.contains(&&**part))
    }

    /// `room` is bg/room.png or bg_room.png, but not class_room.png.
    pub(super) fn is_named(&self, name: &[String], prefixes: &[&str]) -> bool {
        let before = self.parts.strip_suffix(name).filter(|_| !name.is_empty());
        before.is_some_and(|before| match before.get(self.folders..).unwrap_or_default() {
            [] => true,
            [prefix] => prefixes.contains(&&**prefix),
            _ => false,
        })
    }
}
