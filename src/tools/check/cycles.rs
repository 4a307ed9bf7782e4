//! Jumps that go round for ever.
//!
//! A label is free if a talk that enters it may end or wait for the user. Labels and pools are
//! the nodes of one graph, so that many jumps to many labels do not multiply.

use std::collections::HashSet;

use super::Checker;
use super::index::{Kind, PoolId, Role};
use super::walk::{self, Node};
use crate::diagnostic::{Problems, checking as problems};
use crate::dictionary::{LabelId, WordValue};
use crate::source::{FileId, Span};
use crate::syntax::StatementKind;

#[derive(Clone, Default)]
struct Facts {
    /// It may end the talk or wait for the user, which frees its callers too.
    may_stop: bool,
    may_return: bool,
    calls: Vec<PoolId>,
    jumps: Vec<(PoolId, FileId, Span)>,
}

fn stops_talk(markup: &str) -> bool {
    walk::tags(markup).any(|tag| matches!(tag.name, "e" | "x" | "-"))
}

fn gather(checker: &Checker<'_>) -> Vec<Facts> {
    let (runtime, index) = (checker.runtime, checker.index);
    let mut all = vec![Facts::default(); runtime.dictionary.tables.labels.len()];
    walk::walk(checker.loaded, |site, node| {
        let Some(facts) = site.label.and_then(|label| all.get_mut(label.0 as usize)) else {
            return;
        };
        match node {
            Node::Label(_, label) => {
                facts.may_return |= !checker.leaves(site, &label.body, &mut Problems::default())
            }
            Node::Markup(span) => {
                facts.may_stop |= stops_talk(runtime.sources[site.file].slice(span))
            }
            Node::Statement(statement) => match &statement.kind {
                StatementKind::Return => facts.may_return = true,
                kind @ (StatementKind::Call(target) | StatementKind::Jump(target)) => {
                    let pool = index.pool_of(site, target);
                    match (pool.filter(|pool| index.pools[*pool].builtin.is_none()), kind) {
                        (None, _) => facts.may_stop = true,
                        (Some(pool), StatementKind::Call(_)) => facts.calls.push(pool),
                        (Some(pool), _) => facts.jumps.push((pool, site.file, statement.span)),
                    }
                }
                _ => {}
            },
            _ => {}
        }
    });

    // Rune code may jump, and a word may hold a tag that stops.
    let may_stop =
        |value: &WordValue| !matches!(value, WordValue::Fixed(text) if !stops_talk(text));
    let words = runtime.dictionary.tables.words.iter();
    let stopping_words: HashSet<_> =
        words.filter(|word| word.values.iter().any(may_stop)).map(|word| &word.name).collect();
    for mention in &index.mentions {
        if let Some(facts) = mention.site.label.and_then(|label| all.get_mut(label.0 as usize))
            && matches!(mention.role, Role::Reference(_) | Role::Uses(Kind::Function, _))
        {
            facts.may_stop |=
                index.symbols(mention).next().is_some_and(|symbol| match symbol.kind {
                    Kind::Word => {
                        symbol.name != mention.name || stopping_words.contains(&symbol.name)
                    }
                    Kind::Builtin => matches!(symbol.name.key(), "sakura" | "tag"),
                    kind => kind == Kind::Function,
                });
        }
    }
    // A global label without statements runs one of its local labels. Satori's talks always end.
    for (id, label) in runtime.dictionary.tables.labels.iter().enumerate() {
        all[id].may_stop |= runtime.dictionary.is_satori(label.at.file);
        if let Some(parent) =
            label.parent.filter(|parent| runtime.dictionary[*parent].runs_a_local())
        {
            all[parent.0 as usize].may_stop |=
                all[id].may_stop || !all[id].calls.is_empty() || !all[id].jumps.is_empty();
        }
    }
    all
}

/// Marks each label with an edge to a pool that has a marked label, until there are no more.
/// Gives the marks of the pools.
fn spread(
    checker: &Checker<'_>,
    marked: &mut [bool],
    edges: impl Iterator<Item = (usize, PoolId)>,
) -> Vec<bool> {
    let pools = &checker.index.pools.all;
    let mut pools_of = vec![Vec::new(); marked.len()];
    for (id, pool) in pools.iter().enumerate() {
        pool.labels.iter().for_each(|label| pools_of[label.0 as usize].push(id));
    }
    let mut callers = vec![Vec::new(); pools.len()];
    edges.for_each(|(label, pool)| callers[pool.0].push(label));
    let mut marked_pools = vec![false; pools.len()];
    let mut pending: Vec<_> = (0..marked.len()).filter(|label| marked[*label]).collect();
    while let Some(label) = pending.pop() {
        for pool in &pools_of[label] {
            marked_pools[*pool] = true;
            let callers = std::mem::take(&mut callers[*pool]).into_iter();
            pending.extend(callers.filter(|caller| !std::mem::replace(&mut marked[*caller], true)));
        }
    }
    marked_pools
}

pub(super) fn without_exit(checker: &Checker<'_>, reports: &mut Problems) {
    if checker.loaded.scripts.is_empty() {
        return;
    }
    let facts = gather(checker);
    let each = || facts.iter().enumerate();
    let jumps = || each().flat_map(|(id, facts)| facts.jumps.iter().map(move |jump| (id, jump.0)));
    let calls = each().flat_map(|(id, facts)| facts.calls.iter().map(move |pool| (id, *pool)));
    let mut free: Vec<_> = facts.iter().map(|facts| facts.may_stop).collect();
    spread(checker, &mut free, jumps().chain(calls));
    each().for_each(|(id, facts)| free[id] |= facts.may_return);
    spread(checker, &mut free, jumps());

    // Following one jump from each trapped label finds the cycles, apart from the ways into them.
    let mut visited_in = vec![None; facts.len()];
    for start in (0..facts.len()).filter(|label| !free[*label]) {
        let (mut label, mut path) = (start, Vec::new());
        while visited_in[label].is_none() {
            visited_in[label] = Some((start, path.len()));
            let next = facts[label].jumps.iter().rev().find_map(|(pool, file, span)| {
                Some((*checker.index.pools[*pool].labels.first()?, *file, *span))
            });
            let Some(step) = next else { break };
            path.push(step);
            label = step.0.0 as usize;
        }
        if let Some((_, from)) = visited_in[label].filter(|(walk, _)| *walk == start)
            && let Some(cycle @ [.., (first, file, span)]) = path.get(from..)
        {
            let name = |id: &LabelId| checker.runtime.dictionary[*id].name.written();
            let names: Vec<_> =
                [first].into_iter().chain(cycle.iter().map(|step| &step.0)).map(name).collect();
            reports.push(problems::endless_jump(names.join(" → ")).at(*file, *span));
        }
    }
}
