//! Every name in a ghost: where it is written, and what it means there.
//! The checks and the language server both read this.

mod build;
mod pools;
mod resolve;
mod satori;
mod unread;
mod variables;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::rc::Rc;

pub(crate) use build::span_within;
pub(crate) use pools::{Pool, PoolId, Pools};
pub(crate) use satori::SatoriNames;
pub(crate) use variables::{is_reference_variable, mouse_variables};

use super::walk::Site;
pub(crate) use super::walk::Usage;
use crate::Value;
use crate::diagnostic::Problem;
use crate::dictionary::{LabelId, Scope, WordValue};
use crate::name::{self, Name};
use crate::runtime::Runtime;
use crate::source::{FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Label,
    Word,
    Function,
    /// A Rune `const`.
    Constant,
    /// A variable that lasts for one talk.
    Local,
    Global,
    /// A variable that the engine or an event provides.
    System,
    /// A function or a target that the engine provides.
    Builtin,
    Speaker,
    Attribute,
    Command,
}

/// One thing with a name. All definitions of a name in one scope are one symbol.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol {
    pub kind: Kind,
    pub scope: Scope,
    pub name: Name,
}

/// A name as it stands in a file.
#[derive(Clone, Debug)]
pub(crate) struct Mention {
    pub site: Site,
    pub name: Name,
    /// Without the marker. Empty where a label repeats the name before it.
    pub span: Span,
    pub role: Role,
    /// For a `＠名前` that gives a target, whether arguments follow.
    pub has_arguments: bool,
}

impl Mention {
    pub(crate) fn is_speaker(&self) -> bool {
        matches!(self.role, Role::Uses(Kind::Speaker, _) | Role::Defines(Kind::Speaker, _))
    }

    pub(super) fn mark(&self, problem: Problem) -> Problem {
        problem.at(self.site.file, self.span)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Role {
    /// For a variable, an assignment.
    Defines(Kind, Scope),
    Uses(Kind, Usage),
    /// `＠名前`, which may be a word, a variable or a function.
    Reference(Usage),
    Target {
        pool: PoolId,
        global_only: bool,
        usage: Usage,
    },
    /// The event that a tag such as `\q` or `\![raise]` sends back to the ghost.
    Event,
    /// A name in one of Satori's files, which has no scopes and no prefixes.
    InSatori(Kind),
}

type Definitions = BTreeMap<Name, BTreeSet<Scope>>;

/// A variable gets a value.
pub(crate) struct Assignment {
    pub kind: Kind,
    pub name: Name,
    /// The global label that does it. None in a .rune file.
    pub label: Option<LabelId>,
    /// The value, if it is written out.
    pub literal: Option<Value>,
}

pub(crate) struct Index {
    runtime: Rc<Runtime>,
    /// In the order of the files and of their text.
    pub mentions: Vec<Mention>,
    pub pools: Pools,
    pub words: Definitions,
    pub functions: Definitions,
    pub constants: Definitions,
    /// The variables that something assigns.
    pub locals: BTreeSet<Name>,
    pub globals: BTreeSet<Name>,
    pub assignments: Vec<Assignment>,
    /// The global variables that have a first value.
    initialized: HashSet<Name>,
    talks: variables::Talks,
    /// The speakers that have words or code of their own.
    actors: BTreeSet<Name>,
    pub unknowns: Unknowns,
    /// Names inside strings and tags, any of which may end up as a target or an event.
    pub quoted: HashSet<String>,
    /// Names on the lines that an error has kept out of the trees.
    pub unread: HashSet<String>,
    pub satori: SatoriNames,
}

/// What only running the ghost can tell.
#[derive(Default)]
pub(crate) struct Unknowns {
    /// Rune code sets variables of these kinds under names that it computes.
    pub set_by_name: HashSet<Kind>,
    /// Whether any target comes from a value or from Rune.
    pub has_indirect_targets: bool,
    /// Whether any word's name does.
    pub has_indirect_words: bool,
    /// Where a target could be any text at all: in these global labels, or anywhere for `None`.
    pub open_targets: HashSet<Option<LabelId>>,
    /// Whether Satori's files could run any global label at all.
    pub has_open_satori_target: bool,
}

impl Index {
    pub(crate) fn table(&self, kind: Kind) -> &Definitions {
        match kind {
            Kind::Word => &self.words,
            Kind::Constant => &self.constants,
            _ => &self.functions,
        }
    }

    /// The mentions of one file, from this offset on.
    pub(crate) fn mentions_from(&self, file: FileId, offset: u32) -> &[Mention] {
        let all = &self.mentions;
        let rest = &all[all.partition_point(|it| (it.site.file, it.span.start) < (file, offset))..];
        &rest[..rest.partition_point(|it| it.site.file == file)]
    }

    /// The names that a value may hold: those in strings, tags and fixed words.
    pub(crate) fn names_in_values(&self) -> HashSet<String> {
        let mut names = self.quoted.clone();
        for value in self.runtime.dictionary.tables.words.iter().flat_map(|word| &word.values) {
            if let WordValue::Fixed(text) = value {
                names.extend(unread::names_in(&name::key(text)).map(str::to_owned));
            }
        }
        names
    }
}
