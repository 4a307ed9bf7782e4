//! Forms from ekicyou/pasta that are misused, or that are written another way here.

use std::collections::HashSet;

use unicode_ident::is_xid_continue;

use super::index::span_within;
use super::walk::{self, Node};
use super::{Checker, declared};
use crate::baseware::property_patterns;
use crate::diagnostic::{Problem, Problems, porting as problems};
use crate::sakura::{TIME_LIMIT_COMMAND, time_limit_ms};
use crate::source::{SourceFile, is_space};
use crate::syntax::{Expr, ExprKind, Invocation, Part, Phrase, Statement, StatementKind};
use crate::{Value, name};

/// With the part of the text that it is about.
type Finding<'a> = (Problem, &'a str);

pub(super) fn in_trees(checker: &Checker<'_>, reports: &mut Problems) {
    let mut weights = HashSet::new();
    walk::walk(checker.loaded, |site, node| {
        let source = &checker.runtime.sources[site.file];
        let found = match node {
            Node::Markup(span) => {
                let text = source.slice(span);
                unknown_property(checker, text)
                    .map(|(it, part)| (it, span_within(text, span, part)))
            }
            Node::Word(_, word) => word.values.iter().find_map(|value| {
                let problem = weighted_value(source, value)?;
                weights.insert((site.file, value.span)).then_some((problem, value.span))
            }),
            Node::Statement(Statement { span, kind: StatementKind::Command(command) }) => {
                let is_ours = !checker.runtime.config.command.contains_key(TIME_LIMIT_COMMAND);
                (is_ours && is_bad_time_limit(command)).then(|| (problems::bad_time_limit(), *span))
            }
            Node::Label(id, label) if checker.runtime.dictionary[id].parent.is_none() => {
                // Such a label starts a talk, so no earlier line can have asked.
                let is_event = checker.runtime.events().is_event(label.name.name.key());
                let condition = label.traits.condition.as_deref().filter(|_| is_event);
                condition
                    .and_then(first_property)
                    .map(|(name, expr)| (problems::property_out_of_reach(name), expr.span))
            }
            _ => None,
        };
        reports.extend(found.map(|(problem, span)| problem.at(site.file, span)));
    });
}

fn first_property(expr: &Expr) -> Option<(&str, &Expr)> {
    match &expr.kind {
        ExprKind::Property(name) => Some((name, expr)),
        other => other.operands().into_iter().find_map(first_property),
    }
}

fn unknown_property<'a>(checker: &Checker<'_>, text: &'a str) -> Option<Finding<'a>> {
    let mut after_signs =
        text.split(['＄', '$']).skip(1).filter_map(|it| it.strip_prefix(['％', '%']));
    let name = after_signs.find_map(|rest| {
        let name =
            rest.split(|c: char| !c.is_ascii_alphanumeric() && !"._-()".contains(c)).next()?;
        let name = name.trim_end_matches(['.', '(', ')', '-']);
        (name.starts_with(char::is_alphabetic) && name.contains('.')).then_some(name)
    })?;
    let patterns: Vec<_> =
        checker.suggestion(|| Some(property_patterns().collect())).unwrap_or_default();
    let whole = patterns.iter().map(String::as_str).filter(|it| !it.contains(['(', '*']));
    Some((problems::unknown_property(name).suggest(name::nearest(name, whole)), name))
}

/// `値＠２`. A longer number is more likely a price.
fn weighted_value(source: &SourceFile, value: &Phrase) -> Option<Problem> {
    let Part::Markup(last) = value.parts.last()? else { return None };
    let (_, digits) = source.slice(*last).rsplit_once(['＠', '@'])?;
    let weight = name::key(digits).parse::<u8>().ok().filter(|weight| *weight < 100)?;
    let text = source.slice(value.span).rsplit_once(['＠', '@'])?.0.trim_end();
    (!text.is_empty() && last.end == value.span.end).then(|| problems::foreign_weight(text, weight))
}

fn is_bad_time_limit(command: &Invocation) -> bool {
    let guess = |expr: &Expr| match &expr.kind {
        ExprKind::Literal(value) => value.clone(),
        _ => Value::Int(1),
    };
    let values: Vec<_> = command.arguments.iter().map(|argument| guess(&argument.value)).collect();
    command.name.name.key() == TIME_LIMIT_COMMAND
        && (time_limit_ms(&values).is_none()
            || command.arguments.iter().any(|it| it.name.is_some()))
}

/// Most of these lines cannot be read, and so are in no tree.
pub(super) fn in_lines(checker: &Checker<'_>, reports: &mut Problems) {
    for script in &checker.loaded.scripts {
        let source = &checker.runtime.sources[script.file];
        let mut is_code = false;
        for line in source.lines() {
            let whole = source.slice(line);
            let text = whole.trim_matches(is_space);
            is_code ^= text.starts_with("```");
            if is_code || text.starts_with(['＃', '#']) {
                continue;
            }
            let found = order(text)
                .or_else(|| command_for_actor(checker, text))
                .or_else(|| dotted_name(checker, text, whole.starts_with(is_space)))
                .or_else(|| call_by_variable(checker, text));
            reports
                .extend(found.map(|(it, part)| it.at(script.file, span_within(whole, line, part))));
        }
    }
}

/// The name that the text starts with, and the rest.
fn split_name(text: &str) -> (&str, &str) {
    text.split_at(
        text.find(|c| !is_xid_continue(c) && !matches!(c, '・' | '･')).unwrap_or(text.len()),
    )
}

fn order(line: &str) -> Option<Finding<'_>> {
    let is_heading = line.starts_with(['＊', '*', '＆', '&', '・', 'ー', '-']);
    let mut attributes = line.split(['＆', '&']).skip(1).map(|it| it.trim_end_matches(is_space));
    Some((problems::foreign_order(), attributes.find(|it| is_heading && *it == "順番")?))
}

fn command_for_actor<'a>(checker: &Checker<'_>, line: &'a str) -> Option<Finding<'a>> {
    let (command, rest) = split_name(line.strip_prefix(['！', '!'])?);
    let (actor, rest) = split_name(rest.strip_prefix(['＠', '@'])?);
    let key = name::key(command);
    let is_command = key.starts_with(|c: char| c.is_ascii_alphabetic())
        || declared::commands(&checker.runtime.config).any(|known| known == key);
    (is_command && !actor.is_empty() && (rest.is_empty() || rest.starts_with(['（', '('])))
        .then(|| (problems::foreign_command(command, actor), &line[..line.len() - rest.len()]))
}

fn dotted_name<'a>(checker: &Checker<'_>, line: &'a str, is_indented: bool) -> Option<Finding<'a>> {
    let mut chars = line.chars();
    let marker = chars.next().filter(|c| "＊*＠@＄$・".contains(*c))?;
    let (name, rest) = split_name(chars.as_str().trim_start_matches(['＊', '*']));
    let rest = rest.trim_start_matches(is_space);
    if !name.contains(['・', '･']) || name.split(['・', '･']).any(str::is_empty) {
        return None;
    }
    let is_definition = match marker {
        '＊' | '*' => !is_indented,
        '＠' | '@' => rest.starts_with(['：', ':']),
        '＄' | '$' => rest.starts_with(['＝', '=']),
        // Speech has lists like this, but no line calls them.
        _ => {
            let key = name::key(name);
            rest.is_empty() && checker.index.pools.all.iter().any(|pool| pool.target.key() == key)
        }
    };
    let meant = name.replace(['・', '･'], "_");
    is_definition.then(|| (problems::foreign_name(name, &meant).with_fix(&meant), name))
}

/// In speech, `＠＄x（…）` is a word and then a remark in brackets, unless `＄x` names a function.
fn call_by_variable<'a>(checker: &Checker<'_>, line: &'a str) -> Option<Finding<'a>> {
    if line.starts_with(['＞', '>', '？', '?'])
        || line.starts_with("＠？")
        || line.starts_with("@?")
    {
        return None;
    }
    line.split(['＠', '@']).skip(1).find_map(|after| {
        let (name, rest) =
            split_name(after.strip_prefix(['＄', '$'])?.trim_start_matches(['＊', '*']));
        let arguments = rest.strip_prefix(['（', '(']).filter(|_| !name.is_empty())?;
        let (key, functions) = (name::key(name), &checker.runtime.functions);
        let mut values = checker.index.assignments.iter().filter(|it| it.name.key() == key);
        let is_function = |value: &Value| {
            let text = name::key(&value.to_string()).into_owned();
            functions.own.contains_key(&*text) || functions.provided.contains_key(&*text)
        };
        let is_call = line.starts_with(['＄', '$', '！', '!'])
            || arguments.starts_with(['）', ')'])
            || values.any(|it| it.literal.as_ref().is_some_and(is_function));
        let variable = &after[..after.len() - rest.len()];
        is_call.then(|| (problems::foreign_call(variable), variable))
    })
}
