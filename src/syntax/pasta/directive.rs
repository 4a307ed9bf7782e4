//! Lines that start with `！`: branches, loops and commands.

use super::Rule;
use super::blocks::BlockLine;
use super::line::Line;
use super::reader::{Pairs, Read, Reader};
use crate::diagnostic::syntax as problems;
use crate::source::{Span, is_space};
use crate::syntax::{Expr, Invocation, Repetition, StatementKind};

impl<'a> Reader<'a> {
    pub(super) fn directive(&mut self, mut inner: Pairs<'a>, line: Span) -> Read<Line> {
        let name = self.next_named(&mut inner)?;
        let rest = Span { start: name.span.end, end: line.end };
        let block = match name.name.key() {
            "もし" | "if" => BlockLine::If(self.operand(rest)),
            "でなければもし" | "elif" => BlockLine::ElseIf(self.operand(rest)),
            "でなければ" | "else" => {
                BlockLine::Else(self.operands(Rule::no_operand, rest).map(drop))
            }
            "終" | "end" => BlockLine::End(self.operands(Rule::no_operand, rest).map(drop)),
            "間" | "while" => BlockLine::Loop(self.operand(rest).map(Repetition::While)),
            "回" | "repeat" => BlockLine::Loop(self.operand(rest).map(Repetition::Times)),
            // Digits go on a name, but `！回３` can only mean one thing.
            key if key.strip_prefix('回').is_some_and(|count| count.parse::<u64>().is_ok()) => {
                let count = Span { start: name.span.start + '回'.len_utf8() as u32, ..rest };
                BlockLine::Loop(self.operand(count).map(Repetition::Times))
            }
            "範囲" | "for" => BlockLine::Loop(self.range(rest)),
            "抜ける" | "break" => return self.alone(rest, StatementKind::Break),
            "次へ" | "continue" => return self.alone(rest, StatementKind::Continue),
            "戻る" | "return" => return self.alone(rest, StatementKind::Return),
            _ if self
                .text(rest)
                .starts_with(|c: char| !is_space(c) && !matches!(c, '（' | '(')) =>
            {
                let spoken =
                    self.parse(Rule::spoken_line, line).map_err(|_| self.too_deep(line))?;
                return self.line(spoken, line);
            }
            _ => {
                let list = self.operands(Rule::command_rest, rest)?.next();
                let command = Invocation { name, arguments: self.arguments(list)? };
                return Ok(Line::Statement(StatementKind::Command(Box::new(command))));
            }
        };
        Ok(Line::Block(block))
    }

    fn operands(&mut self, form: Rule, rest: Span) -> Read<Pairs<'a>> {
        match self.parse(form, rest) {
            Ok(pair) => Ok(pair.into_inner()),
            Err(_) => Err(self.explain(form, rest, problems::bad_directive())),
        }
    }

    fn alone(&mut self, rest: Span, statement: StatementKind) -> Read<Line> {
        self.operands(Rule::no_operand, rest).map(|_| Line::Statement(statement))
    }

    fn operand(&mut self, rest: Span) -> Read<Expr> {
        let mut operands = self.operands(Rule::one_operand, rest)?;
        self.next_expression(&mut operands)
    }

    fn range(&mut self, rest: Span) -> Read<Repetition> {
        let mut operands = self.operands(Rule::range_operands, rest)?;
        Ok(Repetition::Range {
            variable: self.assignable(&mut operands, rest)?,
            first: self.next_expression(&mut operands)?,
            last: self.next_expression(&mut operands)?,
        })
    }
}
