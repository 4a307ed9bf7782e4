//! The few characters that are added to an author's Rune before it is compiled. No line is added.

use crate::source::Span;
use crate::syntax::rune::RuneOutline;

/// Texts to insert, sorted by their offset in the scanned code.
#[derive(Clone)]
pub(crate) struct Patches(Vec<(u32, &'static str)>);

impl Patches {
    /// A module's functions become `pub`, so that `use` can bring any of them in.
    pub(super) fn new(outline: &RuneOutline, is_module: bool) -> Self {
        let made_public = outline.private_functions.iter().filter(|_| is_module);
        // Rune 0.14 does not see an operand in a template that directly follows `yield` or `return`.
        let bracketed =
            outline.bare_templates.iter().flat_map(|span| [(span.start, "("), (span.end, ")")]);
        let mut patches: Vec<_> =
            made_public.map(|keyword| (keyword.start, "pub ")).chain(bracketed).collect();
        patches.sort_by_key(|(offset, _)| *offset);
        Self(patches)
    }

    /// One part of the code, patched.
    pub(crate) fn apply(&self, code: &str, part: Span) -> String {
        let slice = |start, end| code.get(Span { start, end }.range()).unwrap_or_default();
        let (mut patched, mut copied) = (String::new(), part.start);
        for (offset, text) in
            self.0.iter().filter(|(offset, _)| (part.start..=part.end).contains(offset))
        {
            patched = patched + slice(copied, *offset) + text;
            copied = *offset;
        }
        patched + slice(copied, part.end)
    }

    /// Where an offset in the whole patched code was before.
    pub(crate) fn original(&self, mut offset: usize) -> usize {
        for (at, text) in &self.0 {
            offset -= offset.saturating_sub(*at as usize).min(text.len());
        }
        offset
    }
}
