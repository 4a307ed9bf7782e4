//! Where a call, a jump or a choice leads.

use crate::dictionary::{Dictionary, LabelId};

/// Targets that exist without a label.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum BuiltinTarget {
    Pause,
    Quit,
}

const BUILTIN_TARGETS: &[(&[&str], BuiltinTarget)] = &[
    (&["チェイントーク", "yield"], BuiltinTarget::Pause),
    (&["ゴースト終了", "quit"], BuiltinTarget::Quit),
];

impl BuiltinTarget {
    pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
        BUILTIN_TARGETS.iter().flat_map(|(names, _)| *names).copied()
    }

    pub(crate) fn named(key: &str) -> Option<Self> {
        BUILTIN_TARGETS.iter().find(|(names, _)| names.contains(&key)).map(|(_, target)| *target)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Destination {
    /// The [`Dictionary::candidates`] among the local labels of this one, or among the global ones.
    Labels(Option<LabelId>),
    Builtin(BuiltinTarget),
}

/// `caller` is none for a target that means global labels only.
pub(crate) fn destination(
    dictionary: &Dictionary,
    caller: Option<LabelId>,
    target: &str,
) -> Destination {
    let scope = dictionary.local_scope(caller, target);
    let builtin =
        BuiltinTarget::named(target).filter(|_| dictionary.labels_named(scope, target).is_empty());
    builtin.map_or(Destination::Labels(scope), Destination::Builtin)
}
