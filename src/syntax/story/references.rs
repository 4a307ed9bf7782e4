//! The names that one script defines and uses, and those that lead nowhere.

use std::collections::BTreeMap;

use super::outline::{CallSite, Function};
use super::{Dialect, knf};
use crate::diagnostic::messages::engine as hints;
use crate::diagnostic::{Problem, Problems, story as problems};
use crate::name::{self, Name};
use crate::source::{FileId, Span};
use crate::syntax::{ExprKind, Named, Route};

/// KNF has these for a script that does not define them.
const FALLBACKS: [&str; 2] = ["max", "min"];

#[derive(Default)]
pub(super) struct References {
    /// Each with the function that it is in, here and in `jumps`.
    labels: BTreeMap<Name, Option<Name>>,
    functions: BTreeMap<Name, Signature>,
    jumps: Vec<(FileId, Named, Option<Name>)>,
    pub calls: Vec<(FileId, CallSite)>,
    /// Nothing for a name that is only known when the line runs.
    pub loads: Vec<(FileId, Span, Option<String>)>,
    pub mistakes: Problems,
    pub doubts: Problems,
}

struct Signature {
    parameters: Vec<Name>,
    gives_value: bool,
}

impl References {
    pub(super) fn define_label(&mut self, file: FileId, label: &Named, function: Option<Name>) {
        if self.labels.insert(label.name.clone(), function).is_some() {
            self.mistakes.push(problems::defined_twice(&label.name).at(file, label.span));
        }
    }

    pub(super) fn define_function(&mut self, file: FileId, function: &Function, is_nested: bool) {
        let Function { name: Named { name, span }, parameters, gives_value } = function;
        let signature = Signature { parameters: parameters.clone(), gives_value: *gives_value };
        if self.functions.insert(name.clone(), signature).is_some() {
            self.mistakes.push(problems::defined_twice(name).at(file, *span));
        } else if is_nested {
            self.mistakes.push(problems::nested_function(name).at(file, *span));
        }
    }

    pub(super) fn note_route(&mut self, file: FileId, route: &Route, function: Option<Name>) {
        let (Route::Jump(target) | Route::Visit(target) | Route::Load(target)) = route else {
            return;
        };
        let written = match &target.kind {
            ExprKind::Literal(value) => Some(value.to_string()),
            _ => None,
        };
        match (route, written) {
            (Route::Load(_), written) => self.loads.push((file, target.span, written)),
            (_, Some(written)) if !target.span.range().is_empty() => {
                // A suggested name replaces what is marked, which must leave the quotes standing.
                let quote = u32::from(target.span.range().len() == written.len() + 2);
                let span = Span { start: target.span.start + quote, end: target.span.end - quote };
                let label = Named { name: Name::new(&written), span };
                let function = function.filter(|_| matches!(route, Route::Jump(_)));
                self.jumps.push((file, label, function));
            }
            _ => {}
        }
    }

    /// As with a built-in function in an expression, the script does not start.
    pub(super) fn refuse_subs_as_values(&mut self) {
        for (file, CallSite { function: Named { name, span }, needs_value, .. }) in &self.calls {
            if *needs_value && self.functions.get(name).is_some_and(|it| !it.gives_value) {
                let problem = problems::gives_no_value(name).with_help(hints::make_sub_a_def());
                self.mistakes.push(problem.at(*file, *span));
            }
        }
    }

    /// The jumps and calls that cannot succeed.
    pub(super) fn dead_ends(&self, dialect: Dialect) -> Problems {
        let jumps = self.jumps.iter().filter_map(|(file, label, function)| {
            Some(self.jump_problem(&label.name, function)?.at(*file, label.span))
        });
        let calls = self.calls.iter().filter_map(|(file, call)| {
            Some(self.call_problem(call, dialect)?.at(*file, call.function.span))
        });
        let mut reports = Problems::default();
        reports.extend(jumps.chain(calls));
        reports
    }

    fn jump_problem(&self, label: &Name, from: &Option<Name>) -> Option<Problem> {
        match self.labels.get(label) {
            Some(Some(function)) if Some(function) != from.as_ref() => {
                Some(problems::label_in_function(label, function))
            }
            Some(_) => None,
            None => {
                let nearest = name::nearest(label.key(), self.labels.keys().map(Name::written));
                Some(problems::unknown_story_label(label).suggest(nearest))
            }
        }
    }

    fn call_problem(&self, call: &CallSite, dialect: Dialect) -> Option<Problem> {
        let (name, is_knf) = (&call.function.name, dialect == Dialect::Knf);
        match self.functions.get(name) {
            Some(Signature { parameters, .. }) if parameters.len() != call.argument_count => {
                let listed: Vec<_> = parameters.iter().map(Name::written).collect();
                Some(problems::wrong_story_arguments(name, listed.join(", "), call.argument_count))
            }
            Some(_) => None,
            None if is_knf && FALLBACKS.contains(&name.key()) => None,
            None => {
                let built_in = knf::builtin_names().filter(|_| is_knf);
                let known = self.functions.keys().map(Name::written).chain(built_in);
                let nearest = name::nearest(name.key(), known);
                Some(problems::unknown_story_function(name).suggest(nearest))
            }
        }
    }
}
