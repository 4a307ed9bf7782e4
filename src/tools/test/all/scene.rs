//! All that a label starts with, and how far that can be believed.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::dictionary::LabelId;
use crate::identity::Identity;
use crate::runtime::{OpenQuestion, Variables};
use crate::source::Location;
use crate::{Arguments, LocalTime, Value};

pub(super) type Locals = BTreeMap<String, Value>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Confidence {
    /// It can happen to a user.
    Real,
    /// Some values are invented, so a failure is a warning.
    Guessed,
    /// The label needs what only a caller could give. Only failures that no caller could prevent count.
    Blind,
    /// No way into the label was found. As `Blind`, and its lines do not count as reached.
    Forced,
}

#[derive(Clone)]
pub(super) struct Scene {
    pub arguments: Arguments,
    pub locals: Locals,
    pub globals: Variables,
    pub visits: BTreeMap<String, u64>,
    pub now: LocalTime,
    pub seed: u64,
    pub confidence: Confidence,
    /// Whether the talk can come right after the boot, before any other has set a variable.
    pub is_unprompted: bool,
    /// Whether the arguments come from outside the ghost, and so may be anything.
    pub has_free_arguments: bool,
    /// The local variables of which the same is true.
    pub free_locals: Rc<[String]>,
    /// Texts that stand in for whatever a host would send.
    pub placeholders: Rc<[String]>,
    /// What was varied, such as `$hour = 12`.
    pub variations: Vec<String>,
}

/// One talk to play.
pub(super) struct Play {
    pub label: LabelId,
    pub scene: Rc<Scene>,
    /// The question that it starts at, if not at the top of the label, and its answer.
    pub answer: Option<(Rc<Question>, usize)>,
}

/// How everything stood when a talk asked.
pub(super) struct Question {
    pub talk: OpenQuestion,
    pub at: Option<Location>,
    pub globals: Variables,
    pub visits: BTreeMap<String, u64>,
    pub random: [Identity; 2],
}
