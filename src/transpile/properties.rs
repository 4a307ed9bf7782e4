//! The request for the baseware properties that a line reads.

use super::literal::Quoted;
use crate::syntax::{Child, Expr, ExprKind, Part, StatementKind, TargetName};

/// The method call, if the statement reads any outside its blocks.
pub(super) fn fetch_for_statement(statement: &StatementKind) -> Option<String> {
    let mut names = Vec::new();
    statement.children(|child| match child {
        Child::Expr(expr) => collect(expr, &mut names),
        Child::Parts(parts) => collect_in_parts(parts, &mut names),
        Child::Target(target) => {
            if let TargetName::Computed(expr) = &target.name {
                collect(expr, &mut names);
            }
            target.filters.iter().for_each(|filter| collect(&filter.value, &mut names));
            target.arguments.iter().for_each(|argument| collect(&argument.value, &mut names));
        }
        Child::Assigned(_) | Child::Block(_) => {}
    });
    fetch(names)
}

pub(super) fn fetch_for_parts(parts: &[Part]) -> Option<String> {
    let mut names = Vec::new();
    collect_in_parts(parts, &mut names);
    fetch(names)
}

fn collect_in_parts<'a>(parts: &'a [Part], names: &mut Vec<&'a str>) {
    parts.iter().filter_map(Part::expr).for_each(|expr| collect(expr, names));
}

fn collect<'a>(expr: &'a Expr, names: &mut Vec<&'a str>) {
    match &expr.kind {
        ExprKind::Property(name) => names.push(name),
        other => other.operands().into_iter().for_each(|operand| collect(operand, names)),
    }
}

fn fetch(mut names: Vec<&str>) -> Option<String> {
    let mut seen = std::collections::BTreeSet::new();
    names.retain(|name| seen.insert(*name));
    let names: Vec<_> = names.into_iter().map(|name| Quoted(name).to_string()).collect();
    (!names.is_empty()).then(|| format!("fetch_properties({})", names.join(", ")))
}
