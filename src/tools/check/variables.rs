//! Variables that are read but never set, and assignments that miss or overwrite a saved one.

use std::collections::HashSet;

use super::Checker;
use super::index::{Index, Kind, Mention, Role, Usage, mouse_variables};
use super::names::system_variables;
use super::walk::{self, Node};
use crate::Value;
use crate::diagnostic::{Problem, Problems, checking as problems, porting};
use crate::name::{self, Name};
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::{AssignMode, Named, StatementKind, Variable, is_init_label};

pub(super) fn unknown(checker: &Checker<'_>, reports: &mut Problems) {
    let index = checker.index;
    for mention in &index.mentions {
        // In Rune an unset variable is simply nothing.
        let Role::Uses(kind @ (Kind::Local | Kind::Global), usage) = mention.role else { continue };
        let name = mention.name.key();
        let is_set = match kind {
            Kind::Global => index.global(name).is_some(),
            _ => index.may_have_local(mention.site.label, name) || index.is_system(name),
        };
        if !is_set
            && !matches!(usage, Usage::Rune | Usage::MayBeText | Usage::Probed)
            && !index.unread.contains(name)
        {
            reports.extend(explain(checker, mention, kind));
        }
    }
}

fn explain(checker: &Checker<'_>, mention: &Mention, kind: Kind) -> Option<Problem> {
    let (index, name, file) = (checker.index, mention.name.key(), mention.site.file);
    let source = &checker.runtime.sources[file];
    let written = source.slice(mention.span);
    let before = source.slice(Span { start: 0, end: mention.span.start });
    let is_global = kind == Kind::Global;
    // Where Rune code may have set any name, only a likely slip is reported.
    let may_be_set = index.unknowns.set_by_name.contains(&kind);
    if !is_global && index.global(name).is_some() {
        let fix = with_star(source, mention.span);
        return Some(mention.mark(problems::missing_star(&mention.name).with_fix(fix)));
    }
    if is_global && (index.locals.contains(name) || index.is_system(name)) {
        let start = before.strip_suffix(['＊', '*']).unwrap_or(before).len();
        let problem = problems::extra_star(&mention.name).with_fix(written);
        return Some(problem.at(file, Span { start: start as u32, ..mention.span }));
    }
    if !is_global && index.locals.contains(name) {
        let problem = problems::variable_of_another_talk(&mention.name);
        return (!may_be_set).then(|| problem.at(file, mention.span));
    }
    let read = if is_global { Index::global } else { Index::local };
    if kind == Kind::Local && !may_be_set && name == "行事" {
        return Some(porting::foreign_calendar().at(file, mention.span));
    }
    if let Some((stem, number)) = written.rsplit_once(['ー', 'ｰ'])
        && mention.role == Role::Uses(kind, Usage::Operand)
        && Value::parse_number(number).is_some()
        && read(index, &name::key(stem)).is_some()
    {
        let problem = problems::long_vowel_in_sum(stem, number);
        return Some(problem.with_fix(format!("{stem}－{number}")).at(file, mention.span));
    }
    let assigned = if is_global { &index.globals } else { &index.locals };
    let provided = system_variables().chain(mouse_variables().iter().map(Name::key));
    // Any two-character name is one slip away from `時` or `年`.
    let provided =
        provided.filter(|known| !is_global && known.chars().count() > 1 && *known != name);
    let nearest = checker.nearest(name, assigned.iter().map(Name::written).chain(provided));
    let is_known = |start: &str| index.global(start).or(read(index, start)).is_some();
    checker.swallowed(mention, nearest, is_known).or_else(|| {
        let problem = match is_global {
            true => problems::unknown_global(&mention.name),
            false => problems::unknown_variable(&mention.name),
        };
        (!may_be_set || nearest.is_some()).then(|| problem.suggest(nearest).at(file, mention.span))
    })
}

/// A local variable with a global's name is meant only if it starts afresh and is then read.
pub(super) fn assigned_without_star(checker: &Checker<'_>, reports: &mut Problems) {
    let (index, mut assignments) = (checker.index, Vec::new());
    walk::walk(checker.loaded, |site, node| {
        if let Node::Statement(statement) = node
            && let StatementKind::Assign(assignment) = &statement.kind
            && let Variable::Local(named) = &assignment.variable
            && index.globals.contains(&named.name)
        {
            let builds_on_itself = in_value(index, site.file, named, statement.span)
                .any(|it| it.name == named.name && matches!(it.role, Role::Uses(Kind::Local, _)));
            assignments.push((site.file, named.clone(), builds_on_itself));
        }
    });
    let updates = assignments.iter().filter(|(.., builds_on_itself)| *builds_on_itself);
    let updates: HashSet<_> = updates.map(|(file, named, _)| (*file, named.span)).collect();
    let (mut started, mut read) = (HashSet::new(), HashSet::new());
    for Mention { site, name, span, role, .. } in &index.mentions {
        match role {
            Role::Defines(Kind::Local, _) if !updates.contains(&(site.file, *span)) => {
                started.insert(name)
            }
            Role::Uses(Kind::Local, _) | Role::Reference(_) => read.insert(name),
            _ => false,
        };
    }
    for (file, Named { name, span }, _) in &assignments {
        if !(started.contains(name) && read.contains(name)) {
            let source = &checker.runtime.sources[*file];
            let fix = with_star(source, *span);
            reports.push(problems::assigned_without_star(name).with_fix(fix).at(*file, *span));
        }
    }
}

/// The name at the span, after a star as wide as the sign before it.
fn with_star(source: &SourceFile, name: Span) -> String {
    let is_narrow = source.slice(Span { start: 0, end: name.start }).ends_with('$');
    format!("{}{}", if is_narrow { '*' } else { '＊' }, source.slice(name))
}

/// What an assignment to `named` mentions after that name.
fn in_value<'a>(
    index: &'a Index,
    file: FileId,
    named: &Named,
    line: Span,
) -> impl Iterator<Item = &'a Mention> {
    index.mentions_from(file, named.span.end).iter().take_while(move |it| it.span.end <= line.end)
}

pub(super) fn overwritten_at_load(checker: &Checker<'_>, reports: &mut Problems) {
    let runtime = checker.runtime;
    for (id, file, label) in walk::labels(checker.loaded) {
        if runtime.dictionary[id].parent.is_some() || !is_init_label(&label.name.name) {
            continue;
        }
        for statement in label.body.iter() {
            let StatementKind::Assign(it) = &statement.kind else { continue };
            let (AssignMode::Set, Variable::Global(named)) = (it.mode, &it.variable) else {
                continue;
            };
            if in_value(checker.index, file, named, statement.span).any(|it| it.name == named.name)
            {
                continue;
            }
            let source = &runtime.sources[file];
            let after = source.slice(Span { start: named.span.end, ..statement.span });
            let Some((at, sign)) = after.char_indices().find(|(_, c)| !c.is_whitespace()) else {
                continue;
            };
            let span =
                Span { end: named.span.end + (at + sign.len_utf8()) as u32, ..statement.span };
            let fix =
                format!("{}{}", source.slice(named.span), if sign.is_ascii() { ':' } else { '：' });
            reports.push(problems::overwritten_at_load(&named.name).with_fix(fix).at(file, span));
        }
    }
}
