//! Gives the variables that an edit has added the values that the reader would have had.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::survey::{Site, sites, with_bearings};
use crate::dictionary::LabelId;
use crate::ghost::save::position::{Bearing, Position, Section};
use crate::runtime::{Machine, Outcome, Runtime, Standing};
use crate::syntax::Scoping;
use crate::syntax::story::PointKind;
use crate::{Arguments, Token, Value};

type Variables = BTreeMap<String, Value>;

/// The variables after a silent run up to the first click or question.
fn run(
    runtime: &Rc<Runtime>,
    variables: &Variables,
    start: impl FnOnce(&Machine) -> Outcome<()>,
) -> Variables {
    let outer = runtime.world.globals.replace(variables.clone().into_iter().collect());
    let machine = Machine::new(runtime.clone(), false);
    machine.story().is_replaying = true;
    machine.enter(start);
    std::iter::from_fn(|| machine.next_token())
        .find(|token| matches!(token, Token::Click | Token::Choice { .. }));
    runtime.world.globals.replace(outer).to_map()
}

/// Runs the assignment for a variable that is not there. `others` hide `variables`.
fn assign(runtime: &Rc<Runtime>, site: &Site<'_>, variables: &mut Variables, others: &Variables) {
    let name = &site.point.text;
    if site.point.way.is_some() && !variables.contains_key(name) && !others.contains_key(name) {
        let all = others.clone().into_iter().chain(variables.clone()).collect();
        let mut after = run(runtime, &all, |it| it.start_statement(site.label, site.index));
        variables.extend(after.remove_entry(name));
    }
}

/// `opening` is what the playthrough began with.
pub(super) fn add(
    runtime: &Rc<Runtime>,
    (position, opening): (&Position, &Variables),
    standings: &mut [Standing],
    variables: &mut Variables,
) {
    let (dictionary, none) = (&runtime.dictionary, Variables::new());
    let is_new = |name: &String| !position.unset.contains(name);
    // Of the sections that the reader is in, only what lies behind has been run.
    let (mut passed, mut ahead) = (vec![Vec::new(); standings.len()], BTreeSet::new());
    for (standing, passed) in standings.iter().zip(&mut passed) {
        let Some(section) = dictionary.role(standing.label).map(Section::of) else { continue };
        let (before, after): (Vec<_>, Vec<_>) = sites(dictionary, |role| section.has(role))
            .partition(|site| site.at() < (standing.label, standing.point));
        let depth = dictionary.points(standing.label).get(standing.point).map_or(0, |it| it.depth);
        let behind = with_bearings(before.iter().rev(), depth);
        passed.extend(behind.filter(|it| it.1 == Bearing::Passed).map(|it| *it.0));
        passed.retain(Site::is_assignment);
        passed.reverse();
        ahead.extend(after.iter().map(Site::at));
    }
    let start = |machine: &Machine| machine.start_label(LabelId(0), &Arguments::default());
    for (name, value) in run(runtime, opening, start).into_iter().filter(|it| is_new(&it.0)) {
        variables.entry(name).or_insert(value);
    }
    let on_the_way: BTreeSet<_> = passed.iter().flatten().map(Site::at).collect();
    let was_passed = |site: &Site<'_>| {
        site.point.depth == 0 && position.visited.contains(&site.role.section())
            || on_the_way.contains(&site.at())
    };
    // The edit may also have added a call of something that the reader has never been in.
    let is_call = |it: &Site<'_>| it.point.kind == PointKind::Call && !ahead.contains(&it.at());
    let calls = sites(dictionary, |_| true).filter(is_call).filter(was_passed);
    let called: BTreeSet<_> =
        calls.flat_map(|it| it.point.text.split(['(', ')', '"', '\'', ' '])).collect();
    let was_run = |site: &Site<'_>| {
        was_passed(site) || site.point.depth == 0 && called.contains(site.role.title().written())
    };
    let has_locals = runtime.rules().scoping == Scoping::ByFunction;
    let candidates: Vec<_> = sites(dictionary, |role| role.function.is_none() || !has_locals)
        .filter(|it| it.is_assignment() && is_new(&it.point.text) && !ahead.contains(&it.at()))
        .collect();
    for site in candidates.iter().filter(|site| was_run(site)) {
        assign(runtime, site, variables, &none);
    }
    // Where reading an unset variable is an error, a value from any branch is better than none.
    if runtime.rules().scoping.initial_value().is_some() {
        return;
    }
    let last = standings.first().map(|standing| standing.label);
    let is_behind = |site: &Site<'_>| {
        Some(site.label) <= last || position.visited.contains(&site.role.section())
    };
    for site in
        candidates.iter().filter(|it| it.point.kind == PointKind::Assignment && is_behind(it))
    {
        assign(runtime, site, variables, &none);
    }
    for (standing, passed) in standings.iter_mut().zip(passed) {
        for site in passed.iter().filter(|site| site.role.function.is_some()) {
            assign(runtime, site, &mut standing.locals, variables);
        }
    }
}
