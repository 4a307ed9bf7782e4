//! Questions in a goodbye, which nobody can answer: the ghost quits at the end of the talk.

use std::collections::HashSet;

use super::index::span_within;
use super::{Checker, Site, walk};
use crate::diagnostic::{Problems, checking as problems};
use crate::name;
use crate::syntax::{Part, Statement, StatementKind};

pub(super) fn questions(checker: &Checker<'_>, reports: &mut Problems) {
    let (runtime, pools) = (checker.runtime, &checker.index.pools);
    let dictionary = &runtime.dictionary;
    let labels_of = |event: &str| {
        let names = runtime.events().group(event).into_iter();
        names.flat_map(|name| dictionary.labels_named(None, name)).copied()
    };
    let mut pending: Vec<_> = ["OnClose", "OnCloseAll"].into_iter().flat_map(labels_of).collect();
    let mut seen = HashSet::new();
    while let Some(label) = pending.pop() {
        if !seen.insert(label) {
            continue;
        }
        if dictionary[label].runs_a_local() {
            pending.extend(dictionary.labels_starting(Some(label), ""));
        }
        let site = Site::of(label, dictionary);
        let mut first_question = None;
        Statement::walk(runtime.statements_of(label), &mut |statement| match &statement.kind {
            StatementKind::Choice(..) => _ = first_question.get_or_insert(statement.span),
            StatementKind::Call(target) | StatementKind::Jump(target) => {
                let pool = checker.index.pool_of(&site, target);
                pending.extend(pool.iter().flat_map(|id| &pools[*id].labels));
            }
            StatementKind::Say(speech) | StatementKind::SayMore(speech, _) => {
                for part in &speech.parts {
                    let Part::Markup(span) = *part else { continue };
                    let text = runtime.sources[site.file].slice(span);
                    for tag in walk::tags(text) {
                        let arguments = tag.split_arguments();
                        let asks = match (tag.name, &arguments[..]) {
                            ("!", [action, event, ..])
                                if action == "raise" || action == "embed" =>
                            {
                                pending.extend(labels_of(&name::key(event)));
                                false
                            }
                            ("!", [action, what, ..]) => action == "open" && what.contains("input"),
                            (name, _) => matches!(name, "q" | "__q"),
                        };
                        first_question =
                            first_question.or(asks.then(|| span_within(text, span, tag.raw)));
                    }
                }
            }
            _ => {}
        });
        reports
            .extend(first_question.map(|span| problems::question_in_goodbye().at(site.file, span)));
    }
}
