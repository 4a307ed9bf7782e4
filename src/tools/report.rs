//! Diagnostics for a person: the source line, a caret and a hint.
//!
//! The caret is placed by the width of grapheme clusters. Snippet libraries add up the widths of
//! single characters, which goes wrong after joined emoji and variation selectors.

use std::io::Write;

use anstyle::{AnsiColor, Style};
use unicode_segmentation::UnicodeSegmentation as _;
use unicode_width::UnicodeWidthStr as _;

use super::style::printable;
use crate::diagnostic::Excerpt;
use crate::diagnostic::messages::{Message, commands as messages};
use crate::{Diagnostic, Language};

/// A wrapped line would part from its caret, so only this many columns of it are shown.
const WIDEST: usize = 100;
/// What a shortened line keeps before the marked part, and of that part.
const LEAD_IN: usize = 30;
const WIDEST_MARK: usize = 60;
const TAB: &str = "    ";

/// Where a command tells of problems. One that cannot be written to stops nothing.
pub(crate) struct Log<'a>(pub &'a mut dyn Write, pub Language);

impl Log<'_> {
    pub(crate) fn report(&mut self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            let _nowhere_else_to_say = writeln!(self.0, "{}\n", render(diagnostic, self.1));
        }
    }

    pub(crate) fn note(&mut self, note: Message) {
        let _nowhere_else_to_say = writeln!(self.0, "pasta: {}", printable(&note.text(self.1)));
    }
}

pub(crate) fn render(diagnostic: &Diagnostic, language: Language) -> String {
    let (level, colour) = match diagnostic.is_error() {
        true => (messages::error().text(language), AnsiColor::BrightRed),
        false => (messages::warning().text(language), AnsiColor::Yellow),
    };
    let bold = Style::new().bold();
    let (loud, frame) = (colour.on_default().bold(), AnsiColor::BrightBlue.on_default().bold());
    let Diagnostic { code, line, column, .. } = diagnostic;
    let (file, message) = (printable(&diagnostic.file), printable(&diagnostic.message));
    let gutter = " ".repeat(line.to_string().len());

    let mut lines = vec![format!("{loud}{level}[{code}]{loud:#}{bold}: {message}{bold:#}")];
    let arrow = format!("{gutter}{frame}-->{frame:#} {file}");
    if let Some(excerpt) = &diagnostic.excerpt {
        let [before, marked, after] = visible_parts(excerpt);
        let (indent, caret) = (" ".repeat(width(&before)), "^".repeat(width(&marked).max(1)));
        lines.push(format!("{arrow}:{line}:{column}"));
        lines.push(format!("{gutter} {frame}|{frame:#}"));
        let quoted = format!("{frame}{line} |{frame:#} {before}{marked}{after}");
        lines.push(quoted.trim_end().to_owned());
        lines.push(format!("{gutter} {frame}|{frame:#} {indent}{loud}{caret}{loud:#}"));
    } else if !file.is_empty() {
        lines.push(if *line > 1 { format!("{arrow}:{line}") } else { arrow });
    }
    let mut note = |title: String, text: &str| {
        let indent = format!("\n{gutter}   {}", " ".repeat(title.width()));
        let text = printable(text).replace('\n', &indent);
        lines.push(format!("{gutter} {frame}={frame:#} {bold}{title}{bold:#}: {text}"));
    };
    if !diagnostic.trace.is_empty() {
        note(messages::trace_title().text(language), &diagnostic.trace.join("\n← "));
    }
    note(messages::help_title().text(language), &diagnostic.help);
    lines.join("\n")
}

fn width(text: &str) -> usize {
    text.graphemes(true).map(|cluster| cluster.width()).sum()
}

/// As many clusters as fit, and `...` if that is not all.
fn fitting<'a>(clusters: impl Iterator<Item = &'a str>, columns: usize) -> Vec<&'a str> {
    let (mut kept, mut used) = (Vec::new(), 0);
    for cluster in clusters {
        used += cluster.width();
        if used > columns {
            kept.push("...");
            break;
        }
        kept.push(cluster);
    }
    kept
}

/// The text before, under and after the caret. A mark inside a cluster covers all of it.
fn visible_parts(Excerpt { text, marked }: &Excerpt) -> [String; 3] {
    let mut parts = [const { String::new() }; 3];
    for (start, cluster) in text.grapheme_indices(true) {
        let part = if start + cluster.len() <= marked.start {
            0
        } else if start < marked.end {
            1
        } else {
            2
        };
        parts[part] += &printable(cluster).replace('\t', TAB);
    }
    let [before, marked, after] = &parts;
    if parts.iter().map(|part| width(part)).sum::<usize>() <= WIDEST {
        return parts;
    }
    let shown = fitting(marked.graphemes(true), WIDEST_MARK).concat();
    let after = if shown == *marked { after.as_str() } else { "" };
    let lead_in = LEAD_IN.max(WIDEST.saturating_sub(width(&shown) + width(after)));
    let before: String = fitting(before.graphemes(true).rev(), lead_in).into_iter().rev().collect();
    let left = WIDEST.saturating_sub(width(&before) + width(&shown));
    [before, shown, fitting(after.graphemes(true), left).concat()]
}
