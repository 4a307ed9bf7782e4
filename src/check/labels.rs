//! Targets that lead nowhere or too far, and labels that nothing leads to.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::index::{Pool, Role, Usage, names_in};
use super::walk::{self, Node};
use super::{Checker, events};
use crate::diagnostic::{Report, checking as problems, running};
use crate::dictionary::{LabelEntry, LabelId, WordValue};
use crate::name;
use crate::runtime::BuiltinTarget;
use crate::syntax::{TargetName, is_init_label};

pub(super) fn unknown_targets(checker: &Checker<'_>, reports: &mut Vec<Report>) {
    let (dictionary, index) = (&checker.runtime.dictionary, checker.index);
    let locals = dictionary.tables.labels.iter().filter(|label| label.parent.is_some());
    let local_names: BTreeSet<_> = locals.map(|label| label.name.key()).collect();
    for mention in &index.mentions {
        let Role::Target { pool, global_only, usage } = mention.role else { continue };
        let (pool, name) = (&index.pools[pool], mention.name.key());
        // Rune code means the local labels of whoever calls it.
        let may_be_local = || {
            usage == Usage::Rune
                && !global_only
                && local_names.range(name..).next().is_some_and(|local| local.starts_with(name))
        };
        if pool.labels.is_empty()
            && pool.builtin.is_none()
            && !may_be_local()
            && !index.unread.contains(name)
        {
            let caller = mention.site.label.filter(|_| !global_only);
            let nearest = checker.suggestion(|| {
                dictionary
                    .nearest_label(caller, name)
                    .or_else(|| name::nearest(name, BuiltinTarget::NAMES))
            });
            let problem = running::unknown_label(&mention.name).suggest(nearest);
            reports.push(problem.at(mention.site.file, mention.span));
        }
    }
}

/// `＞挨拶` means `＊挨拶`, but draws `＊挨拶の続き` as well.
pub(super) fn caught_by_prefix(checker: &Checker<'_>, reports: &mut Vec<Report>) {
    let (dictionary, pools) = (&checker.runtime.dictionary, &checker.index.pools);
    let called: HashSet<_> = pools.all.iter().map(|pool| (pool.scope, pool.target.key())).collect();
    let caught = |pool: &Pool| {
        // With no label of its own name, a target can only be meant as a prefix.
        if dictionary.labels_named(pool.scope, pool.target.key()).is_empty() {
            return None;
        }
        pool.labels.iter().map(|id| &dictionary[*id]).find(|label| {
            let name = label.name.key();
            label.name != pool.target
                && label.weight > 0
                && (called.contains(&(pool.scope, name))
                    || pool.scope.is_none() && events::is_event(name))
        })
    };
    let caught: Vec<_> = pools.all.iter().map(caught).collect();
    walk::walk(checker.loaded, |site, node| {
        if let Node::Target(target) = node
            && target.filters.is_empty()
            && let TargetName::Written(named) = &target.name
            && let Some(label) = pools.of(dictionary, site, target).and_then(|pool| caught[pool.0])
        {
            let place =
                format!("{}:{}", checker.runtime.sources[label.at.file].name, label.at.line);
            let problem = problems::caught_by_prefix(&named.name, &label.name, place);
            reports.push(problem.at(site.file, named.span));
        }
    });
}

pub(super) fn unused(checker: &Checker<'_>, reports: &mut Vec<Report>) {
    let (dictionary, index) = (&checker.runtime.dictionary, checker.index);
    let called = called_labels(checker);
    let prefixes = indirect_prefixes(checker);
    let open = &index.unknowns.open_targets;
    let may_be_reached = |label: &LabelEntry| {
        let name = label.name.key();
        let mut starts = name.char_indices().map(|(at, c)| &name[..at + c.len_utf8()]).take(64);
        let is_entry = match label.parent {
            None => is_init_label(&label.name) || events::is_event(name),
            Some(parent) => dictionary[parent].runs_a_local(),
        };
        is_entry
            || index.quoted.contains(name)
            || starts.any(|start| prefixes.contains(start) || index.unread.contains(start))
    };
    // With no random talk, `pasta run` starts at the first label.
    let first = dictionary
        .tables
        .labels
        .iter()
        .find(|label| label.parent.is_none() && !is_init_label(&label.name));
    let first = first.filter(|_| dictionary.labels_named(None, "OnTalk").is_empty());

    let mut reported = HashSet::new();
    for (id, file, label) in walk::labels(checker.loaded) {
        let (entry, name) = (&dictionary[id], &label.name.name);
        let is_global = entry.parent.is_none();
        if called.contains(&id) || may_be_reached(entry) || !reported.insert((entry.parent, name)) {
            continue;
        }
        let may_be_event = is_global && name.key().starts_with(['O', 'o', '0']);
        let event = may_be_event.then(|| checker.suggestion(|| events::meant_by(name.key())));
        let is_open = open.contains(&None)
            || if is_global { !open.is_empty() } else { open.contains(&entry.parent) };
        // Other ghosts and plug-ins send events under names of their own.
        let is_own_event = is_global
            && name
                .key()
                .strip_prefix("On")
                .is_some_and(|rest| !rest.starts_with(char::is_lowercase));
        let is_first = is_global && first.is_some_and(|first| first.name == *name);
        let problem = match event.flatten() {
            Some(event) => problems::misspelt_event(name).suggest(Some(event)),
            None if is_open || is_own_event || is_first => continue,
            None => problems::unused_label(name),
        };
        reports.push(problem.at(file, label.name.span));
    }
}

/// Those that a written target in some other label can draw, with the parents of local ones.
fn called_labels(checker: &Checker<'_>) -> HashSet<LabelId> {
    let (dictionary, index) = (&checker.runtime.dictionary, checker.index);
    let mut sole_callers = HashMap::new();
    for mention in &index.mentions {
        if let Role::Target { pool, .. } = mention.role {
            let sole = sole_callers.entry(pool).or_insert(mention.site.label);
            *sole = sole.filter(|label| Some(*label) == mention.site.label);
        }
    }
    let mut called = HashSet::new();
    for (pool, sole_caller) in sole_callers {
        let pool = &index.pools[pool];
        for id in pool.labels.iter().filter(|id| Some(**id) != sole_caller) {
            called.insert(*id);
            called.extend(dictionary[*id].parent.filter(|_| pool.scope.is_none()));
        }
    }
    called
}

/// The texts that a target from a value or from Rune may start with.
fn indirect_prefixes(checker: &Checker<'_>) -> HashSet<String> {
    let mut prefixes = HashSet::new();
    if checker.index.unknowns.has_indirect_targets {
        prefixes.clone_from(&checker.index.quoted);
        for value in checker.runtime.dictionary.tables.words.iter().flat_map(|word| &word.values) {
            if let WordValue::Fixed(text) = value {
                prefixes.extend(names_in(&name::key(text)).map(str::to_owned));
            }
        }
    }
    prefixes
}
