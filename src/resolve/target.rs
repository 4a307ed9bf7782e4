//! Where a call, a jump or a choice leads.

use crate::dictionary::{Dictionary, LabelId};

/// Targets that exist without a label.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum BuiltinTarget {
    Pause,
    Quit,
    /// What ekicyou/pasta needs a call for happens here by itself.
    Nothing,
    PauseAutoTalk,
    ResumeAutoTalk,
}

const BUILTIN_TARGETS: &[(&[&str], BuiltinTarget)] = &[
    (&["チェイントーク", "yield"], BuiltinTarget::Pause),
    (&["ゴースト終了", "quit"], BuiltinTarget::Quit),
    (&["transfer_req_to_var", "transfer_date_to_var"], BuiltinTarget::Nothing),
    (&["自動トーク停止", "pause_auto_talk"], BuiltinTarget::PauseAutoTalk),
    (&["自動トーク再開", "resume_auto_talk"], BuiltinTarget::ResumeAutoTalk),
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
    /// Likewise, those of exactly the name.
    Namesakes(Option<LabelId>),
    Builtin(BuiltinTarget),
}

/// A target as generated code spells it: the name, after `>` if it is exact and `*` if it is global.
pub(crate) fn split_marks(target: &str, caller: Option<LabelId>) -> (&str, Option<LabelId>, bool) {
    let exact = target.strip_prefix('>');
    let target = exact.unwrap_or(target);
    let global = target.strip_prefix('*');
    (global.unwrap_or(target), caller.filter(|_| global.is_none()), exact.is_some())
}

/// `caller` is none for a target that means global labels only.
pub(crate) fn destination(
    dictionary: &Dictionary,
    target: &str,
    caller: Option<LabelId>,
    is_exact: bool,
) -> Destination {
    let has_namesake = |scope| !dictionary.labels_named(scope, target).is_empty();
    let scope = dictionary
        .local_scope(caller, target)
        .filter(|scope| !is_exact || has_namesake(Some(*scope)));
    let is_hidden = |builtin| match builtin {
        // Scripts that are older than these may reach their own labels by the same prefix.
        BuiltinTarget::PauseAutoTalk | BuiltinTarget::ResumeAutoTalk | BuiltinTarget::Nothing
            if !is_exact =>
        {
            !dictionary.candidates(scope, target).is_empty()
        }
        _ => has_namesake(scope),
    };
    match BuiltinTarget::named(target).filter(|builtin| !is_hidden(*builtin)) {
        Some(builtin) => Destination::Builtin(builtin),
        None if is_exact => Destination::Namesakes(scope),
        None => Destination::Labels(scope),
    }
}
