//! Where a story's scripts name its assets.

use super::{Kind, Wanted};
use crate::runtime::Loaded;
use crate::source::{FileId, Span};
use crate::syntax::{ExprKind, Invocation, Statement, StatementKind};

pub(crate) enum Use {
    Named(Wanted, FileId, Span),
    /// The name is worked out as the story runs.
    Computed(Kind),
}

pub(crate) fn in_scripts(loaded: &Loaded) -> Vec<Use> {
    let mut uses = Vec::new();
    for script in &loaded.scripts {
        let labels = script.labels.iter().flat_map(|it| std::iter::once(it).chain(&it.locals));
        for label in labels {
            Statement::walk(&label.body, &mut |statement| {
                if let StatementKind::Command(command) = &statement.kind {
                    uses.extend(of_command(command, script.file));
                }
            });
        }
    }
    uses
}

fn of_command(command: &Invocation, file: FileId) -> Option<Use> {
    let name = command.name.name.key();
    let kind = Kind::of_command(name)?;
    let naming = command.arguments.iter().take(if name == "ch" { 2 } else { 1 });
    let literals = naming.map(|argument| match &argument.value.kind {
        ExprKind::Literal(value) => Some(value.clone()),
        _ => None,
    });
    let Some(values) = literals.collect::<Option<Vec<_>>>() else {
        return Some(Use::Computed(kind));
    };
    let span = command.arguments.first()?.value.span;
    Some(Use::Named(Wanted::of_command(name, &values)?, file, span))
}
