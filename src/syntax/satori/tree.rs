//! The tree of a Satori dictionary. replace.txt has rewritten its text, so only lines have spans.

use std::sync::Arc;

use crate::diagnostic::Problems;
use crate::identity::Identity;
use crate::satori::Form;
use crate::source::{FileId, Span};

/// One file.
#[derive(Debug)]
pub(crate) struct Script {
    pub file: FileId,
    pub blocks: Vec<Block>,
    pub reports: Problems,
}

/// A `＊` talk or a `＠` group of words.
#[derive(Debug)]
pub(crate) struct Block {
    pub is_words: bool,
    pub name: Box<str>,
    pub heading: Span,
    pub condition: Option<Text>,
    /// In a group of words, each is a [`LineKind::Speech`].
    pub lines: Arc<[Line]>,
    pub identity: Identity,
}

#[derive(Debug)]
pub(crate) struct Line {
    /// With the lines that a bracket or a `φ` joins to it.
    pub span: Span,
    pub kind: LineKind,
}

#[derive(Debug)]
pub(crate) enum LineKind {
    Speech(Text),
    /// Speech after `→`, which may open with the name of another ghost.
    Address(Text),
    /// The name, the address or the banner of a site.
    SiteField(Text),
    /// The label, and then perhaps the ID and its arguments.
    Choice(Box<[Text]>),
    Jump(Box<Jump>),
    Assignment(Box<Assignment>),
    /// A `＄` line with neither a tab nor `＝`.
    BadAssignment,
}

#[derive(Debug)]
pub(crate) struct Jump {
    pub search: Search,
    pub target: Text,
    pub condition: Option<Text>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Search {
    /// `＞`
    Name,
    /// `≫`
    Keyword,
    /// `≧`
    Tag,
}

#[derive(Debug)]
pub(crate) struct Assignment {
    pub name: Text,
    pub value: Text,
    /// It has `＝` rather than a tab.
    pub is_calculated: bool,
}

pub(crate) type Text = Arc<[Part]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    /// With [`crate::satori::marks`] for what was escaped.
    Plain(Box<str>),
    Bracket(Text),
    Form(Form, Arc<[Text]>),
    /// The inside of a bracket that is a form only if the dictionary adds a separator of its own.
    Undecided(Box<str>),
}

/// The text, if it has no bracket.
pub(crate) fn literal(text: &[Part]) -> Option<&str> {
    match text {
        [] => Some(""),
        [Part::Plain(text)] => Some(text),
        _ => None,
    }
}

impl Part {
    /// Visits this part and all those inside it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Bracket(inside) => inside.iter().for_each(|part| part.walk(visit)),
            Self::Form(_, arguments) => {
                arguments.iter().flat_map(|it| &**it).for_each(|part| part.walk(visit));
            }
            Self::Plain(_) | Self::Undecided(_) => {}
        }
    }
}

impl LineKind {
    pub(crate) fn texts(&self) -> Vec<&Text> {
        match self {
            Self::Speech(text) | Self::Address(text) | Self::SiteField(text) => vec![text],
            Self::Choice(fields) => fields.iter().collect(),
            Self::Jump(jump) => [&jump.target].into_iter().chain(&jump.condition).collect(),
            Self::Assignment(it) => vec![&it.name, &it.value],
            Self::BadAssignment => Vec::new(),
        }
    }
}
