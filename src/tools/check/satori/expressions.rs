//! Expressions that cannot be calculated, and calls with the wrong number of arguments.

use crate::diagnostic::satori as problems;
use crate::name;
use crate::satori::{calc, marks, ssu};
use crate::syntax::satori::{Part, literal};
use crate::tools::check::Checker;
use crate::tools::check::walk::satori::{Node, Visitor};

/// What the brackets are tried as: two numbers, since one may divide by zero, and an operator.
const STAND_INS: [[&str; 2]; 3] = [["7", "3"], ["2", "13"], ["+", "+"]];

/// With the two texts in turn for its brackets.
fn filled(parts: &[Part], stand_ins: [&str; 2]) -> String {
    let mut stand_ins = stand_ins.into_iter().cycle();
    let text = |part: &Part| match part {
        Part::Plain(text) => text.to_string(),
        _ => stand_ins.next().unwrap_or_default().to_owned(),
    };
    parts.iter().map(text).collect()
}

/// A sign that Satori reads as text, and the operator that was meant.
fn false_operator(condition: &str) -> Option<(&'static str, &'static str)> {
    let text = name::key(condition);
    let mut clauses = text.split("&&").flat_map(|clause| clause.split("||"));
    clauses.find_map(|clause| {
        let rest = ["==", "!=", "<=", ">=", "=~"]
            .iter()
            .fold(clause.into(), |rest: String, sign| rest.replace(sign, "\0"));
        // Beside a comparison these are text to compare, unless they join two.
        let signs: &[_] = match rest.matches(['\0', '<', '>']).count() {
            1 if rest.contains('\0') => &[],
            0 | 1 => {
                &[("=>", ">="), ("=<", "<="), ("=", "=="), ("≧", ">="), ("≦", "<="), ("≠", "!=")]
            }
            _ => &[("&", "&&"), ("|", "||")],
        };
        signs.iter().find(|(sign, _)| rest.contains(sign)).copied()
    })
}

pub(super) fn broken<'a>(checker: &'a Checker<'a>) -> Visitor<'a> {
    let sources = &checker.runtime.sources;
    Box::new(move |place, node, reports| {
        let (Node::Condition(parts) | Node::Calculation(parts)) = node else { return };
        let fails = |stand_ins| calc::calculate(&filled(parts, stand_ins)).is_none();
        let problem = if !parts.is_empty() && STAND_INS.into_iter().all(fails) {
            let shown = filled(parts, ["（…）"; 2]);
            let written = sources[place.file].slice(place.span);
            let shown = if place.is_exact { written.into() } else { marks::plain(&shown) };
            Some(problems::bad_satori_expression(shown))
        } else if let Node::Condition(_) = node {
            let found = false_operator(&filled(parts, STAND_INS[0]));
            found.map(|(sign, meant)| problems::not_a_satori_operator(sign, meant))
        } else {
            None
        };
        reports.extend(problem.map(|problem| place.mark(problem, sources)));
    })
}

pub(super) fn argument_counts<'a>(checker: &'a Checker<'a>) -> Visitor<'a> {
    let runtime = checker.runtime;
    Box::new(move |place, node, reports| {
        let name = match node {
            Node::Form(form, count) if !form.takes(count) => form.name(),
            Node::Call(name, arguments) if !runtime.config.saori.contains_key(name) => {
                let Some((counts, _)) = ssu::function(name) else { return };
                // A bracket may bring more separators with it.
                let is_certain = arguments.iter().all(|it| literal(it).is_some());
                let is_short = is_certain && arguments.len() < *counts.start();
                if !is_short && arguments.len() <= *counts.end() {
                    return;
                }
                name
            }
            _ => return,
        };
        reports.push(place.mark(problems::wrong_satori_arguments(name), &runtime.sources));
    })
}
