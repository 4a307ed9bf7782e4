//! What reading KNF and reading ADV have in common: the way into pest, and operators.

use std::iter::Peekable;

use pest::iterators::{Pair, Pairs};
use pest::{Parser, RuleType};

use super::outline::{CallSite, Mistake, Outline};
use crate::Value;
use crate::diagnostic::{Problem, syntax as problems};
use crate::limits::Limits;
use crate::name::Name;
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::{
    Argument, AssignMode, Expr, ExprKind, Invocation, Named, Operator, Part, Route, Speech,
    StatementKind,
};

pub(crate) type Read<T> = Result<T, Mistake>;
type Operand<'a, R> = fn(&mut Reader<'a>, Pair<'a, R>) -> Read<Expr>;

pub(crate) struct Reader<'a> {
    pub file: FileId,
    pub source: &'a SourceFile,
    pub limits: &'a Limits,
    pub outline: Outline,
    depth: usize,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(file: FileId, source: &'a SourceFile, limits: &'a Limits) -> Self {
        let mut reader = Self { file, source, limits, outline: Outline::default(), depth: 0 };
        let is_long = |line: &Span| {
            line.range().len() > limits.line_length
                && source.slice(*line).chars().count() > limits.line_length
        };
        let too_long = |line| problems::line_too_long(limits.line_length).at(file, line);
        reader.outline.mistakes.extend(source.lines().filter(is_long).map(too_long));
        reader
    }

    /// What `rule` makes of `input`, or the offset in the file where it gave up.
    pub(crate) fn parse<G: Parser<R>, R: RuleType>(
        &self,
        rule: R,
        input: Span,
    ) -> Result<Pairs<'a, R>, u32> {
        G::parse(rule, self.source.slice(input)).map_err(|error| {
            let (pest::error::InputLocation::Pos(at) | pest::error::InputLocation::Span((at, _))) =
                error.location;
            input.start + at as u32
        })
    }

    /// Where a piece of the file's own text is.
    pub(crate) fn span_of(&self, piece: &str) -> Span {
        let start = piece.as_ptr().addr().saturating_sub(self.source.text.as_ptr().addr());
        Span::new(start, start + piece.len())
    }

    pub(crate) fn span<R: RuleType>(&self, pair: &Pair<'a, R>) -> Span {
        self.span_of(pair.as_str())
    }

    pub(crate) fn named<R: RuleType>(&self, pair: &Pair<'a, R>) -> Named {
        Named { name: Name::new(pair.as_str()), span: self.span(pair) }
    }

    /// The next pair, which the grammar guarantees.
    pub(crate) fn next<R>(
        &self,
        pairs: &mut impl Iterator<Item = Pair<'a, R>>,
    ) -> Read<Pair<'a, R>> {
        pairs.next().ok_or_else(|| self.too_deep(Span::default()))
    }

    pub(crate) fn note(&mut self, problem: Problem, span: Span) {
        self.outline.mistakes.push(problem.at(self.file, span));
    }

    /// A call of one of the story's own functions.
    pub(crate) fn enter(&mut self, name: Named, values: Vec<Expr>, needs_value: bool) -> ExprKind {
        let site = CallSite { function: name.clone(), argument_count: values.len(), needs_value };
        self.outline.calls.push(site);
        ExprKind::Enter(invocation(name, values))
    }

    pub(crate) fn too_deep(&self, span: Span) -> Mistake {
        (problems::nested_too_deep(self.limits.nesting), span)
    }

    /// Reads a row of prefix signs, operands and infix signs. Both languages rank them as C does.
    pub(crate) fn expression<R: RuleType>(
        &mut self,
        pair: Pair<'a, R>,
        operand: Operand<'a, R>,
    ) -> Read<Expr> {
        let span = self.span(&pair);
        let terms = pair.into_inner();
        // Each operator can deepen the tree by one level.
        let is_sign = |sign: &str| sign == "!" || rank(sign).is_some();
        let levels = terms.clone().filter(|term| is_sign(term.as_str())).count().max(1);
        self.depth += levels;
        let result = match self.depth > self.limits.nesting {
            true => Err(self.too_deep(span)),
            false => self.climb(&mut terms.peekable(), 0, operand),
        };
        self.depth -= levels;
        result
    }

    /// Reads terms for as long as their operators bind tighter than `looser`.
    fn climb<R: RuleType>(
        &mut self,
        terms: &mut Peekable<Pairs<'a, R>>,
        looser: u8,
        operand: Operand<'a, R>,
    ) -> Read<Expr> {
        const PREFIX: u8 = u8::MAX;
        let first = self.next(terms)?;
        let mut left = match first.as_str() {
            sign @ ("!" | "-") => {
                let inner = Box::new(self.climb(terms, PREFIX, operand)?);
                let span = self.span(&first).to(inner.span);
                let kind = if sign == "!" { ExprKind::Not } else { ExprKind::Negate };
                Expr { span, kind: kind(inner) }
            }
            _ => operand(self, first)?,
        };
        while let Some(sign) = terms.peek().map(Pair::as_str)
            && let Some(level) = rank(sign).filter(|level| *level > looser)
        {
            terms.next();
            let right = self.climb(terms, level, operand)?;
            let span = left.span.to(right.span);
            let (first, second) = (Box::new(left), Box::new(right));
            let kind = match Operator::from_sign(sign.get(..2).unwrap_or(sign)) {
                Some(operator) => ExprKind::Binary(operator, first, second),
                None if sign == "&&" => ExprKind::And(first, second),
                None => ExprKind::Or(first, second),
            };
            left = Expr { span, kind };
        }
        Ok(left)
    }

    /// Why `line` cannot be read, where the cause is one that both languages share. `stop` is
    /// where pest gave up.
    pub(crate) fn explain(&self, line: Span, stop: u32, general: Problem) -> Mistake {
        let text = self.source.slice(line);
        let (mut open, mut deepest) = (Vec::new(), 0);
        for (offset, c) in code_signs(text) {
            match c {
                '(' => open.push(offset),
                ')' => _ = open.pop(),
                '"' => return self.unclosed(text, offset, '"', '"'),
                _ => {}
            }
            deepest = deepest.max(open.len());
        }
        let rest =
            text.get(stop.saturating_sub(line.start) as usize..).unwrap_or_default().trim_start();
        let (before, length) =
            (&text[..text.len() - rest.len()], rest.chars().next().map_or(0, char::len_utf8));
        let here = self.span_of(if rest.is_empty() { text } else { &rest[..length] });
        let is_condition = before.contains("if") || before.contains("while");
        match open.pop() {
            _ if deepest > self.limits.nesting => self.too_deep(line),
            _ if rest.starts_with('=') && !rest.starts_with("==") && is_condition => {
                (problems::single_equals().with_fix("=="), here)
            }
            Some(offset) => self.unclosed(text, offset, '(', ')'),
            None => (general, here),
        }
    }

    fn unclosed(&self, text: &str, offset: usize, open: char, close: char) -> Mistake {
        (problems::unclosed_bracket(open, close), self.span_of(&text[offset..=offset]))
    }
}

/// The characters of a line outside its strings and its comment, and a quote that is never closed.
pub(crate) fn code_signs(line: &str) -> impl Iterator<Item = (usize, char)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        loop {
            let (start, rest) =
                (offset, line.get(offset..).filter(|rest| !rest.starts_with("//"))?);
            let c = rest.chars().next()?;
            offset += c.len_utf8();
            match (c == '"').then(|| line[offset..].find('"')).flatten() {
                Some(length) => offset += length + 1,
                None => return Some((start, c)),
            }
        }
    })
}

/// How tightly an infix operator binds.
fn rank(sign: &str) -> Option<u8> {
    Some(match sign {
        "||" => 1,
        "&&" => 2,
        "==" | "!=" | "===" | "!==" => 3,
        "<" | "<=" | ">" | ">=" => 4,
        "+" | "-" => 5,
        "*" | "/" | "%" => 6,
        _ => return None,
    })
}

/// For `=`, `+=` and the like.
pub(crate) fn assign_mode(sign: &str) -> AssignMode {
    Operator::from_sign(sign.trim_end_matches('=')).map_or(AssignMode::Set, AssignMode::Update)
}

pub(crate) fn literal(value: impl Into<Value>, span: Span) -> Expr {
    Expr { span, kind: ExprKind::Literal(value.into()) }
}

pub(crate) fn invocation(name: Named, values: Vec<Expr>) -> Box<Invocation> {
    let arguments = values.into_iter().map(|value| Argument { name: None, value }).collect();
    Box::new(Invocation { global_only: false, name, arguments })
}

/// Does what a built-in function of the runtime orders.
pub(crate) fn perform(name: Named, values: Vec<Expr>) -> StatementKind {
    let call = Expr { span: name.span, kind: ExprKind::Call(invocation(name, values)) };
    StatementKind::Perform(Box::new(call))
}

pub(crate) fn go(route: Route) -> StatementKind {
    StatementKind::Go(Box::new(route))
}

/// A message without a speaker.
pub(crate) fn narration(parts: Vec<Part>) -> StatementKind {
    StatementKind::Show(Speech { speakers: [].into(), parts: parts.into() })
}
