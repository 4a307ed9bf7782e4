//! Settings that name something which the ghost does not have.

use super::{Checker, events};
use crate::diagnostic::{Problem, Problems, checking, porting as problems};
use crate::resolve::EventLabels;
use crate::shell::Shell;
use crate::source::Span;

pub(super) fn unknown_names(checker: &Checker<'_>, reports: &mut Problems) {
    let (runtime, config) = (checker.runtime, &checker.runtime.config);
    let settings = runtime.sources.settings();
    let Some((file, settings)) = settings else { return };
    // At the first place after the key where the text stands as a whole word.
    let mut report = |problem: Problem, key: &str, text: &str| {
        let (all, is_letter) = (&settings.text, char::is_alphanumeric);
        let from = all.find(key).unwrap_or(0);
        let start = all[from..].match_indices(text).map(|(at, _)| from + at).find(|at| {
            !all[..*at].ends_with(is_letter) && !all[at + text.len()..].starts_with(is_letter)
        });
        reports.push(match start {
            Some(start) => problem.at(file, Span::new(start, start + text.len())),
            None => problem.in_path(&settings.name),
        });
    };
    for (event, labels) in &config.scene.alias {
        let key = crate::baseware::label_name(event.key());
        if EventLabels::named_by(&key).is_none()
            && let Some(meant) = events::meant_by(&key)
        {
            report(checking::misspelt_event(event).suggest(Some(&meant)), "alias", event.written());
        }
        for label in labels.iter().filter(|label| !checker.index.unread.contains(label.key())) {
            if runtime.dictionary.labels_named(None, label.key()).is_empty() {
                let nearest =
                    checker.suggestion(|| runtime.dictionary.nearest_label(None, label.key()));
                report(
                    problems::unknown_alias(label, event).suggest(nearest),
                    "alias",
                    label.written(),
                );
            }
        }
    }
    for pattern in &config.ghost.anchors {
        let mut scripts = checker.loaded.scripts.iter();
        if !scripts.any(|script| pattern.matches(&runtime.sources[script.file].name)) {
            report(problems::unmatched_anchors(&pattern.written), "anchors", &pattern.written);
        }
    }
    let faces: Vec<_> = config.actor.values().filter_map(|actor| actor.surface.as_ref()).collect();
    let Some(shell) = faces.first().and_then(|_| Shell::read(checker.files)) else { return };
    for id in faces.iter().map(ToString::to_string).filter(|id| !shell.has_surface(id, None)) {
        report(checking::unknown_surface(&id), "surface", &id);
    }
}
