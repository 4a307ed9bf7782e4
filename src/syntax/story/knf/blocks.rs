//! Matches the lines that open blocks with those that close them.

use super::Line;
use crate::diagnostic::story as problems;
use crate::source::Span;
use crate::syntax::story::outline::{Arm, Node, NodeKind};
use crate::syntax::story::reader::Reader;
use crate::syntax::{Expr, Part};

pub(super) const OPTION: &str = "\"text\" if (condition) {";

struct Blocks<'r, 'a> {
    reader: &'r mut Reader<'a>,
    lines: std::vec::IntoIter<(Span, Line)>,
    depth: usize,
    /// Set once the nesting is too deep, after which nothing more is read or reported.
    has_given_up: bool,
}

/// What is between a block's first and last line.
#[derive(Default)]
struct Block {
    nodes: Vec<Node>,
    options: Vec<Arm>,
    has_unreadable: bool,
    /// The `else` that closed it, with its condition.
    next: Option<(Span, Option<Expr>)>,
}

pub(super) fn assemble(reader: &mut Reader<'_>, lines: Vec<(Span, Line)>) -> Vec<Node> {
    let mut blocks = Blocks { reader, lines: lines.into_iter(), depth: 0, has_given_up: false };
    let block = blocks.block(None);
    blocks.statements(block)
}

impl Blocks<'_, '_> {
    /// Without an opening line, the whole file.
    fn block(&mut self, opening: Option<Span>) -> Block {
        let mut block = Block::default();
        if self.depth > self.reader.limits.nesting {
            let (problem, span) = self.reader.too_deep(opening.unwrap_or_default());
            self.reader.note(problem, span);
            (self.lines, self.has_given_up) = (Vec::new().into_iter(), true);
        }
        while let Some((span, line)) = self.lines.next() {
            let kind = match line {
                Line::Close if opening.is_some() => return block,
                Line::Else(condition) if opening.is_some() => {
                    return Block { next: Some((span, condition)), ..block };
                }
                Line::Close => {
                    self.stray(span);
                    continue;
                }
                Line::Else(_) | Line::Unreadable => {
                    if matches!(line, Line::Else(_)) {
                        self.stray(span);
                    }
                    self.skip(span);
                    block.has_unreadable = true;
                    continue;
                }
                Line::Option(text, condition) => {
                    block.options.push(self.option(span, text, condition));
                    continue;
                }
                Line::Whole(kind) => kind,
                Line::If(condition) => NodeKind::If(self.branches(span, condition)),
                Line::Choice => NodeKind::Ask(self.options(span)),
                Line::Function(function) => {
                    let body = self.alone(span);
                    NodeKind::Function(function, self.statements(body))
                }
            };
            block.nodes.push(Node { span, kind });
        }
        if let Some(opening) = opening.filter(|_| !self.has_given_up) {
            let text = self.reader.source.slice(opening);
            let closing = if text.starts_with('@') { "@endif" } else { "}" };
            self.reader.note(problems::never_closed(text, closing), opening);
        }
        block
    }

    fn inner(&mut self, opening: Span) -> Block {
        self.depth += 1;
        let block = self.block(Some(opening));
        self.depth -= 1;
        block
    }

    /// A block that no `else` may follow.
    fn alone(&mut self, opening: Span) -> Block {
        let block = self.inner(opening);
        if let Some((span, _)) = block.next {
            self.stray(span);
            self.skip(span);
        }
        block
    }

    fn skip(&mut self, mut opening: Span) {
        while let Some((next, _)) = self.inner(opening).next {
            opening = next;
        }
    }

    fn stray(&mut self, span: Span) {
        self.reader.note(problems::never_opened(self.reader.source.slice(span)), span);
    }

    fn statements(&mut self, block: Block) -> Vec<Node> {
        block.options.iter().for_each(|option| self.stray(option.span));
        block.nodes
    }

    fn branches(&mut self, span: Span, condition: Option<Expr>) -> Vec<Arm> {
        let (mut arms, mut next) = (Vec::new(), Some((span, condition)));
        while let Some((span, condition)) = next {
            let mut block = if condition.is_some() { self.inner(span) } else { self.alone(span) };
            next = block.next.take().filter(|_| condition.is_some());
            arms.push(Arm { span, condition, text: Vec::new(), body: self.statements(block) });
        }
        arms
    }

    fn option(&mut self, span: Span, text: Vec<Part>, condition: Option<Expr>) -> Arm {
        let block = self.alone(span);
        Arm { span, condition, text, body: self.statements(block) }
    }

    fn options(&mut self, opening: Span) -> Vec<Arm> {
        let block = self.alone(opening);
        let is_empty = block.options.is_empty() && !block.has_unreadable && !self.has_given_up;
        if let Some(span) =
            block.nodes.first().map(|node| node.span).or(is_empty.then_some(opening))
        {
            self.reader.note(problems::bad_option(OPTION), span);
        }
        block.options
    }
}
