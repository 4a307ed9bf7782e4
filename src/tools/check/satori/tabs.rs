//! Spaces and tabs that make a name other than the one that was meant.

use std::collections::HashSet;

use crate::diagnostic::{Problem, satori as problems};
use crate::source::Span;
use crate::syntax::satori::{Block, LineKind, Part, literal};
use crate::tools::check::Checker;
use crate::tools::check::index::{Role, SatoriNames, span_within};
use crate::tools::check::walk::satori::{Node, Place, Use, Visitor};

const SPACES: [char; 2] = [' ', '　'];

fn compares(text: &str) -> bool {
    let text = crate::name::key(text);
    ["==", "!=", "<", ">", "&&", "||"].iter().any(|sign| text.contains(sign))
}

/// The text before a space that stands for a tab in a `＞` or a `＿` line.
pub(super) fn in_target<'a>(
    names: &SatoriNames,
    usage: Use<'_>,
    parts: &'a [Part],
) -> Option<&'a str> {
    let Part::Plain(text) = parts.first()? else { return None };
    if literal(parts).is_some_and(|name| names.has_talk(name)) {
        return None;
    }
    let mut splits = text.match_indices(SPACES).take(16).map(|(at, _)| text.split_at(at));
    let is_mistake = |(name, rest): &(&str, &str)| match (usage, rest.trim()) {
        (Use::Choice, id) => parts.len() == 1 && !id.is_empty() && names.has_talk(id),
        (_, "") if parts.len() == 1 => false,
        (_, rest) => {
            let has_sign = |part: &Part| matches!(part, Part::Plain(text) if compares(text));
            !name.is_empty() && (names.has_talk(name) || compares(rest))
                || parts[1..].iter().any(has_sign)
        }
    };
    splits.find(is_mistake).map(|(name, _)| name)
}

pub(super) fn misplaced<'a>(checker: &'a Checker<'a>) -> Visitor<'a> {
    let (sources, index) = (&checker.runtime.sources, checker.index);
    let uses = index.mentions.iter().filter(|it| matches!(it.role, Role::InSatori(_)));
    let used: HashSet<_> = uses.map(|mention| mention.name.written()).collect();
    Box::new(move |place, node, reports| {
        let text = sources[place.file].slice(place.span);
        // Marks the run of spaces that follows `before`, which the place starts with.
        let spaces_after = |before: &str, problem: Problem, fix: &str| {
            let rest = text.strip_prefix(before).filter(|_| place.is_exact);
            let run = rest.map(|rest| &rest[..rest.len() - rest.trim_start().len()]);
            let span = run.filter(|it| !it.is_empty()).map(|it| span_within(text, place.span, it));
            let place =
                Place { span: span.unwrap_or(place.span), is_exact: span.is_some(), ..place };
            place.mark(problem.with_fix(fix), sources)
        };
        let padded = |name: &str| {
            let trimmed = name.trim_matches(SPACES);
            let problem = || problems::padded_satori_name(name).with_fix(trimmed);
            (trimmed != name && !used.contains(name)).then(|| place.mark(problem(), sources))
        };
        reports.extend(match node {
            Node::Heading(block) => match before_condition(block) {
                Some(name) => Some(spaces_after(name, problems::space_for_tab(), "\t")),
                // Spaces part the keywords of a talk that is searched for.
                None if block.name.contains('「') || block.name.trim().contains(SPACES) => None,
                None => padded(&block.name),
            },
            Node::Name(usage @ (Use::Jump | Use::Choice), parts) => {
                let name = in_target(&index.satori, usage, parts);
                name.map(|name| spaces_after(name, problems::space_for_tab(), "\t"))
            }
            Node::Name(Use::Assigned, parts) => literal(parts).and_then(padded),
            Node::Line(line) => match &line.kind {
                LineKind::BadAssignment => {
                    let name = text.split(SPACES).next().unwrap_or_default();
                    Some(spaces_after(name, problems::assignment_without_tab(), "\t"))
                }
                LineKind::Assignment(it) if !it.is_calculated => {
                    let has_sign =
                        |it: &Part| matches!(it, Part::Plain(text) if text.contains('＝'));
                    let tab = text.find('\t').filter(|_| it.name.iter().any(has_sign));
                    tab.map(|at| {
                        let at = place.span.start as usize + at;
                        problems::tab_after_calculation().at(place.file, Span::new(at, at + 1))
                    })
                }
                _ => None,
            },
            _ => None,
        });
    })
}

/// The start of a name that ends in what was meant as its condition.
fn before_condition(block: &Block) -> Option<&str> {
    let (before, rest) = block.name.split_at(block.name.find('（')?);
    let name = before.trim_end_matches(['!', '！', '(']);
    let is_parted = name.ends_with(SPACES);
    let is_one_bracket = rest.ends_with('）') && name.trim().is_empty();
    (block.condition.is_none() && (compares(rest) || is_parted && is_one_bracket))
        .then(|| name.split(SPACES).next())?
}
