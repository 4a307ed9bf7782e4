//! Calls, jumps and choices that lead nowhere.

use crate::diagnostic::{Report, running as problems};
use crate::dictionary::LabelId;
use crate::runtime::{BuiltinTarget, Loaded};
use crate::syntax::{Statement, StatementKind, TargetName};

pub(super) fn unknown_targets(Loaded { runtime, scripts, .. }: &Loaded) -> Vec<Report> {
    let dictionary = &runtime.dictionary;
    let mut reports = Vec::new();
    let labels = scripts.iter().flat_map(|script| {
        let with_locals =
            script.labels.iter().flat_map(|global| std::iter::once(global).chain(&global.locals));
        with_locals.map(|label| (script.file, label))
    });
    for (id, (file, label)) in (0..).map(LabelId).zip(labels) {
        Statement::walk(&label.body, &mut |statement| {
            if let StatementKind::Call(target)
            | StatementKind::Jump(target)
            | StatementKind::Choice(target, _) = &statement.kind
                && let TargetName::Written(named) = &target.name
            {
                let (caller, name) = (Some(id).filter(|_| !target.global_only), named.name.key());
                if BuiltinTarget::named(name).is_none()
                    && !runtime.has_labels(dictionary.local_scope(caller, name), name)
                {
                    let problem = problems::unknown_label(&named.name)
                        .suggest(dictionary.nearest_label(caller, name));
                    reports.push(problem.at(file, named.span));
                }
            }
        });
    }
    reports
}
