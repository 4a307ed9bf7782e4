//! Targets that lead nowhere or too far.

use std::collections::{BTreeSet, HashSet};

use super::Checker;
use super::index::{Pool, Role, Usage};
use super::walk::{self, Node};
use crate::diagnostic::{Problems, checking as problems, running, values};
use crate::name;
use crate::resolve::BuiltinTarget;
use crate::syntax::TargetName;

pub(super) fn unknown_targets(checker: &Checker<'_>, reports: &mut Problems) {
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
                let label = dictionary.nearest_label(caller, name);
                label.or_else(|| name::nearest(name, BuiltinTarget::names()))
            });
            let problem = match usage {
                Usage::MayBeText => values::spoken_target(&mention.name),
                _ if pool.is_exact => running::unknown_exact_label(&mention.name),
                _ => running::unknown_label(&mention.name),
            };
            reports.push(mention.mark(problem.suggest(nearest)));
        }
    }
}

/// `＞挨拶` means `＊挨拶`, but draws `＊挨拶の続き` as well.
pub(super) fn caught_by_prefix(checker: &Checker<'_>, reports: &mut Problems) {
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
                    || pool.scope.is_none() && checker.runtime.events().is_event(name))
        })
    };
    let caught: Vec<_> = pools.all.iter().map(caught).collect();
    walk::walk(checker.loaded, |site, node| {
        if let Node::Target(target) = node
            && target.filters.is_empty()
            && let TargetName::Written(named) = &target.name
            && let Some(label) = checker.index.pool_of(site, target).and_then(|id| caught[id.0])
        {
            let place = checker.runtime.sources.place(label.at);
            let problem = problems::caught_by_prefix(&named.name, &label.name, place);
            reports.push(problem.at(site.file, named.span));
        }
    });
}
