//! Arguments that do not fit the function or the label that they are given to.

use super::index::{Kind, Role, Symbol, Usage};
use super::walk::{self, Node};
use super::{Checker, Site};
use crate::diagnostic::{Problem, Problems, checking as problems};
use crate::resolve::{Function, bind};
use crate::source::Span;
use crate::syntax::pasta::is_amount;
use crate::syntax::{
    Argument, ExprKind, Named, Schedule, Statement, StatementKind, TargetName, Variable,
};

/// Where the speaker or the label is not known, a name may mean several functions.
const MAX_NAMESAKES: usize = 16;

pub(super) fn of_functions(checker: &Checker<'_>, reports: &mut Problems) {
    let index = checker.index;
    walk::walk(checker.loaded, |site, node| {
        if let Node::Expr(expr, _) = node
            && let ExprKind::Call(call) = &expr.kind
        {
            reports.extend(checker.misfit(site, &call.callee(), &call.arguments));
        }
    });
    for mention in &index.mentions {
        let is_function = |symbol: Symbol| matches!(symbol.kind, Kind::Function | Kind::Builtin);
        if matches!(mention.role, Role::Reference(Usage::Spoken | Usage::Operand))
            && index.symbols(mention).next().is_some()
            && index.symbols(mention).all(is_function)
        {
            let named = Named { name: mention.name.clone(), span: mention.span };
            reports.extend(checker.misfit(&mention.site, &named, &[]));
        }
    }
}

impl Checker<'_> {
    /// Only if none of the functions that the name may mean takes these arguments.
    fn misfit(&self, site: &Site, function: &Named, arguments: &[Argument]) -> Option<Problem> {
        let mut report = None;
        for (nth, callee) in self.index.callees(site, function.name.key()).enumerate() {
            let misfit = misfit_for(callee, site, function, arguments);
            report.get_or_insert(misfit.filter(|_| nth < MAX_NAMESAKES)?);
        }
        report
    }
}

fn misfit_for(
    callee: &Function,
    site: &Site,
    function: &Named,
    arguments: &[Argument],
) -> Option<Problem> {
    let (name, parameters) = (function.name.written(), &callee.parameters);
    if callee.takes_anything() {
        return None;
    }
    let names = || arguments.iter().map(|argument| argument.name.as_ref());
    let given = names().map(|named| (named.map(|named| named.name.key().to_owned()), ()));
    let problem = bind(name, parameters, given.collect()).err()?;
    let mut free = parameters.clone();
    let wrong_name = names().flatten().find(|named| {
        let place =
            free.iter().position(|parameter| parameter.trim_end_matches('?') == named.name.key());
        place.map(|place| free.swap_remove(place)).is_none()
    });
    Some(problem.at(site.file, wrong_name.unwrap_or(function).span))
}

/// How many arguments each label reads before it can branch or leave.
fn needs(checker: &Checker<'_>) -> Vec<u32> {
    let mut needs = vec![0; checker.runtime.dictionary.tables.labels.len()];
    let mut certain = 0..0;
    walk::walk(checker.loaded, |site, node| match node {
        Node::Label(_, label) => {
            use StatementKind::{If, Jump, Loop, Return};
            let may_turn = |it: &&Statement| matches!(it.kind, If(_) | Loop(..) | Jump(_) | Return);
            let last = label.body.iter().find(may_turn).or(label.body.last());
            // A condition may choose among labels by their first arguments.
            let ends = label.body.first().zip(last).filter(|_| label.traits.condition.is_none());
            certain = ends.map_or(0..0, |(first, last)| first.span.start..last.span.end);
            let words = label.words.iter().map(|word| word.name.span.start);
            certain.end =
                words.filter(|start| certain.contains(start)).min().unwrap_or(certain.end);
        }
        Node::Expr(expr, usage) if certain.contains(&expr.span.start) => match &expr.kind {
            ExprKind::And(left, _) | ExprKind::Or(left, _) => certain.end = left.span.end,
            ExprKind::Variable(read) | ExprKind::WordNamedBy(read) => {
                let (Variable::Argument(nth), Some(label)) = (read, site.label) else { return };
                let need = &mut needs[label.0 as usize];
                // `$5` is a price, unless it comes after `$4`.
                let rest = Span { end: certain.end, ..expr.span };
                let is_price =
                    *nth > *need || is_amount(checker.runtime.sources[site.file].slice(rest));
                if usage != Usage::Probed && (usage != Usage::MayBeText || !is_price) {
                    *need = nth.saturating_add(1).max(*need);
                }
            }
            _ => {}
        },
        _ => {}
    });
    needs
}

pub(super) fn of_labels(checker: &Checker<'_>, reports: &mut Problems) {
    let needs = needs(checker);
    let extremes = checker.index.pools.all.iter().map(|pool| {
        let each = pool.labels.iter().map(|label| needs[label.0 as usize]);
        (each.clone().min().unwrap_or(0), each.max().unwrap_or(0))
    });
    let extremes: Vec<_> = extremes.collect();
    let mut is_cancelled = false;
    walk::walk(checker.loaded, |site, node| {
        if let Node::Statement(Statement { kind, .. }) = node {
            is_cancelled =
                matches!(kind, StatementKind::Schedule(it, _) if matches!(**it, Schedule::Cancel));
        } else if let Node::Target(target) = node
            && !is_cancelled
            && let TargetName::Written(named) = &target.name
            && let Some(pool) = checker.index.pool_of(site, target)
        {
            let (least, most) = extremes[pool.0];
            let needed = if target.filters.is_empty() { most } else { least };
            let given = target.arguments.iter().filter(|argument| argument.name.is_none()).count();
            if given < needed as usize {
                let problem = problems::too_few_arguments(&named.name, needed - 1, given);
                reports.push(problem.at(site.file, named.span));
            }
        }
    });
}
