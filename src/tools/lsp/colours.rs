//! Semantic tokens: each name coloured by what it means, so that a slip stays plain.

use serde_json::{Value, json};

use super::analysis::Analysis;
use crate::sakura::{Lexeme, Tag, lex};
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::pasta::{Directive, is_amount};
use crate::syntax::{ExprKind, StatementKind, Variable};
use crate::tools::check::index::{Kind, Mention, Role, Usage, span_within};
use crate::tools::check::walk::{Node, walk};

/// In the order of [`legend`].
#[derive(Clone, Copy)]
enum Colour {
    Label,
    Word,
    Function,
    Variable,
    Argument,
    Speaker,
    Attribute,
    /// Tags and commands, which the host carries out.
    Macro,
    Keyword,
    Comment,
    Number,
    String,
}

const DEFINITION: u32 = 1;
const SAVED: u32 = 2;
const BUILT_IN: u32 = 4;

pub(super) fn legend() -> Value {
    json!({
        "tokenTypes": [
            "function", "enumMember", "method", "variable", "parameter", "type", "property", "macro",
            "keyword", "comment", "number", "string",
        ],
        "tokenModifiers": ["definition", "static", "defaultLibrary"],
    })
}

/// With no colour, a stretch of text in which a `＃` starts no comment.
type Token = (Span, Option<Colour>, u32);

fn of_mention(analysis: &Analysis, mention: &Mention) -> Option<Token> {
    let (colour, modifiers) = match analysis.index.symbols(mention).next()?.kind {
        Kind::Label => (Colour::Label, 0),
        Kind::Word | Kind::Constant => (Colour::Word, 0),
        Kind::Function => (Colour::Function, 0),
        Kind::Local => (Colour::Variable, 0),
        Kind::Global => (Colour::Variable, SAVED),
        Kind::System => (Colour::Variable, BUILT_IN),
        Kind::Builtin => (Colour::Function, BUILT_IN),
        Kind::Speaker => (Colour::Speaker, 0),
        Kind::Attribute => (Colour::Attribute, 0),
        Kind::Command => (Colour::Macro, 0),
    };
    let is_definition = matches!(mention.role, Role::Defines(..));
    Some((mention.span, Some(colour), modifiers | if is_definition { DEFINITION } else { 0 }))
}

fn of_trees(analysis: &Analysis, file: FileId, tokens: &mut Vec<Token>) -> Vec<Span> {
    let mut free_text = Vec::new();
    walk(&analysis.loaded, |site, node| match node {
        _ if site.file != file => {}
        Node::Code(_, span) => free_text.push(span),
        Node::Statement(statement) => {
            if let StatementKind::Say(_) | StatementKind::SayMore(..) = statement.kind {
                free_text.push(statement.span);
            }
        }
        Node::Markup(span) => {
            let text = analysis.source(file).slice(span);
            for lexeme in lex(text) {
                if let Lexeme::Tag(Tag { raw, .. }) | Lexeme::Variable(raw) = lexeme {
                    tokens.push((span_within(text, span, raw), Some(Colour::Macro), 0));
                }
            }
            tokens.push((Span { start: span.end, ..span }, None, 0));
        }
        Node::Expr(expr, usage) => {
            let colour = match &expr.kind {
                ExprKind::Literal(crate::Value::Text(_)) => Colour::String,
                ExprKind::Literal(value) if value.is_number() => Colour::Number,
                ExprKind::Property(_) => Colour::Variable,
                ExprKind::Literal(_) => Colour::Keyword,
                ExprKind::Variable(Variable::Argument(_))
                    if usage != Usage::MayBeText
                        || !is_amount(&analysis.source(file).text[expr.span.start as usize..]) =>
                {
                    Colour::Argument
                }
                _ => return,
            };
            tokens.push((expr.span, Some(colour), 0));
        }
        _ => {}
    });
    free_text.sort_by_key(|span| span.start);
    free_text
}

/// Comments and directives, which the trees do not keep. `tokens` are sorted.
fn of_lines(source: &SourceFile, free_text: &[Span], tokens: &[Token]) -> Vec<Token> {
    let mut found = Vec::new();
    for line in source.lines().map(|line| source.trim(line)) {
        let around = free_text[..free_text.partition_point(|span| span.start <= line.start)].last();
        if around.is_some_and(|span| line.start < span.end) {
            continue;
        }
        let text = source.slice(line);
        if let Some(rest) = text.strip_prefix(['！', '!']) {
            let word =
                rest.split(|c| !unicode_ident::is_xid_continue(c)).next().unwrap_or_default();
            if Directive::named(&crate::name::key(word)).is_some() {
                let end = span_within(text, line, word).end;
                found.push((Span { end, ..line }, Some(Colour::Keyword), 0));
            }
        }
        let last = tokens[..tokens.partition_point(|token| token.0.start <= line.end)].last();
        let rest = Span { start: last.map_or(0, |token| token.0.end).max(line.start), ..line };
        let tail = source.slice(rest);
        let comment = tail.match_indices(['＃', '#']).map(|(at, _)| at).find(|at| {
            rest.start + *at as u32 == line.start || tail[..*at].ends_with(char::is_whitespace)
        });
        found.extend(
            comment.map(|at| (span_within(tail, rest, &tail[at..]), Some(Colour::Comment), 0)),
        );
    }
    found
}

/// Five numbers for each token, each place counted from the one before.
pub(super) fn of(analysis: &Analysis, file: FileId) -> Vec<u32> {
    let text = analysis.text(file);
    let mentions = analysis.mentions_in(file).iter();
    let mut tokens: Vec<_> = mentions.filter_map(|mention| of_mention(analysis, mention)).collect();
    if analysis.is_script(file) {
        let free_text = of_trees(analysis, file, &mut tokens);
        tokens.sort_by_key(|token| token.0.start);
        tokens.extend(of_lines(text.source, &free_text, &tokens));
        tokens.sort_by_key(|token| token.0.start);
    }
    let (mut data, mut last, mut covered) = (Vec::new(), lsp_types::Position::default(), 0);
    for (span, colour, modifiers) in tokens {
        let Some(colour) = colour.filter(|_| covered <= span.start && span.start < span.end) else {
            continue;
        };
        let lsp_types::Range { start, end } = text.range(span);
        let column = start.character - if start.line == last.line { last.character } else { 0 };
        let length = end.character.saturating_sub(start.character);
        data.extend([start.line - last.line, column, length, colour as u32, modifiers]);
        (last, covered) = (start, span.end);
    }
    data
}
