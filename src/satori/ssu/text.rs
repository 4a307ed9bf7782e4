//! Cutting, joining and replacing.

use super::{Outcome, TOO_LONG, WRONG_COUNT, answer, count, integer};
use crate::satori::MAX_TEXT_BYTES;
use crate::satori::marks::{Searchable, folded, plain_char, replaced};

/// A negative start counts from the end, and a negative length reaches backwards.
pub(super) fn substring(given: &[String]) -> Outcome {
    let size = given[0].chars().count() as i64;
    let start = i64::from(integer(given, 1).unwrap_or(0));
    let start = if start < 0 { (size + start).max(0) } else { start };
    let end = integer(given, 2).map_or(size, |length| start + i64::from(length));
    let [first, last] = [start.min(end), start.max(end)].map(|at| at.clamp(0, size) as usize);
    answer(given[0].chars().take(last).skip(first).collect())
}

pub(super) fn character(given: &[String]) -> Outcome {
    let index = integer(given, 1).unwrap_or(0).max(0) as usize;
    answer(given[0].chars().nth(index).into_iter().collect())
}

/// The arguments are the text, what parts it, the most pieces, and whether empty ones stay. Unless
/// that `is_one_separator`, each of its characters is one.
pub(crate) fn split(given: &[String], is_one_separator: bool) -> Vec<String> {
    let text = Searchable::new(super::first(given));
    let separator = folded(given.get(1).map_or("", String::as_str));
    if separator.is_empty() {
        return text.rest(0).chars().map(String::from).collect();
    }
    let limit = integer(given, 2).and_then(|it| usize::try_from(it).ok()).unwrap_or(0);
    let keeps_empty = integer(given, 3).is_some_and(|flag| flag != 0);
    let signs: std::collections::BTreeSet<_> = separator.chars().collect();
    let cuts: Vec<_> = match is_one_separator {
        true => text.folded.match_indices(&*separator).collect(),
        false => text.folded.match_indices(|c| signs.contains(&plain_char(c))).collect(),
    };
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (at, found) in cuts {
        if at > start || keeps_empty {
            if pieces.len() + 1 == limit {
                break;
            }
            pieces.push(text.piece(start..at).to_owned());
        }
        start = at + found.len();
    }
    if keeps_empty || pieces.is_empty() && start == 0 || start < text.folded.len() {
        pieces.push(text.rest(start).to_owned());
    }
    pieces
}

pub(super) fn join(given: &[String]) -> Outcome {
    let fits = given[0].len().saturating_mul(given.len()) <= MAX_TEXT_BYTES;
    answer(fits.then(|| given[1..].join(&given[0])).ok_or(TOO_LONG)?)
}

pub(super) fn replace(given: &[String], limit: usize) -> Outcome {
    let (pairs, []) = given[1..].as_chunks() else { return Err(WRONG_COUNT.to_owned()) };
    let pairs: Vec<_> = pairs.iter().map(|[old, new]| (&**old, &**new)).collect();
    answer(replaced(&given[0], &pairs, limit).ok_or(TOO_LONG)?)
}

pub(super) fn erase(given: &[String], limit: usize) -> Outcome {
    let pairs: Vec<_> = given[1..].iter().map(|old| (&**old, "")).collect();
    answer(replaced(&given[0], &pairs, limit).ok_or(TOO_LONG)?)
}

pub(super) fn occurrences(given: &[String]) -> Outcome {
    let wanted = folded(&given[1]);
    count(if wanted.is_empty() { 0 } else { folded(&given[0]).matches(&*wanted).count() })
}
