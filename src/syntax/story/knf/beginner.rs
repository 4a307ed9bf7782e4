//! The `@` notation. Each line becomes what the advanced notation would give.

use std::iter::Peekable;

use super::builtins::{self, Builtin, builtin_names};
use super::expression::{optional, simple, unquote};
use super::{Line, Pair, Pairs, Rule, hints, parse};
use crate::diagnostic::story as problems;
use crate::source::Span;
use crate::syntax::story::outline::{Arm, Node, NodeKind};
use crate::syntax::story::reader::{Read, Reader, go, literal};
use crate::syntax::{Expr, Named, Part, Route, StatementKind};

const KEYWORDS: [&str; 6] = ["set", "if", "elseif", "else", "endif", "choice"];
const OPTION: &str = "- text -> label [condition]";

/// `lines` are those that follow, of which `@choice` takes its options.
pub(super) fn direction(
    reader: &mut Reader<'_>,
    line: Span,
    lines: &mut Peekable<impl Iterator<Item = Span>>,
) -> Read<Line> {
    let name = reader.named(&reader.next(&mut read(reader, Rule::direction, line, line)?)?);
    let rest = Span { start: name.span.end, ..line };
    let word = name.name.key();
    if let "set" | "if" | "elseif" = word {
        let rule = if word == "set" { Rule::only_set } else { Rule::only_value };
        let mut pairs = read(reader, rule, rest, line)?;
        return Ok(match word {
            "if" => Line::If(optional(reader, &mut pairs)?),
            "elseif" => Line::Else(optional(reader, &mut pairs)?),
            _ => Line::Whole(NodeKind::Plain(
                reader.next(&mut pairs).and_then(|set| simple(reader, set))?,
            )),
        });
    }
    let words = read(reader, Rule::only_words, rest, line)?;
    let words: Vec<_> = words.filter(|word| word.as_rule() != Rule::EOI).collect();
    match (word, words.first()) {
        ("else", None) => Ok(Line::Else(None)),
        ("endif", None) => Ok(Line::Close),
        ("choice", None) => Ok(Line::Whole(choice(reader, line, lines))),
        ("else" | "endif" | "choice", Some(extra)) => {
            Err((problems::bad_knf_line(), reader.span(extra)))
        }
        _ => Ok(Line::Whole(NodeKind::Plain(command(reader, name, words)?))),
    }
}

fn read<'a>(reader: &Reader<'a>, rule: Rule, input: Span, line: Span) -> Read<Pairs<'a>> {
    parse(reader, rule, input).map_err(|stop| {
        hints::correction(reader, line).unwrap_or_else(|| hints::explain(reader, line, stop))
    })
}

fn command<'a>(reader: &mut Reader<'a>, name: Named, words: Vec<Pair<'a>>) -> Read<StatementKind> {
    let Some(builtin) = Builtin::named(&name) else {
        let nearest = crate::name::nearest(name.name.key(), builtin_names().chain(KEYWORDS));
        return Err((problems::unknown_story_function(&name.name).suggest(nearest), name.span));
    };
    let parameters = builtin.parameters.iter().copied().chain(std::iter::repeat(""));
    let values = words.iter().zip(parameters).map(|(word, name)| argument(reader, word, name));
    builtins::statement(builtin, name, values.collect::<Read<_>>()?)
}

fn argument<'a>(reader: &mut Reader<'a>, word: &Pair<'a>, parameter: &str) -> Read<Expr> {
    let (span, text) = (reader.span(word), word.as_str());
    match parameter {
        _ if word.as_rule() == Rule::string => Ok(literal(unquote(text), span)),
        "ms" => {
            let mut pairs = read(reader, Rule::only_value, span, span)?;
            optional(reader, &mut pairs)?.ok_or_else(|| (problems::bad_knf_line(), span))
        }
        // `fade=1000` names the effect; its length is the host's to choose.
        "[effect]" => Ok(literal(text.split('=').next().unwrap_or(text), span)),
        _ => Ok(literal(text, span)),
    }
}

fn choice(
    reader: &mut Reader<'_>,
    opening: Span,
    lines: &mut Peekable<impl Iterator<Item = Span>>,
) -> NodeKind {
    let source = reader.source;
    let is_blank = |text: &str| text.is_empty() || text.starts_with("//");
    let belongs =
        |line: &Span| is_blank(source.slice(*line)) || source.slice(*line).starts_with('-');
    let listed = std::iter::from_fn(|| lines.next_if(belongs));
    let listed: Vec<_> = listed.filter(|line| !is_blank(source.slice(*line))).collect();
    if listed.is_empty() {
        reader.note(problems::bad_option(OPTION), opening);
    }
    let read = |line| option(reader, line).map_err(|(it, span)| reader.note(it, span)).ok();
    NodeKind::Ask(listed.into_iter().filter_map(read).collect())
}

fn option(reader: &mut Reader<'_>, span: Span) -> Read<Arm> {
    let mut pairs = parse(reader, Rule::listed_option, span).map_err(|_| {
        hints::correction(reader, span).unwrap_or_else(|| (problems::bad_option(OPTION), span))
    })?;
    let text = reader.source.trim(reader.span(&reader.next(&mut pairs)?));
    let label = reader.next(&mut pairs)?;
    let jump = Route::Jump(literal(label.as_str(), reader.span(&label)));
    let body = vec![Node::plain(span, go(jump))];
    Ok(Arm { span, condition: optional(reader, &mut pairs)?, text: vec![Part::Text(text)], body })
}
