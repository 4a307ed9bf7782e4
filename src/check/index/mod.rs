//! Every name in a ghost: where it is written, and what it means there.
//! The checks and the language server both read this.

mod build;
mod pools;
mod resolve;
mod rune_code;
mod unread;

use std::collections::{BTreeMap, BTreeSet, HashSet};

pub(crate) use build::span_within;
pub(crate) use pools::{Pool, PoolId, Pools};
pub(crate) use resolve::mouse_variables;
pub(crate) use unread::names_in;

use super::walk::Site;
pub(crate) use super::walk::Usage;
use crate::dictionary::{LabelId, Scope};
use crate::name::Name;
use crate::source::Span;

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
    /// Where the name stands in the definition of a word of that name, the word's scope.
    pub defining_scope: Option<Scope>,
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
}

type Definitions = BTreeMap<Name, BTreeSet<Scope>>;

#[derive(Default)]
pub(crate) struct Index {
    /// In the order of the files and of their text.
    pub mentions: Vec<Mention>,
    pub pools: Pools,
    pub words: Definitions,
    pub functions: Definitions,
    pub constants: Definitions,
    /// The variables that something assigns.
    pub locals: BTreeSet<Name>,
    pub globals: BTreeSet<Name>,
    pub unknowns: Unknowns,
    /// Names inside strings and tags, any of which may end up as a target or an event.
    pub quoted: HashSet<String>,
    /// Names on the lines that an error has kept out of the trees.
    pub unread: HashSet<String>,
    /// Whether pasta.toml declares a SAORI or an MCP server, whose calls set variables.
    has_peers: bool,
    /// The words again, split so that a prefix never scans those of other labels.
    label_words: BTreeSet<(LabelId, Name)>,
    shared_words: Definitions,
    /// The name and the parent of each label, by ID.
    labels: Vec<(Name, Option<LabelId>)>,
}

/// What only running the ghost can tell.
#[derive(Default)]
pub(crate) struct Unknowns {
    /// Rune code sets variables of these kinds under names that it computes.
    pub set_by_name: HashSet<Kind>,
    /// The variables that get anything but a literal.
    pub computed: HashSet<(Kind, Name)>,
    /// Whether any target comes from a value or from Rune.
    pub has_indirect_targets: bool,
    /// Where a target could be any text at all: in these global labels, or anywhere for `None`.
    pub open_targets: HashSet<Option<LabelId>>,
}
