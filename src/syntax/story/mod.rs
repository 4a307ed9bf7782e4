//! The KNF and ADV front ends. Each makes an outline of a file, which is then lowered to the tree.
//!
//! A story's labels fall through and may stand inside blocks, which the tree's cannot. So the
//! lowering cuts each script into labels that end in a jump, and gives each a [`Role`].

mod adv;
mod knf;
mod link;
mod lower;
mod outline;
mod paths;
mod points;
mod reader;
mod references;
mod spelling;

use serde::{Deserialize, Serialize};

pub(crate) use link::{Shelf, link};
use outline::{Node, NodeKind, Outline};
pub(crate) use paths::{file_names, same_file};
pub(crate) use points::{HOLE, Point, PointKind, Way, mark_twins};
use reader::Reader;

use super::{Rules, Statement};
use crate::identity::Identity;
use crate::limits::Limits;
use crate::name::Name;
use crate::source::{FileId, Location, SourceFile};

/// KNF's variables that only the engine sets.
pub(crate) const RESERVED_VARIABLES: [&str; 4] = ["_chapter", "_scene", "_play_count", "_elapsed"];

pub(crate) const LAST_ADV_VARIABLE: u16 = 999;

/// `$007` is the global variable `7`.
pub(crate) fn adv_variable(written: &str) -> Option<String> {
    let index = written.trim_start_matches('$').parse::<u16>().ok()?;
    (index <= LAST_ADV_VARIABLE).then(|| index.to_string())
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Dialect {
    Knf,
    Adv,
}

impl Dialect {
    pub(crate) fn of_file(name: &str) -> Option<Self> {
        let (_, extension) = name.rsplit_once('.')?;
        [Self::Knf, Self::Adv].into_iter().find(|it| extension.eq_ignore_ascii_case(it.extension()))
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Knf => "knf",
            Self::Adv => "adv",
        }
    }

    pub(crate) fn rules(self) -> &'static Rules {
        match self {
            Self::Knf => &Rules::KNF,
            Self::Adv => &Rules::ADV,
        }
    }

    fn outline(self, file: FileId, source: &SourceFile, limits: &Limits) -> Outline {
        let mut reader = Reader::new(file, source, limits);
        let nodes = match self {
            Self::Knf => knf::read(&mut reader),
            Self::Adv => adv::read(&mut reader),
        };
        Outline { nodes, ..reader.outline }
    }

    /// Nothing unless the source is one sound statement, with no block and no call of a function.
    pub(crate) fn lone_statement(self, source: &SourceFile, limits: &Limits) -> Option<Statement> {
        let Outline { nodes, calls, mistakes, .. } = self.outline(FileId(0), source, limits);
        let [Node { span, kind: NodeKind::Plain(kind) }] = <[_; 1]>::try_from(nodes).ok()? else {
            return None;
        };
        (calls.is_empty() && mistakes.is_empty()).then_some(Statement { span, kind })
    }
}

/// What makes a set of labels a story. The first label is where it starts.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Story {
    pub dialect: Dialect,
    /// Of the text of its scripts, in any order. The first release's programs have none.
    pub digest: Option<Identity>,
    /// One for each label, in their order.
    pub roles: Vec<Role>,
    pub mistakes: Vec<FirstMistake>,
    /// Of each label, in their order. The first release's programs have none.
    #[serde(default)]
    pub points: Vec<Vec<Point>>,
}

/// Why a script cannot be played.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct FirstMistake {
    pub script: Name,
    pub at: Location,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Role {
    pub kind: RoleKind,
    /// The file that is loaded to play it. Its labels and functions are the ones in reach.
    pub script: Name,
    /// The function that it is, or is part of.
    pub function: Option<Name>,
    /// The author's label that it is, or stands under.
    pub heading: Option<Name>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum RoleKind {
    /// The top of a script.
    Start,
    Label,
    Function {
        parameters: Vec<Name>,
    },
    /// What is left after a cut. The author has no name for it.
    Rest,
}

impl Role {
    pub(crate) fn is_function(&self) -> bool {
        matches!(self.kind, RoleKind::Function { .. })
    }

    /// What the author calls the place.
    pub(crate) fn title(&self) -> &Name {
        self.function.as_ref().or(self.heading.as_ref()).unwrap_or(&self.script)
    }

    /// The same for all that stands under one label, or at the top of one function or script.
    pub(crate) fn section(&self) -> Identity {
        let names = [&self.function, &self.heading].map(|it| it.as_ref().map_or("", Name::key));
        names.into_iter().fold(Identity::of(self.script.key()), Identity::and)
    }

    /// Whether playing can begin here.
    pub(crate) fn is_entrance(&self) -> bool {
        self.function.is_none() && self.kind != RoleKind::Rest
    }

    /// The script's name without its folder and extension.
    pub(crate) fn scene(&self) -> &str {
        let file = self.script.written().rsplit('/').next().unwrap_or_default();
        file.rsplit_once('.').map_or(file, |(stem, _)| stem)
    }
}
