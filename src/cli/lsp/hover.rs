//! What a name is, with the lines that define it.

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};

use super::analysis::Analysis;
use super::occurrences::Occurrence;
use crate::Language;
use crate::baseware::Event;
use crate::check::index::{Kind, Symbol};
use crate::cli::report::shortened;
use crate::dictionary::Scope;
use crate::runtime::Builtin;

const MOST_DEFINITIONS: usize = 5;
const MOST_COMMENT_LINES: usize = 4;
const LINES_OF_A_LABEL: usize = 3;
const LONGEST_LINE: usize = 120;

pub(super) fn kind_name(Symbol { kind, scope, name }: &Symbol, language: Language) -> &'static str {
    let (english, japanese) = match (kind, scope) {
        (Kind::Label, Scope::Global) if Event::is_known(name.key()) => ("event", "イベント"),
        (Kind::Label, Scope::Global) => ("global label", "グローバルラベル"),
        (Kind::Label, _) => ("local label", "ローカルラベル"),
        (Kind::Word, Scope::Global) => ("word", "単語"),
        (Kind::Word, Scope::Label(_)) => ("word of a label", "ラベルの単語"),
        (Kind::Word, _) => ("word of a speaker", "話者の単語"),
        (Kind::Function, _) => ("Rune function", "Rune の関数"),
        (Kind::Constant, _) => ("Rune constant", "Rune の定数"),
        (Kind::Local, _) => {
            ("local variable, kept for one talk", "ローカル変数（トークが終わると消えます）")
        }
        (Kind::Global, _) => ("global variable, saved", "グローバル変数（保存されます）"),
        (Kind::System, _) => {
            ("variable of the engine or the event", "エンジンやイベントが用意する変数")
        }
        (Kind::Builtin, _) => ("built-in", "組み込み"),
        (Kind::Speaker, _) => ("speaker", "話者"),
        (Kind::Attribute, _) => ("attribute", "属性"),
        (Kind::Command, _) => ("command for the host", "ホストへの命令"),
    };
    language.pick(english, japanese)
}

pub(super) fn of(analysis: &Analysis, here: &Occurrence) -> Option<Hover> {
    let (symbol, language) = (here.symbols.first()?, analysis.language());
    let definitions = analysis.definitions(&here.symbols);
    let mut value = format!("**{}**", kind_name(symbol, language));
    if let Some(speaker) = analysis
        .loaded
        .runtime
        .dictionary
        .speaker(symbol.name.key())
        .filter(|_| symbol.kind == Kind::Speaker)
    {
        value += &language
            .pick(format!(" · spot {}", speaker.spot), format!(" · 立ち位置 {}", speaker.spot));
    }
    let count = definitions.len();
    if count > 1 {
        value += &match symbol.kind {
            Kind::Label => {
                language.pick(format!(" · {count} candidates"), format!(" · 候補 {count} 個"))
            }
            _ => language.pick(format!(" · {count} places"), format!(" · {count} か所")),
        };
    }
    // The ghost's own text stays inside a fence, where it is never Markdown.
    let mut lines: Vec<_> = definitions
        .iter()
        .take(MOST_DEFINITIONS)
        .flat_map(|found| excerpt(analysis, found, symbol.kind))
        .collect();
    let builtin = Builtin::named(symbol.name.key()).filter(|_| symbol.kind == Kind::Builtin);
    if let Some(builtin) = builtin {
        value += &format!(" · {}", builtin.help[language.pick(0, 1)]);
        lines.push(format!("@{}({})", symbol.name, builtin.parameters.unwrap_or(&["…"]).join(" ")));
    }
    lines.extend((count > MOST_DEFINITIONS).then(|| "…".to_owned()));
    if !lines.is_empty() {
        value += &format!("\n\n```pasta\n{}\n```", lines.join("\n").replace("```", "'''"));
    }
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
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
        (1..number).rev().map_while(line).take_while(is_comment).take(MOST_COMMENT_LINES).collect();
    lines.reverse();
    lines.extend(line(number));
    if kind == Kind::Label {
        let is_inside =
            |line: &&str| line.starts_with(char::is_whitespace) && !line.trim().is_empty();
        lines.extend((number + 1..).map_while(line).take_while(is_inside).take(LINES_OF_A_LABEL));
    }
    let shown = lines.into_iter().map(|line| shortened(line, LONGEST_LINE));
    std::iter::once(format!("# {}:{number}", source.name)).chain(shown).collect()
}
