//! Labels that nothing leads to.

use std::collections::{HashMap, HashSet};

use super::index::{PoolId, Role};
use super::{Checker, events, walk};
use crate::baseware::RANDOM_TALK;
use crate::diagnostic::{Problems, checking as problems};
use crate::dictionary::{LabelEntry, LabelId};
use crate::syntax::is_init_label;

pub(super) fn labels(checker: &Checker<'_>, reports: &mut Problems) {
    let (dictionary, index) = (&checker.runtime.dictionary, checker.index);
    let prefixes = if index.unknowns.has_indirect_targets {
        index.names_in_values()
    } else {
        Default::default()
    };
    let open = &index.unknowns.open_targets;
    let is_entrance = |label: &LabelEntry| {
        let name = label.name.key();
        let mut starts = name.char_indices().map(|(at, c)| &name[..at + c.len_utf8()]).take(64);
        let is_entry = match label.parent {
            None => {
                is_init_label(&label.name)
                    || checker.runtime.events().is_event(name)
                    || checker.runtime.glossary.contains(&label.name)
            }
            Some(parent) => dictionary[parent].runs_a_local(),
        };
        is_entry
            || index.quoted.contains(name)
            || starts.any(|start| prefixes.contains(start) || index.unread.contains(start))
    };
    // With no random talk, `pasta run` starts at the first label.
    let labels = &dictionary.tables.labels;
    let first = labels.iter().find(|label| label.parent.is_none() && !is_init_label(&label.name));
    let first = first.filter(|_| !checker.runtime.events().takes(RANDOM_TALK));
    let may_be_used = |label: &LabelEntry| match label.parent {
        Some(_) => open.contains(&None) || open.contains(&label.parent),
        None => {
            !open.is_empty()
                || index.unknowns.has_open_satori_target
                || events::is_custom(label.name.key())
                || first.is_some_and(|first| first.name == label.name)
        }
    };

    // Only the head of an unused chain is reported, or the first label of an unused ring.
    let mut paths = Paths::of(checker);
    let called = paths.called();
    for (id, ..) in walk::labels(checker.loaded) {
        if !called.contains(&id) || is_entrance(&dictionary[id]) || may_be_used(&dictionary[id]) {
            paths.follow_from(Some(id));
        }
    }
    paths.follow_from(None);

    let mut reported = HashSet::new();
    for (id, file, label) in walk::labels(checker.loaded) {
        let (entry, name) = (&dictionary[id], &label.name.name);
        let is_used = called.contains(&id) && !paths.heads_an_unreached_ring(id);
        if is_used || is_entrance(entry) || !reported.insert((entry.parent, name)) {
            continue;
        }
        let may_be_event =
            entry.parent.is_none() && name.key().starts_with(['O', 'o', '0', '時', 'つ', 'さ']);
        let event = may_be_event.then(|| checker.suggestion(|| events::meant_by(name.key())));
        let problem = match event.flatten() {
            Some(event) => problems::misspelt_event(name).suggest(Some(&event)),
            None if may_be_used(entry) => continue,
            None => problems::unused_label(name),
        };
        reports.push(problem.at(file, label.name.span));
    }
}

/// Where written targets lead.
struct Paths<'a> {
    checker: &'a Checker<'a>,
    /// What each label draws from, until that has been followed. `None` is outside any label.
    targets: HashMap<Option<LabelId>, Vec<PoolId>>,
    followed: HashSet<PoolId>,
    reached: HashSet<LabelId>,
}

impl<'a> Paths<'a> {
    fn of(checker: &'a Checker<'a>) -> Self {
        let mut targets = HashMap::<_, Vec<_>>::new();
        for mention in &checker.index.mentions {
            if let Role::Target { pool, .. } = mention.role {
                targets.entry(mention.site.label).or_default().push(pool);
            }
        }
        Self { checker, targets, followed: HashSet::new(), reached: HashSet::new() }
    }

    /// With the parents of local labels that are drawn from outside.
    fn members(checker: &'a Checker<'a>, pool: PoolId) -> impl Iterator<Item = LabelId> {
        let pool = &checker.index.pools[pool];
        let parent =
            |id: LabelId| checker.runtime.dictionary[id].parent.filter(|_| pool.scope.is_none());
        pool.labels.iter().flat_map(move |id| [Some(*id), parent(*id)]).flatten()
    }

    /// Those that some other label draws.
    fn called(&self) -> HashSet<LabelId> {
        let mut sole_callers = HashMap::new();
        for (caller, pools) in &self.targets {
            for pool in pools {
                let sole = sole_callers.entry(*pool).or_insert(*caller);
                *sole = sole.filter(|label| Some(*label) == *caller);
            }
        }
        let others = |(pool, sole_caller)| {
            Self::members(self.checker, pool).filter(move |id| Some(*id) != sole_caller)
        };
        sole_callers.into_iter().flat_map(others).collect()
    }

    /// The rest of the ring then counts as reached.
    fn heads_an_unreached_ring(&mut self, label: LabelId) -> bool {
        !self.reached.contains(&label) && {
            self.follow_from(Some(label));
            self.reached.contains(&label)
        }
    }

    fn follow_from(&mut self, start: Option<LabelId>) {
        let mut pending = self.targets.remove(&start).unwrap_or_default();
        while let Some(pool) = pending.pop() {
            if self.followed.insert(pool) {
                for label in Self::members(self.checker, pool) {
                    self.reached.insert(label);
                    pending.extend(self.targets.remove(&Some(label)).unwrap_or_default());
                }
            }
        }
    }
}
