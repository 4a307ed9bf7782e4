//! The statements, block heads and braces of a file, in a row.

use super::expression::{condition, number, variable};
use super::message::Message;
use super::{Pair, Rule, commands, parse};
use crate::diagnostic::story as problems;
use crate::source::Span;
use crate::syntax::story::outline::NodeKind;
use crate::syntax::story::reader::{Read, Reader, assign_mode, code_signs, go, literal};
use crate::syntax::{Assignment, Expr, Named, Route, StatementKind, without_quotes};

pub(super) enum Item {
    Whole(NodeKind),
    Message(Message),
    Open,
    Close,
    /// The condition of an option.
    Guard(Expr),
    If(Expr),
    Elif(Expr),
    Else,
    While(Expr),
    Def(Named),
    Select(Vec<Message>),
    /// It has been reported, and may have been the head of the blocks that follow.
    Unreadable,
}

/// An item's span is its first line.
pub(super) fn read_all(reader: &mut Reader<'_>) -> Vec<(Span, Item)> {
    let source = reader.source;
    let mut rest = Span::new(0, source.text.len());
    let mut items = Vec::new();
    loop {
        rest.start = parse(reader, Rule::gap, rest).map_or(rest.start, |gap| reader.span(&gap).end);
        let Some(line) =
            source.line_span(source.line_of(rest.start)).filter(|_| rest.start < rest.end)
        else {
            return items;
        };
        let line = Span { start: rest.start, ..line };
        rest.start = match parse(reader, Rule::item_or_nothing, rest) {
            Ok(pair) => {
                let end = reader.span(&pair).end;
                let span = source.trim(Span { end: end.min(line.end), ..line });
                let item = item(reader, pair, span).unwrap_or_else(|(problem, span)| {
                    reader.note(problem, span);
                    Item::Unreadable
                });
                items.push((span, item));
                end
            }
            Err(_) => skip(reader, source.trim(line), &mut items).max(line.start + 1),
        };
    }
}

/// Reports the rest of a line but keeps its braces. Gives the offset to go on from.
fn skip(reader: &mut Reader<'_>, line: Span, items: &mut Vec<(Span, Item)>) -> u32 {
    let (source, text) = (reader.source, reader.source.slice(line));
    let stop = parse(reader, Rule::item, line).err().unwrap_or(line.start);
    let (mut mistake, mut end) =
        (reader.explain(line, stop, problems::bad_adv_statement()), line.end);
    items.push((line, Item::Unreadable));
    for (offset, c) in code_signs(text) {
        match c {
            '{' => items.extend([(line, Item::Open), (line, Item::Unreadable)]),
            '}' => items.push((line, Item::Close)),
            '/' if text[offset..].starts_with("/*") => {
                let inside = line.start as usize + offset + 2;
                let length = source.text[inside..].find("*/");
                end = length.map_or(source.text.len(), |length| inside + length + 2) as u32;
                if length.is_none() {
                    mistake = (problems::never_closed("/*", "*/"), Span::new(inside - 2, inside));
                }
                break;
            }
            _ => {}
        }
    }
    reader.note(mistake.0, mistake.1);
    end
}

fn item<'a>(reader: &mut Reader<'a>, pair: Pair<'a>, span: Span) -> Read<Item> {
    let mut inner = pair.clone().into_inner();
    let mut head = |item: fn(Expr) -> Item| {
        let test = reader.next(&mut inner)?;
        condition(reader, test).map(item)
    };
    let plain = |kind| Item::Whole(NodeKind::Plain(kind));
    Ok(match pair.as_rule() {
        Rule::open => Item::Open,
        Rule::close => Item::Close,
        Rule::otherwise => Item::Else,
        Rule::guard => head(Item::Guard)?,
        Rule::if_head => head(Item::If)?,
        Rule::elif => head(Item::Elif)?,
        Rule::while_head => head(Item::While)?,
        Rule::message => Item::Message(Message::read(reader, &pair)?),
        Rule::select => {
            Item::Select(inner.map(|line| Message::read(reader, &line)).collect::<Read<_>>()?)
        }
        Rule::include => Item::Whole(NodeKind::Include(
            without_quotes(reader.next(&mut inner)?.as_str()).to_owned(),
        )),
        Rule::label => Item::Whole(NodeKind::Label(reader.named(&reader.next(&mut inner)?))),
        Rule::named => {
            match (reader.next(&mut inner)?.as_str(), reader.named(&reader.next(&mut inner)?)) {
                ("def", name) => Item::Def(name),
                ("goto", label) => {
                    plain(go(Route::Jump(literal(label.name.written(), label.span))))
                }
                (_, function) => {
                    let kind = reader.enter(function, Vec::new(), false);
                    plain(StatementKind::Evaluate(Box::new(Expr { span, kind })))
                }
            }
        }
        Rule::assignment => {
            let target = reader.next(&mut inner)?;
            let variable = variable(target.as_str(), reader.span(&target))?;
            let mode = assign_mode(reader.next(&mut inner)?.as_str());
            let value = reader.next(&mut inner).and_then(|value| number(reader, value))?;
            plain(StatementKind::Assign(Box::new(Assignment {
                indexes: Box::default(),
                variable,
                mode,
                value,
            })))
        }
        _ => plain(commands::statement(reader, pair)?),
    })
}
