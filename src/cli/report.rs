//! Diagnostics for a person: the source line, a caret and a hint.

use std::io::Write as _;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::diagnostic::Excerpt;
use crate::{Diagnostic, Language};

/// To standard error, in colour if that is a terminal and NO_COLOR is unset.
pub(super) fn print(diagnostics: &[Diagnostic], language: Language) {
    let mut stderr = anstream::stderr().lock();
    for diagnostic in diagnostics {
        let _nowhere_else_to_say = writeln!(stderr, "{}\n", render(diagnostic, language));
    }
}

/// A ghost's text must not reach the terminal as escape sequences.
pub(super) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

pub(super) fn render(diagnostic: &Diagnostic, language: Language) -> String {
    let level = match diagnostic.is_error() {
        true => Level::ERROR.with_name(language.pick("error", "エラー")),
        false => Level::WARNING.with_name(language.pick("warning", "警告")),
    };
    let mut group =
        Group::with_title(level.primary_title(&diagnostic.message).id(&diagnostic.code));
    let (file, line) = (printable(&diagnostic.file), diagnostic.line as usize);
    if let Some(Excerpt { text, marked }) = &diagnostic.excerpt {
        // Blanks stand for what a long line lost at its start, so that the column comes out right.
        let lost =
            (diagnostic.column as usize - 1).saturating_sub(text[..marked.start].chars().count());
        let caret = AnnotationKind::Primary.span(marked.start + lost..marked.end + lost);
        let snippet = Snippet::source(" ".repeat(lost) + text).path(file).line_start(line);
        group = group.element(snippet.annotation(caret));
    } else if !file.is_empty() {
        let origin = Origin::path(file);
        group = group.element(if line > 1 { origin.line(line) } else { origin });
    }
    if !diagnostic.trace.is_empty() {
        let chain = printable(&diagnostic.trace.join("\n← "));
        group = group.element(Level::NOTE.with_name(language.pick("in", "実行中")).message(chain));
    }
    group = group
        .element(Level::HELP.with_name(language.pick("help", "ヒント")).message(&diagnostic.help));
    Renderer::styled().render(&[group])
}
