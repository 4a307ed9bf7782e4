//! One line, from pest's pairs to the tree. The grammar takes any text whose brackets are closed,
//! so these fail only if pest runs out of stack.

use pest::Parser as _;

use super::{Assignment, Grammar, Jump, LineKind, Part, Rule, Search, Text};
use crate::satori::{Form, SEPARATORS};

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

fn parse(rule: Rule, line: &str) -> Option<Pair<'_>> {
    Grammar::parse(rule, line).ok()?.next()
}

/// Whether it is a group of words, its name and its condition.
pub(super) fn heading(line: &str) -> Option<(bool, &str, Option<Text>)> {
    let mut inner = parse(Rule::heading, line)?.into_inner();
    let (marker, name) = (inner.next()?, inner.next()?);
    Some((marker.as_rule() == Rule::words, name.as_str(), condition(inner.next())))
}

pub(super) fn text(line: &str) -> Option<Text> {
    match line {
        "" => Some(Text::default()),
        // Most lines are like this, and pest takes longer to start than to read one.
        _ if !line.contains('（') => Some([Part::Plain(line.into())].into()),
        _ => parse(Rule::whole, line).map(parts),
    }
}

pub(super) fn statement(line: &str) -> Option<LineKind> {
    if !line.starts_with(['＿', '＞', '≫', '≧', '＄']) {
        return text(line).map(LineKind::Speech);
    }
    let pair = parse(Rule::statement, line)?;
    let (rule, mut inner) = (pair.as_rule(), pair.into_inner());
    Some(match rule {
        Rule::choice => LineKind::Choice(inner.map(parts).collect()),
        Rule::jump => {
            let search = match inner.next()?.as_rule() {
                Rule::by_keyword => Search::Keyword,
                Rule::by_tag => Search::Tag,
                _ => Search::Name,
            };
            let target = parts(inner.next()?);
            LineKind::Jump(Box::new(Jump { search, target, condition: condition(inner.next()) }))
        }
        Rule::store | Rule::calculate => {
            let (name, value) = (parts(inner.next()?), parts(inner.next()?));
            let is_calculated = rule == Rule::calculate;
            LineKind::Assignment(Box::new(Assignment { name, value, is_calculated }))
        }
        _ => LineKind::BadAssignment,
    })
}

fn condition(pair: Option<Pair<'_>>) -> Option<Text> {
    pair.filter(|pair| !pair.as_str().is_empty()).map(parts)
}

fn parts(pair: Pair<'_>) -> Text {
    let part = |pair: Pair<'_>| match pair.as_rule() {
        Rule::bracket => bracket(pair),
        _ => Part::Plain(pair.as_str().into()),
    };
    pair.into_inner().map(part).collect()
}

fn bracket(pair: Pair<'_>) -> Part {
    let written = crate::syntax::without_quotes(pair.as_str());
    let Some((form, rest)) = Form::opening(written) else { return Part::Bracket(parts(pair)) };
    match rest.chars().next() {
        Some(separator) if SEPARATORS.contains(&separator) => {
            Part::Form(form, split(&parts(pair), separator).into_iter().skip(1).collect())
        }
        Some(next) if !next.is_alphanumeric() && next != '（' => Part::Undecided(written.into()),
        _ => Part::Bracket(parts(pair)),
    }
}

/// At each separator that stands outside the inner brackets.
fn split(inside: &[Part], separator: char) -> Vec<Text> {
    let (mut pieces, mut last) = (Vec::new(), Vec::new());
    for part in inside {
        let Part::Plain(text) = part else {
            last.push(part.clone());
            continue;
        };
        for (index, text) in text.split(separator).enumerate() {
            pieces.extend((index > 0).then(|| last.drain(..).collect()));
            last.extend((!text.is_empty()).then(|| Part::Plain(text.into())));
        }
    }
    pieces.push(last.into());
    pieces
}
