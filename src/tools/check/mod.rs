//! Finds the mistakes that would otherwise show only when a line runs. Nothing of the ghost runs.

mod allow;
mod arguments;
mod assets;
mod cycles;
mod declared;
pub(crate) mod events;
mod expressions;
mod filters;
mod flow;
mod goodbye;
pub(crate) mod index;
mod labels;
mod names;
mod omissions;
mod porting;
mod prose;
mod regions;
mod replies;
mod satori;
mod settings;
mod speakers;
mod tags;
mod typos;
mod unused;
mod variables;
pub(crate) mod walk;

use std::cell::Cell;
use std::rc::Rc;

pub(crate) use allow::allowable;
pub(crate) use declared::commands;
pub(crate) use names::system_variables;
pub(crate) use walk::{Node, Site, walk};

use crate::diagnostic::Problems;
use crate::project::Files;
use crate::runtime::{Loaded, Runtime};
use crate::{Diagnostic, Error, Ghost, Language, name};
use index::Index;

type Pass = fn(&Checker<'_>, &mut Problems);

const FOR_EVERY_LANGUAGE: &[Pass] =
    &[labels::unknown_targets, assets::missing, satori::mistakes, allow::unusable_codes];

/// These rest on Pasta's rules of scope, prefixes, events and SakuraScript.
const FOR_PASTA_ONLY: &[Pass] = &[
    unused::labels,
    labels::caught_by_prefix,
    events::unhandled,
    regions::unknown,
    goodbye::questions,
    replies::mistakes,
    filters::unmatched,
    flow::unreachable_lines,
    cycles::without_exit,
    names::unknown,
    variables::unknown,
    variables::assigned_without_star,
    variables::overwritten_at_load,
    arguments::of_functions,
    arguments::of_labels,
    typos::indented_labels,
    typos::long_vowels_for_minus,
    typos::conditions_as_attributes,
    expressions::typos,
    prose::misread_lines,
    prose::misread_values,
    prose::variables_as_speakers,
    prose::names_in_addresses,
    speakers::misspelt,
    speakers::made_of_text,
    omissions::absent_actors,
    omissions::unread_scripts,
    omissions::left_over_scripts,
    settings::unknown_names,
    porting::in_trees,
    porting::in_lines,
    tags::mistakes,
    tags::chosen_by_variables,
];

/// Looking for the nearest name reads every name, so only so many mistakes get one.
const MAX_SUGGESTIONS: usize = 300;

/// The ghost, with every problem of loading and of these checks in its diagnostics.
pub(crate) fn check(files: &Files, language: Option<Language>) -> Result<Loaded, Error> {
    analyse(files, language, &[]).map(|(loaded, _)| loaded)
}

/// The ghost, with every problem of loading and the errors of these checks.
pub(crate) fn errors(files: &Files, language: Option<Language>) -> Result<Loaded, Error> {
    analyse(files, language, &allow::warning_codes()).map(|(loaded, _)| loaded)
}

/// As [`check`], and where each name is written. Warnings with these codes are not looked for.
pub(crate) fn analyse(
    files: &Files,
    language: Option<Language>,
    codes: &[String],
) -> Result<(Loaded, Index), Error> {
    let mut loaded = Runtime::load(files, Rc::new(Ghost::builder().into_world()), language)?;
    let mut reports = std::mem::take(&mut loaded.reports);
    reports.muted = [codes, &loaded.runtime.config.check.allow].concat();
    reports.append(&mut loaded.dead_ends);
    let index = Index::of(&loaded);
    let checker = Checker {
        files,
        loaded: &loaded,
        runtime: &loaded.runtime,
        index: &index,
        suggestions_left: Cell::new(MAX_SUGGESTIONS),
    };
    checker.run(FOR_EVERY_LANGUAGE, &mut reports);
    if loaded.runtime.rules().is_indexed {
        checker.run(FOR_PASTA_ONLY, &mut reports);
    }
    loaded.diagnostics = reports.to_diagnostics(&loaded.runtime.sources, loaded.runtime.language);
    silence(&mut loaded.diagnostics, &loaded.runtime.config.check.allow);
    Ok((loaded, index))
}

/// Drops the warnings that have one of these codes.
pub(crate) fn silence(diagnostics: &mut Vec<Diagnostic>, codes: &[String]) {
    diagnostics.retain(|found| found.is_error() || !codes.contains(&found.code));
}

struct Checker<'a> {
    files: &'a Files,
    loaded: &'a Loaded,
    runtime: &'a Runtime,
    index: &'a Index,
    suggestions_left: Cell<usize>,
}

impl Checker<'_> {
    fn run(&self, passes: &[Pass], reports: &mut Problems) {
        for pass in passes {
            self.suggestions_left.set(MAX_SUGGESTIONS);
            pass(self, reports);
        }
    }

    fn suggestion<T>(&self, search: impl FnOnce() -> Option<T>) -> Option<T> {
        self.suggestions_left.set(self.suggestions_left.get().checked_sub(1)?);
        search()
    }

    fn nearest<'n>(
        &self,
        wanted: &str,
        candidates: impl IntoIterator<Item = &'n str>,
    ) -> Option<&'n str> {
        self.suggestion(|| name::nearest(wanted, candidates))
    }
}
