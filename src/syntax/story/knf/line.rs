//! What each line is, before blocks are matched up.

use super::expression::{definable, optional, simple, unquote};
use super::{Line, Pair, Rule, beginner, dialogue, hints, parse};
use crate::diagnostic::story as problems;
use crate::source::Span;
use crate::syntax::Part;
use crate::syntax::story::outline::{Arm, Function, Mistake, Node, NodeKind};
use crate::syntax::story::reader::{Read, Reader, code_signs, literal};

pub(super) fn read_all(reader: &mut Reader<'_>) -> Vec<(Span, Line)> {
    let source = reader.source;
    let spans = source.lines().map(|line| source.trim(line)).collect::<Vec<_>>();
    let mut spans = spans.iter().copied().peekable();
    let mut lines = Vec::new();
    while let Some(span) = spans.next() {
        let text = source.slice(span);
        let line = match text {
            "" | "#" => continue,
            _ if text.starts_with('#') => dialogue::block(reader, span, &mut spans)
                .map(|said| Some(Line::Whole(NodeKind::Plain(said)))),
            _ if text.starts_with('@') => beginner::direction(reader, span, &mut spans).map(Some),
            _ if text.starts_with('＃') && text != "＃" => {
                // Its dialogue would be one mistake a line.
                let mut ahead = spans.clone().map(|line| source.slice(line));
                let end = ahead.position(|line| line.starts_with(['#', '＃']));
                let is_closed = |end: &usize| {
                    spans.clone().nth(*end).is_some_and(|it| matches!(source.slice(it), "#" | "＃"))
                };
                if let Some(end) = end.filter(is_closed) {
                    spans.nth(end);
                }
                code(reader, span)
            }
            _ => code(reader, span),
        };
        match line {
            Ok(line) => lines.extend(line.map(|line| (span, line))),
            Err((problem, at)) => {
                reader.note(problem, at);
                lines.extend(stand_ins(text).into_iter().map(|line| (span, line)));
            }
        }
    }
    lines
}

/// What an unreadable line does to the blocks, so that one mistake is not reported as many.
fn stand_ins(text: &str) -> Vec<Line> {
    let text = &*hints::half_width(text);
    match text.split([' ', '\t', '\u{3000}', '(']).next() {
        Some("@if") => return vec![Line::Unreadable],
        Some("@elseif" | "@else") => return vec![Line::Close, Line::Unreadable],
        Some("@endif") => return vec![Line::Close],
        _ if text.starts_with(['#', '@']) => return Vec::new(),
        _ => {}
    }
    let stand_in = |(_, c)| match c {
        '{' => Some(Line::Unreadable),
        '}' => Some(Line::Close),
        _ => None,
    };
    code_signs(text).filter_map(stand_in).collect()
}

/// Nothing for a comment.
fn code(reader: &mut Reader<'_>, span: Span) -> Read<Option<Line>> {
    let mut pairs = parse(reader, Rule::line, span).map_err(|stop| explain(reader, span, stop))?;
    let Some(pair) = pairs.next() else { return Ok(None) };
    let mut inner = pair.clone().into_inner();
    Ok(Some(match pair.as_rule() {
        Rule::label => Line::Whole(NodeKind::Label(reader.named(&reader.next(&mut inner)?))),
        Rule::if_block => Line::If(optional(reader, &mut inner)?),
        Rule::else_if | Rule::otherwise => Line::Else(optional(reader, &mut inner)?),
        Rule::close => Line::Close,
        Rule::choice => Line::Choice,
        Rule::function => Line::Function(function(reader, pair)?),
        Rule::option => {
            let text = reader.next(&mut inner)?;
            let text = literal(unquote(text.as_str()), reader.span(&text));
            Line::Option(vec![Part::Insert(Box::new(text))], optional(reader, &mut inner)?)
        }
        Rule::short_if => {
            let condition = optional(reader, &mut inner)?;
            let then = reader.next(&mut inner)?;
            let body = vec![Node::plain(reader.span(&then), simple(reader, then)?)];
            Line::Whole(NodeKind::If(vec![Arm { span, condition, text: Vec::new(), body }]))
        }
        _ => Line::Whole(NodeKind::Plain(simple(reader, pair)?)),
    }))
}

fn function<'a>(reader: &mut Reader<'a>, pair: Pair<'a>) -> Read<Function> {
    let mut inner = pair.into_inner();
    let gives_value = reader.next(&mut inner)?.as_str() == "def";
    let name = definable(reader.named(&reader.next(&mut inner)?))?;
    let (mut parameters, mut seen) = (Vec::new(), std::collections::BTreeSet::new());
    for parameter in inner {
        let parameter = definable(reader.named(&parameter))?;
        reader.outline.assigned.push(parameter.name.clone());
        if !seen.insert(parameter.name.clone()) {
            return Err((problems::defined_twice(&parameter.name), parameter.span));
        }
        parameters.push(parameter.name);
    }
    Ok(Function { name, parameters, gives_value })
}

fn explain(reader: &Reader<'_>, line: Span, stop: u32) -> Mistake {
    let keyword = |rule| {
        let found = parse(reader, rule, line).ok()?.find(|pair| pair.as_rule() == Rule::keyword);
        found.map(|keyword| reader.named(&keyword))
    };
    if let Some(keyword) = keyword(Rule::redefines) {
        (problems::reserved_word(&keyword.name), keyword.span)
    } else if let Some(keyword) = keyword(Rule::keyword).filter(|found| found.name.key() == "while")
    {
        (problems::while_unsupported(), keyword.span)
    } else if let Some(mistake) = hints::correction(reader, line) {
        mistake
    } else if parse(reader, Rule::misplaced, line).is_ok() {
        (problems::misplaced_brace(), line)
    } else {
        hints::explain(reader, line, stop)
    }
}
