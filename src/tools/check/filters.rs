//! Filters that no label passes, so that their line never does anything.

use std::collections::{BTreeMap, HashMap};

use super::Checker;
use super::index::PoolId;
use super::walk::{self, Node};
use crate::diagnostic::{Problem, Problems, checking as problems};
use crate::dictionary::{Dictionary, LabelId, WordValue};
use crate::name::Name;
use crate::runtime::{comparable, passes};
use crate::source::{SourceFile, Span};
use crate::syntax::{ExprKind, Filter, Operator, TargetName};

/// The labels of one pool that have one attribute.
#[derive(Default)]
struct Holders {
    all: Vec<LabelId>,
    by_value: BTreeMap<String, Vec<LabelId>>,
    /// Their value is only known at run time.
    computed: Vec<LabelId>,
}

fn value_key(text: &str) -> String {
    let value = comparable(text);
    value.to_float().map_or_else(|| value.to_string(), |number| (number + 0.0).to_string())
}

fn wanted(filter: &Filter) -> Option<String> {
    match &filter.value.kind {
        ExprKind::Literal(value) => Some(value.to_string()),
        _ => None,
    }
}

impl Holders {
    fn of(dictionary: &Dictionary, labels: &[LabelId], attribute: &str) -> Self {
        let mut holders = Self::default();
        for label in labels {
            for (nth, value) in dictionary.attribute(*label, attribute).enumerate() {
                holders.all.extend((nth == 0).then_some(*label));
                match value {
                    WordValue::Fixed(text) => {
                        holders.by_value.entry(value_key(text)).or_default().push(*label)
                    }
                    WordValue::Computed { .. } => holders.computed.push(*label),
                }
            }
        }
        holders
    }

    /// No label outside these can pass.
    fn hopefuls(&self, filter: &Filter) -> [&[LabelId]; 2] {
        match wanted(filter).filter(|_| filter.comparison == Operator::Equal) {
            Some(value) => {
                [self.by_value.get(&value_key(&value)).map_or(&[], Vec::as_slice), &self.computed]
            }
            None => [&self.all, &[]],
        }
    }
}

fn may_pass(dictionary: &Dictionary, label: LabelId, filter: &Filter) -> bool {
    let values = dictionary.attribute(label, filter.attribute.name.key());
    let fixed = values.map(|value| match value {
        WordValue::Fixed(text) => Some(&**text),
        WordValue::Computed { .. } => None,
    });
    match (fixed.collect::<Option<Vec<_>>>(), wanted(filter)) {
        (Some(values), Some(wanted)) => passes(&values, filter.comparison, &wanted),
        (Some(values), None) => !values.is_empty(),
        (None, _) => true,
    }
}

pub(super) fn unmatched(checker: &Checker<'_>, reports: &mut Problems) {
    let (dictionary, pools) = (&checker.runtime.dictionary, &checker.index.pools);
    let mut holders: HashMap<(PoolId, Name), Holders> = HashMap::new();
    let mut verdicts = HashMap::new();
    walk::walk(checker.loaded, |site, node| {
        let Node::Target(target) = node else { return };
        let (Some(first), Some(last)) = (target.filters.first(), target.filters.last()) else {
            return;
        };
        let pool = checker.index.pool_of(site, target).filter(|id| !pools[*id].labels.is_empty());
        let (Some(pool), TargetName::Written(named)) = (pool, &target.name) else { return };
        let key = |filter: &Filter| (pool, filter.attribute.name.clone());
        for filter in &target.filters {
            let find = || Holders::of(dictionary, &pools[pool].labels, filter.attribute.name.key());
            holders.entry(key(filter)).or_insert_with(find);
        }
        let any_passes = |filters: &[Filter]| {
            let hopefuls = filters.iter().map(|filter| holders[&key(filter)].hopefuls(filter));
            let fewest = hopefuls.min_by_key(|lists| lists[0].len() + lists[1].len());
            let mut labels = fewest.into_iter().flatten().flatten();
            labels.any(|label| filters.iter().all(|filter| may_pass(dictionary, *label, filter)))
        };
        let source = &checker.runtime.sources[site.file];
        let whole = first.attribute.span.to(last.value.span);
        // The filter that nothing passes even on its own, if the whole fails.
        let verdict = *verdicts.entry((pool, source.slice(whole))).or_insert_with(|| {
            let alone = || target.filters.chunks(1).position(|filter| !any_passes(filter));
            (!any_passes(&target.filters)).then(alone)
        });
        let (problem, span) = match verdict.map(|culprit| target.filters.get(culprit?)) {
            None => return,
            Some(None) => (problems::unmatched_filter(&named.name, source.slice(whole)), whole),
            Some(Some(filter)) => explain(checker, source, pool, filter, &holders[&key(filter)]),
        };
        reports.push(problem.at(site.file, span));
    });
}

fn explain(
    checker: &Checker<'_>,
    source: &SourceFile,
    pool: PoolId,
    filter: &Filter,
    holders: &Holders,
) -> (Problem, Span) {
    let (dictionary, pool) = (&checker.runtime.dictionary, &checker.index.pools[pool]);
    let whole = filter.attribute.span.to(filter.value.span);
    let problem = problems::unmatched_filter(&pool.target, source.slice(whole));
    let (nearest, span) = if holders.all.is_empty() {
        let labels = pool.labels.iter().flat_map(|id| [*id, dictionary.global_of(*id)]);
        let names =
            labels.flat_map(|id| &dictionary[id].attributes).map(|known| known.name.written());
        (checker.nearest(filter.attribute.name.key(), names), filter.attribute.span)
    } else {
        let wanted = wanted(filter).filter(|text| {
            filter.comparison == Operator::Equal && comparable(text).to_float().is_none()
        });
        let values = holders.by_value.keys().map(String::as_str);
        let plain = values.filter(|value| value.chars().all(unicode_ident::is_xid_continue));
        (wanted.and_then(|wanted| checker.nearest(&wanted, plain)), filter.value.span)
    };
    (problem.suggest(nearest), if nearest.is_some() { span } else { whole })
}
