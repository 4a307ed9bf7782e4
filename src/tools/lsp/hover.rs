//! What a name is, with the lines that define it.

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};

use super::analysis::Analysis;
use super::occurrences::Occurrence;
use crate::diagnostic::messages::editor as messages;
use crate::dictionary::Scope;
use crate::runtime::Builtin;
use crate::tools::check::index::{Kind, Symbol};
use crate::tools::style::shortened;

const MAX_DEFINITIONS: usize = 5;
const MAX_COMMENT_LINES: usize = 4;
const LINES_OF_A_LABEL: usize = 3;
const MAX_LINE_LENGTH: usize = 120;

pub(super) fn kind_name(Symbol { kind, scope, name }: &Symbol, analysis: &Analysis) -> String {
    let kind = match (kind, scope) {
        (Kind::Label, Scope::Global) if analysis.is_event(name.key()) => messages::event(),
        (Kind::Label, Scope::Global) => messages::global_label(),
        (Kind::Label, _) => messages::local_label(),
        (Kind::Word, Scope::Global) => messages::word(),
        (Kind::Word, Scope::Label(_)) => messages::word_of_a_label(),
        (Kind::Word, _) => messages::word_of_a_speaker(),
        (Kind::Function, _) => messages::rune_function(),
        (Kind::Constant, _) => messages::rune_constant(),
        (Kind::Local, _) => messages::local_variable(),
        (Kind::Global, _) => messages::global_variable(),
        (Kind::System, _) => messages::system_variable(),
        (Kind::Builtin, _) => messages::builtin(),
        (Kind::Speaker, _) => messages::speaker(),
        (Kind::Attribute, _) => messages::attribute(),
        (Kind::Command, _) => messages::host_command(),
    };
    kind.text(analysis.language())
}

pub(super) fn of(analysis: &Analysis, here: &Occurrence, is_markdown: bool) -> Option<Hover> {
    let (symbol, language) = (here.symbols.first()?, analysis.language());
    let definitions = analysis.definitions(&here.symbols);
    let bold = if is_markdown { "**" } else { "" };
    let mut value = format!("{bold}{}{bold}", kind_name(symbol, analysis));
    let speaker = analysis.dictionary().speaker(symbol.name.key());
    if let Some(speaker) = speaker.filter(|_| symbol.kind == Kind::Speaker) {
        value += &messages::spot(speaker.spot).text(language);
    }
    let count = definitions.len();
    if count > 1 {
        value += &match symbol.kind {
            Kind::Label => messages::candidates(count).text(language),
            _ => messages::places(count).text(language),
        };
    }
    // The ghost's own text stays inside a fence, where it is never Markdown.
    let shown = definitions.iter().take(MAX_DEFINITIONS);
    let mut lines: Vec<_> = shown.flat_map(|found| excerpt(analysis, found, symbol.kind)).collect();
    let builtin = Builtin::named(symbol.name.key())
        .filter(|_| symbol.kind == Kind::Builtin && !analysis.is_satori(here.file));
    if let Some(builtin) = builtin {
        value += &format!(" · {}", language.select(builtin.help));
        lines.push(format!("@{}({})", symbol.name, builtin.parameters.join(" ")));
    }
    lines.extend((count > MAX_DEFINITIONS).then(|| "…".to_owned()));
    if !lines.is_empty() {
        value += &match is_markdown {
            true => format!("\n\n```pasta\n{}\n```", lines.join("\n").replace("```", "'''")),
            false => format!("\n\n{}", lines.join("\n")),
        };
    }
    let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: Some(analysis.text(here.file).range(here.span)),
    })
}

/// The place, the comment above the definition, and its first lines.
fn excerpt(analysis: &Analysis, definition: &Occurrence, kind: Kind) -> Vec<String> {
    let source = analysis.source(definition.file);
    let number = source.line_of(definition.span.start);
    let line = |number| source.line_span(number).map(|span| source.slice(span));
    let is_comment =
        |line: &&str| ["＃", "#", "//"].iter().any(|sign| line.trim_start().starts_with(sign));
    let mut lines: Vec<_> =
        (1..number).rev().map_while(line).take_while(is_comment).take(MAX_COMMENT_LINES).collect();
    lines.reverse();
    lines.extend(line(number));
    if analysis.is_satori(definition.file) {
        let is_inside = |line: &&str| !line.is_empty() && !line.starts_with(['＊', '＠']);
        let is_heading = lines.last().is_some_and(|line| !is_inside(line));
        let body = (number + 1..).map_while(line).take_while(is_inside);
        lines.extend(body.take(if is_heading { LINES_OF_A_LABEL } else { 0 }));
    } else if kind == Kind::Label {
        let is_inside =
            |line: &&str| line.starts_with(char::is_whitespace) && !line.trim().is_empty();
        lines.extend((number + 1..).map_while(line).take_while(is_inside).take(LINES_OF_A_LABEL));
    }
    let shown = lines.into_iter().map(|line| shortened(line, MAX_LINE_LENGTH));
    std::iter::once(format!("# {}:{number}", source.name)).chain(shown).collect()
}
