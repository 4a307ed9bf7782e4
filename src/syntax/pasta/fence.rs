//! Blocks of Rune code between fences.

use super::reader::{Read, Reader};
use crate::diagnostic::syntax as problems;
use crate::name;
use crate::source::{Span, is_space};

/// What follows the backquotes, if the trimmed line is a fence.
pub(super) fn fence_tag(line: &str) -> Option<&str> {
    let tag = line.trim_start_matches(['`', '｀']);
    let backquotes = line[..line.len() - tag.len()].chars().count();
    (backquotes >= 3).then(|| tag.trim_matches(is_space))
}

impl Reader<'_> {
    /// Reads the block that opens on `line`. Gives its code and the number of the line after it.
    pub(super) fn code_block(&self, line: u32, opening: Span, tag: &str) -> (Read<Span>, u32) {
        let mut next_label = None;
        let mut number = line + 1;
        while let Some(span) = self.source.line_span(number) {
            let text = self.text(span);
            match fence_tag(text.trim_start_matches(is_space)) {
                Some("") => {
                    let start = self.source.line_span(line + 1).unwrap_or(span).start;
                    return (
                        self.rune_only(Span { start, end: span.start }, opening, tag),
                        number + 1,
                    );
                }
                Some(_) => break,
                // No Rune starts like this, though a comment may start with the half-width form.
                None if text.starts_with('＊') => break,
                None if text.starts_with('*') => next_label = next_label.or(Some(number)),
                None => {}
            }
            number += 1;
        }
        (Err(self.report(problems::unclosed_code(), opening)), next_label.unwrap_or(number))
    }

    fn rune_only(&self, code: Span, opening: Span, tag: &str) -> Read<Span> {
        if tag.is_empty() || name::key(tag).eq_ignore_ascii_case("rune") {
            Ok(code)
        } else {
            Err(self.report(problems::not_rune(tag), opening))
        }
    }
}
