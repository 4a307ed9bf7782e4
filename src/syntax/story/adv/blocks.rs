//! Gives each block head the blocks that follow it.

use std::iter::Peekable;

use super::item::Item;
use crate::diagnostic::{Problem, story as problems};
use crate::source::Span;
use crate::syntax::Expr;
use crate::syntax::story::outline::{Arm, Function, Node, NodeKind};
use crate::syntax::story::reader::{Reader, narration};

const OPTION: &str = "{(condition);\"text\" … }";

struct Blocks<'r, 'a> {
    reader: &'r mut Reader<'a>,
    items: Peekable<std::vec::IntoIter<(Span, Item)>>,
    depth: usize,
    /// Set once the nesting is too deep, after which nothing more is read or reported.
    has_given_up: bool,
}

pub(super) fn assemble(reader: &mut Reader<'_>, items: Vec<(Span, Item)>) -> Vec<Node> {
    Blocks { reader, items: items.into_iter().peekable(), depth: 0, has_given_up: false }
        .nodes(None)
}

impl Blocks<'_, '_> {
    fn note(&mut self, problem: Problem, span: Span) {
        if !self.has_given_up {
            self.reader.note(problem, span);
        }
    }

    fn take(&mut self, fits: fn(&Item) -> bool) -> Option<(Span, Item)> {
        self.items.next_if(|(_, item)| fits(item))
    }

    fn take_open(&mut self) -> Option<Span> {
        self.take(|item| matches!(item, Item::Open)).map(|(span, _)| span)
    }

    /// Up to the brace that closes `opening`, or else to the end of the file.
    fn nodes(&mut self, opening: Option<Span>) -> Vec<Node> {
        if self.depth > self.reader.limits.nesting {
            let (problem, span) = self.reader.too_deep(opening.unwrap_or_default());
            self.note(problem, span);
            (self.items, self.has_given_up) = (Vec::new().into_iter().peekable(), true);
        }
        let mut nodes = Vec::new();
        self.depth += 1;
        let is_closed = loop {
            match self.items.next() {
                None => break false,
                Some((_, Item::Close)) if opening.is_some() => break true,
                Some((span, item)) => self.add(span, item, &mut nodes),
            }
        };
        self.depth -= 1;
        if let Some(opening) = opening.filter(|_| !is_closed) {
            self.note(problems::never_closed("{", "}"), opening);
        }
        nodes
    }

    fn add(&mut self, span: Span, item: Item, nodes: &mut Vec<Node>) {
        let kind = match item {
            Item::Whole(kind) => kind,
            Item::Message(message) => NodeKind::Plain(narration(message.for_window(self.reader))),
            Item::If(condition) => NodeKind::If(self.branches(span, condition)),
            Item::While(condition) => {
                let body = self.block(span);
                let otherwise = self.take(|item| matches!(item, Item::Else));
                let otherwise = otherwise.map(|(span, _)| self.block(span)).unwrap_or_default();
                NodeKind::While { condition, body, otherwise }
            }
            Item::Def(name) => {
                let function = Function { name, parameters: Vec::new(), gives_value: false };
                NodeKind::Function(function, self.block(span))
            }
            Item::Select(question) => {
                let lines = question.into_iter().flat_map(|line| line.for_window(self.reader));
                nodes.push(Node::plain(span, narration(lines.collect())));
                NodeKind::Ask(self.options(span))
            }
            Item::Unreadable => return self.skip_blocks(),
            Item::Open | Item::Close | Item::Guard(_) | Item::Elif(_) | Item::Else => {
                self.note(problems::never_opened(self.reader.source.slice(span)), span);
                match item {
                    Item::Open => drop(self.nodes(Some(span))),
                    _ => self.skip_blocks(),
                }
                return;
            }
        };
        nodes.push(Node { span, kind });
    }

    /// Passes over what a head that has been reported would have governed.
    fn skip_blocks(&mut self) {
        while let Some((span, item)) =
            self.take(|item| matches!(item, Item::Open | Item::Elif(_) | Item::Else))
        {
            if matches!(item, Item::Open) {
                self.take(|item| matches!(item, Item::Guard(_)));
                self.nodes(Some(span));
            }
        }
    }

    fn block(&mut self, head: Span) -> Vec<Node> {
        let opening = self.take_open();
        if opening.is_none() {
            self.note(problems::missing_block(self.reader.source.slice(head)), head);
        }
        opening.map(|opening| self.nodes(Some(opening))).unwrap_or_default()
    }

    fn branches(&mut self, span: Span, condition: Expr) -> Vec<Arm> {
        let (mut arms, mut next) = (Vec::new(), Some((span, Some(condition))));
        while let Some((span, condition)) = next.take() {
            let body = self.block(span);
            if condition.is_some() {
                next = self.take(|item| matches!(item, Item::Elif(_) | Item::Else)).map(|next| {
                    match next {
                        (span, Item::Elif(condition)) => (span, Some(condition)),
                        (span, _) => (span, None),
                    }
                });
            }
            arms.push(Arm { span, condition, text: Vec::new(), body });
        }
        arms
    }

    fn options(&mut self, select: Span) -> Vec<Arm> {
        let mut arms = Vec::new();
        while let Some(opening) = self.take_open() {
            let (mut span, mut condition, mut text) = (opening, None, Vec::new());
            if let Some((at, Item::Guard(guard))) = self.take(|item| matches!(item, Item::Guard(_)))
            {
                (span, condition) = (at, Some(guard));
            }
            match self.take(|item| matches!(item, Item::Message(_) | Item::Unreadable)) {
                Some((at, Item::Message(message))) => {
                    span = if condition.is_some() { span } else { at };
                    text = message.for_option();
                }
                Some(_) => {}
                None => self.note(problems::bad_option(OPTION), opening),
            }
            arms.push(Arm { span, condition, text, body: self.nodes(Some(opening)) });
        }
        if arms.is_empty() {
            self.note(problems::bad_option(OPTION), select);
        }
        arms
    }
}
