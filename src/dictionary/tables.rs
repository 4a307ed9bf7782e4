//! The label, word and speaker tables. A transpiled program holds exactly these.

use serde::{Deserialize, Serialize};

use super::SatoriTables;
use crate::identity::Identity;
use crate::name::Name;
use crate::source::Location;
use crate::syntax::story::Story;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct LabelId(pub u32);

/// One generated Rune function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct CodeId(pub u32);

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Tables {
    pub labels: Vec<LabelEntry>,
    /// Sorted by scope and name.
    pub words: Vec<WordEntry>,
    pub speakers: Vec<Speaker>,
    /// Present if the labels are those of a story rather than of a ghost.
    #[serde(default)]
    pub story: Option<Story>,
    /// Present if some of the labels and words are those of Satori dictionaries.
    #[serde(default)]
    pub satori: Option<SatoriTables>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct LabelEntry {
    pub name: Name,
    /// The global label of a local one.
    pub parent: Option<LabelId>,
    pub at: Location,
    /// None if the label has no statements.
    pub code: Option<CodeId>,
    /// Its statements only place speakers.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub only_spots: bool,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub attributes: Box<[Attribute]>,
    pub condition: Option<CodeAt>,
    pub weight: u32,
    pub priority: i32,
    pub identity: Identity,
}

/// Code, and the line that its failures are reported on.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct CodeAt {
    pub code: CodeId,
    pub at: Location,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Attribute {
    pub name: Name,
    pub values: Vec<WordValue>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct WordEntry {
    #[serde(default)]
    pub scope: Scope,
    pub name: Name,
    pub values: Vec<WordValue>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum WordValue {
    /// SakuraScript with nothing to expand.
    Fixed(Box<str>),
    Computed {
        run: CodeAt,
        identity: Identity,
        /// It is dealt only while this holds.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        when: Option<CodeAt>,
    },
}

/// Where a word or a function is visible.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Scope {
    #[default]
    Global,
    /// A global label and its local ones, or one local label.
    Label(LabelId),
    Speaker(Name),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Speaker {
    pub name: Name,
    pub spot: u32,
}

impl Scope {
    pub(crate) fn label(&self) -> Option<LabelId> {
        if let Self::Label(label) = self { Some(*label) } else { None }
    }

    /// Whether a name that this scope leaves open may be looked up in the other.
    pub(crate) fn defers_to(&self, other: &Self) -> bool {
        // A global label is numbered before its local ones, and a tag may change the speaker.
        other < self || matches!(self, Self::Speaker(_)) && other != self
    }
}

impl LabelEntry {
    /// A weight that is an expression is kept as an attribute.
    pub(crate) fn computed_weight(&self) -> Option<&WordValue> {
        self.attributes.iter().rfind(|it| crate::syntax::is_weight(&it.name))?.values.first()
    }

    /// Whether, having nothing of its own to do, it runs one of its local labels.
    pub(crate) fn runs_a_local(&self) -> bool {
        self.code.is_none() || self.only_spots
    }
}

impl WordValue {
    pub(crate) fn identity(&self) -> Identity {
        match self {
            Self::Fixed(markup) => Identity::of(markup),
            Self::Computed { identity, .. } => *identity,
        }
    }
}

impl Tables {
    /// Whether every reference inside the tables leads somewhere, as a hand-edited one may not.
    pub(crate) fn is_consistent(&self) -> bool {
        let is_global = |id: LabelId| {
            self.labels.get(id.0 as usize).is_some_and(|label| label.parent.is_none())
        };
        self.labels.iter().all(|label| label.parent.is_none_or(is_global))
            && self.story.as_ref().is_none_or(|story| story.roles.len() == self.labels.len())
            && self.satori.as_ref().is_none_or(|it| it.words.iter().all(|it| it.values.start <= it.values.end))
            && self.words.is_sorted_by_key(|word| (&word.scope, &word.name))
            && self.words.iter().all(|word| {
                !matches!(word.scope, Scope::Label(id) if id.0 as usize >= self.labels.len())
            })
    }
}
