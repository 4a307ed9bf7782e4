//! From the lines of a file to the lines that are parsed: comments go, `φ` is obeyed, and the lines
//! inside a bracket become one.

use std::borrow::Cow;

use crate::satori::marks;
use crate::source::{SourceFile, Span};

pub(super) struct Joined<'a> {
    pub span: Span,
    pub text: Cow<'a, str>,
}

struct Physical<'a> {
    span: Span,
    text: Cow<'a, str>,
    /// It ends in `φ`.
    goes_on: bool,
}

fn without_comment(source: &SourceFile, span: Span) -> Physical<'_> {
    let text = source.slice(span);
    if !text.contains(|c| matches!(c, 'φ' | '＃') || marks::is_mark(c)) {
        return Physical { span, text: text.into(), goes_on: false };
    }
    let (text, mut kept, mut goes_on) = (marks::unmarked(text), String::new(), false);
    let mut chars = text.chars();
    while let Some(c) = chars.next().filter(|c| *c != '＃') {
        let c = if c == 'φ' { chars.next().map(marks::escaped) } else { Some(c) };
        goes_on = c.is_none();
        kept.extend(c);
    }
    Physical { span, text: kept.into(), goes_on }
}

/// Gives each line to `take`. A bracket that is still open at the next heading joins nothing, so
/// the mistake costs one line.
pub(super) fn join<'a>(source: &'a SourceFile, mut take: impl FnMut(Joined<'a>)) {
    let mut block: Vec<Physical<'a>> = Vec::new();
    for span in source.lines() {
        let line = without_comment(source, span);
        if line.text.starts_with(['＊', '＠']) && block.last().is_none_or(|last| !last.goes_on) {
            join_block(&mut block, &mut take);
        }
        block.push(line);
    }
    join_block(&mut block, &mut take);
}

fn join_block<'a>(block: &mut Vec<Physical<'a>>, take: &mut impl FnMut(Joined<'a>)) {
    // For each line, the last line on which one of its brackets closes.
    let (mut reach, mut open) = (Vec::from_iter(0..block.len()), Vec::new());
    for (index, line) in block.iter().enumerate() {
        for bracket in line.text.matches(['（', '）']) {
            match bracket {
                "（" => open.push(index),
                _ => open.pop().into_iter().for_each(|start| reach[start] = index),
            }
        }
    }
    let (mut joined, mut last_inside) = (None::<Joined<'a>>, None);
    for (index, line) in block.drain(..).enumerate() {
        let is_inside = last_inside.is_some_and(|last| index <= last);
        last_inside = last_inside.max(Some(reach[index]));
        match &mut joined {
            Some(Joined { span, text }) => {
                *span = span.to(line.span);
                *text.to_mut() +=
                    if is_inside { line.text.trim_start_matches('\t') } else { &line.text };
            }
            None => joined = Some(Joined { span: line.span, text: line.text }),
        }
        if !line.goes_on && last_inside == Some(index) {
            joined.take().into_iter().for_each(&mut *take);
        }
    }
    joined.into_iter().for_each(take);
}

/// Makes text of each `（` that nothing closes. Gives whether there was one, and the deepest nesting.
pub(super) fn balance(text: &mut Cow<'_, str>) -> (bool, usize) {
    let (mut open, mut deepest) = (Vec::new(), 0);
    for (at, bracket) in text.match_indices(['（', '）']) {
        match bracket {
            "（" => open.push(at),
            _ => _ = open.pop(),
        }
        deepest = deepest.max(open.len());
    }
    if !open.is_empty() {
        let escape = |(at, c)| if open.binary_search(&at).is_ok() { marks::escaped(c) } else { c };
        *text = text.char_indices().map(escape).collect();
    }
    (!open.is_empty(), deepest)
}
