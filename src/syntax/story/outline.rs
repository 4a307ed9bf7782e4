//! One file of a story as it is written, with its labels still in place.

use crate::diagnostic::{Problem, Problems};
use crate::name::Name;
use crate::source::{FileId, Span};
use crate::syntax::{Expr, Named, Part, StatementKind};

#[derive(Default)]
pub(crate) struct Outline {
    pub nodes: Vec<Node>,
    /// In order of first speech.
    pub speakers: Vec<Name>,
    pub calls: Vec<CallSite>,
    /// KNF's variables and parameters.
    pub assigned: Vec<Name>,
    pub read: Vec<Named>,
    pub mistakes: Problems,
    /// What plays, but is probably not what was meant.
    pub doubts: Problems,
}

pub(crate) type Mistake = (Problem, Span);

pub(crate) struct CallSite {
    pub function: Named,
    pub argument_count: usize,
    pub needs_value: bool,
}

pub(crate) struct Node {
    /// For a block, its opening line.
    pub span: Span,
    pub kind: NodeKind,
}

pub(crate) enum NodeKind {
    /// Any statement without a block.
    Plain(StatementKind),
    Label(Named),
    If(Vec<Arm>),
    Ask(Vec<Arm>),
    While {
        condition: Expr,
        body: Vec<Node>,
        otherwise: Vec<Node>,
    },
    Function(Function, Vec<Node>),
    /// A file by the name that was written; then, once it has been read, what it holds.
    Include(String),
    Included(FileId, Vec<Node>),
}

/// A branch of an `if`, or an answer to a question.
pub(crate) struct Arm {
    pub span: Span,
    pub condition: Option<Expr>,
    pub text: Vec<Part>,
    pub body: Vec<Node>,
}

pub(crate) struct Function {
    pub name: Named,
    pub parameters: Vec<Name>,
    pub gives_value: bool,
}

impl Node {
    pub(crate) fn plain(span: Span, kind: StatementKind) -> Self {
        Self { span, kind: NodeKind::Plain(kind) }
    }

    pub(super) fn blocks_mut(&mut self) -> Vec<&mut Vec<Self>> {
        match &mut self.kind {
            NodeKind::If(arms) | NodeKind::Ask(arms) => {
                arms.iter_mut().map(|arm| &mut arm.body).collect()
            }
            NodeKind::While { body, otherwise, .. } => vec![body, otherwise],
            NodeKind::Function(_, body) | NodeKind::Included(_, body) => vec![body],
            NodeKind::Plain(_) | NodeKind::Label(_) | NodeKind::Include(_) => Vec::new(),
        }
    }

    /// Whether it cannot be one statement of the tree.
    pub(super) fn needs_cut(&self) -> bool {
        let any = |nodes: &[Self]| nodes.iter().any(Self::needs_cut);
        match &self.kind {
            NodeKind::Label(_) | NodeKind::Included(..) => true,
            NodeKind::If(arms) | NodeKind::Ask(arms) => arms.iter().any(|arm| any(&arm.body)),
            NodeKind::While { body, otherwise, .. } => {
                any(body) || any(otherwise) || otherwise.iter().any(Self::leaves_loop)
            }
            NodeKind::Plain(_) | NodeKind::Function(..) | NodeKind::Include(_) => false,
        }
    }

    /// Whether it has a `break` or `continue` that is meant for a loop around it.
    fn leaves_loop(&self) -> bool {
        let any = |nodes: &[Self]| nodes.iter().any(Self::leaves_loop);
        match &self.kind {
            NodeKind::Plain(kind) => matches!(kind, StatementKind::Break | StatementKind::Continue),
            NodeKind::If(arms) | NodeKind::Ask(arms) => arms.iter().any(|arm| any(&arm.body)),
            NodeKind::While { otherwise, .. } => any(otherwise),
            _ => false,
        }
    }

    /// Whether it defines a label or a function itself, rather than through an included file.
    pub(super) fn defines(&mut self) -> bool {
        match self.kind {
            NodeKind::Label(_) | NodeKind::Function(..) => true,
            NodeKind::Included(..) => false,
            _ => self.blocks_mut().into_iter().flatten().any(Self::defines),
        }
    }
}
