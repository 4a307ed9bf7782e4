//! Nests a label's statements under their `！もし` and loops.

use super::reader::{Read, Reader};
use crate::diagnostic::{Problem, Problems, syntax as problems};
use crate::source::Span;
use crate::syntax::{Branch, Expr, Repetition, Statement, StatementKind};

/// A line that opens, divides or closes a block. It does so even if its operands are unreadable,
/// so that one mistake gives one message.
pub(super) enum BlockLine {
    If(Read<Expr>),
    ElseIf(Read<Expr>),
    Else(Read<()>),
    Loop(Read<Repetition>),
    End(Read<()>),
}

#[derive(Default)]
pub(super) struct Blocks {
    /// The statements of the innermost open block.
    statements: Vec<Statement>,
    open: Vec<OpenBlock>,
    open_loops: usize,
    is_unbalanced: bool,
}

struct OpenBlock {
    span: Span,
    kind: OpenKind,
    /// Part of it could not be read, so none of it runs.
    is_broken: bool,
    outer_statements: Vec<Statement>,
}

enum OpenKind {
    /// The last branch is the open one.
    If {
        branches: Vec<Branch>,
        has_else: bool,
    },
    Loop(Option<Repetition>),
}

impl Blocks {
    pub(super) fn is_header(&self) -> bool {
        self.statements.iter().rev().all(Statement::is_spots) && self.open.is_empty()
    }

    pub(super) fn push(&mut self, statement: Statement, reader: &Reader<'_>) -> Read<()> {
        if matches!(statement.kind, StatementKind::Break | StatementKind::Continue)
            && self.open_loops == 0
        {
            return Err(about_directive(reader, statement.span, |name| {
                problems::outside_loop(name)
            }));
        }
        let is_plain = |it: &Statement| matches!(it.kind, StatementKind::PlainSpeeches);
        let is_next = |last: &Statement| {
            reader.text(Span { start: last.span.end, end: statement.span.start }).trim().is_empty()
        };
        match self.statements.last_mut() {
            Some(last) if is_plain(&statement) && is_plain(last) && is_next(last) => {
                last.span = last.span.to(statement.span);
            }
            _ => self.statements.push(statement),
        }
        Ok(())
    }

    pub(super) fn push_line(
        &mut self,
        line: BlockLine,
        span: Span,
        reader: &Reader<'_>,
    ) -> Read<()> {
        let branch = |condition| Branch { span, condition, body: Box::default() };
        let outcome = match line {
            BlockLine::If(condition) => {
                let (condition, outcome) = split(condition);
                let kind = OpenKind::If { branches: vec![branch(condition)], has_else: false };
                self.begin(kind, span, reader).and(outcome)
            }
            BlockLine::Loop(repetition) => {
                let (repetition, outcome) = split(repetition);
                self.open_loops += 1;
                self.begin(OpenKind::Loop(repetition), span, reader).and(outcome)
            }
            BlockLine::ElseIf(condition) => {
                let (condition, outcome) = split(condition);
                self.divide(branch(condition), false, reader).and(outcome)
            }
            BlockLine::Else(outcome) => {
                self.divide(branch(None), outcome.is_ok(), reader).and(outcome)
            }
            BlockLine::End(outcome) => return self.end(span, reader).and(outcome),
        };
        if let (Err(_), Some(block)) = (&outcome, self.open.last_mut()) {
            block.is_broken = true;
        }
        outcome
    }

    /// The label's body, unless its blocks do not balance.
    pub(super) fn finish(
        self,
        reader: &Reader<'_>,
        reports: &mut Problems,
    ) -> Option<Vec<Statement>> {
        let unclosed = |block: &OpenBlock| {
            about_directive(reader, block.span, |name| problems::unclosed_block(name))
        };
        reports.extend(self.open.first().map(unclosed));
        (self.open.is_empty() && !self.is_unbalanced).then_some(self.statements)
    }

    fn begin(&mut self, kind: OpenKind, span: Span, reader: &Reader<'_>) -> Read<()> {
        let outer_statements = std::mem::take(&mut self.statements);
        let is_broken = self.open.len() >= reader.limits.nesting;
        let is_first_too_deep = self.open.len() == reader.limits.nesting;
        self.open.push(OpenBlock { span, kind, is_broken, outer_statements });
        if is_first_too_deep { Err(reader.too_deep(span)) } else { Ok(()) }
    }

    fn divide(&mut self, next: Branch, is_else: bool, reader: &Reader<'_>) -> Read<()> {
        match self.open.last_mut().map(|block| &mut block.kind) {
            Some(OpenKind::If { branches, has_else: has_else @ false }) => {
                close_branch(branches, std::mem::take(&mut self.statements));
                branches.push(next);
                *has_else = is_else;
                Ok(())
            }
            _ => Err(self.unmatched(next.span, reader)),
        }
    }

    fn end(&mut self, span: Span, reader: &Reader<'_>) -> Read<()> {
        let block = self.open.pop().ok_or_else(|| self.unmatched(span, reader))?;
        let body = std::mem::replace(&mut self.statements, block.outer_statements);
        let kind = match block.kind {
            OpenKind::If { mut branches, .. } => {
                close_branch(&mut branches, body);
                Some(StatementKind::If(branches.into()))
            }
            OpenKind::Loop(repetition) => {
                self.open_loops -= 1;
                repetition.map(|repetition| StatementKind::Loop(Box::new(repetition), body.into()))
            }
        };
        let whole = kind.filter(|_| !block.is_broken);
        self.statements.extend(whole.map(|kind| Statement { span: block.span, kind }));
        Ok(())
    }

    fn unmatched(&mut self, span: Span, reader: &Reader<'_>) -> Problem {
        self.is_unbalanced = true;
        about_directive(reader, span, |name| problems::unmatched_directive(name))
    }
}

fn split<T>(read: Read<T>) -> (Option<T>, Read<()>) {
    match read {
        Ok(value) => (Some(value), Ok(())),
        Err(report) => (None, Err(report)),
    }
}

fn close_branch(branches: &mut [Branch], body: Vec<Statement>) {
    if let Some(branch) = branches.last_mut() {
        branch.body = body.into();
    }
}

fn about_directive(reader: &Reader<'_>, line: Span, problem: impl Fn(&str) -> Problem) -> Problem {
    let keyword = reader.text(line).split_whitespace().next().unwrap_or_default();
    reader.report(
        problem(keyword),
        Span { start: line.start, end: line.start + keyword.len() as u32 },
    )
}
