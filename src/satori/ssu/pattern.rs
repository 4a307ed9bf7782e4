//! The `regex_` functions. The arguments start with the text and the pattern.

use regex_lite::{Captures, Regex, RegexBuilder};

use super::{Answer, Outcome, TOO_LONG, answer, integer, list};
use crate::satori::MAX_TEXT_BYTES;
use crate::satori::marks::{Searchable, folded, outside};

/// A search takes the size of the pattern times the length of the text, and cannot be interrupted.
const MAX_WORK: usize = 1 << 28;
const MAX_PATTERN_SIZE: usize = 1 << 20;

fn compile(given: &[String], options: usize) -> Result<(Searchable<'_>, Regex), String> {
    let options = given.get(options).map(|it| it.to_ascii_lowercase()).unwrap_or_default();
    if options.contains(|c| !"ismx ,".contains(c)) {
        return Err("正規表現のオプションが正しくありません（i, s, m, x が使えます）。".to_owned());
    }
    let regex = RegexBuilder::new(&folded(&given[1]))
        .case_insensitive(options.contains('i'))
        .dot_matches_new_line(options.contains('s'))
        .multi_line(options.contains('m'))
        .ignore_whitespace(options.contains('x'))
        .size_limit(MAX_PATTERN_SIZE.min(MAX_WORK / given[0].len().max(1)))
        .build();
    let regex = regex
        .map_err(|error| format!("この正規表現は使えません: {}", outside(&error.to_string())))?;
    Ok((Searchable::new(&given[0]), regex))
}

fn groups(text: &Searchable<'_>, found: Option<Captures<'_>>) -> Option<Vec<String>> {
    let piece =
        |group: Option<regex_lite::Match<'_>>| group.map_or("", |it| text.piece(it.range()));
    Some(found.iter().flat_map(Captures::iter).map(piece).map(str::to_owned).collect())
}

pub(super) fn matches(given: &[String]) -> Outcome {
    let (text, regex) = compile(given, 2)?;
    let found = regex.captures(&text.folded);
    Ok(Answer { text: u8::from(found.is_some()).to_string(), values: groups(&text, found) })
}

pub(super) fn find(given: &[String]) -> Outcome {
    let (text, regex) = compile(given, 2)?;
    let starts: Vec<_> =
        text.folded.char_indices().map(|(at, _)| at).chain([text.folded.len()]).collect();
    let start = i64::from(integer(given, 3).unwrap_or(0));
    let start =
        usize::try_from(if start < 0 { start + starts.len() as i64 - 1 } else { start }).ok();
    let found = start.and_then(|start| regex.captures_at(&text.folded, *starts.get(start)?));
    let at = found.as_ref().and_then(|found| starts.binary_search(&found.get(0)?.start()).ok());
    Ok(Answer { text: at.map_or(-1, |at| at as i64).to_string(), values: groups(&text, found) })
}

pub(super) fn find_all(given: &[String]) -> Result<Vec<String>, String> {
    let (text, regex) = compile(given, 2)?;
    Ok(regex.find_iter(&text.folded).map(|found| text.piece(found.range()).to_owned()).collect())
}

/// Without a replacement, the options stand in its place.
pub(super) fn replace(given: &[String], with: Option<&str>, limit: usize) -> Outcome {
    let (text, regex) = compile(given, if with.is_some() { 3 } else { 2 })?;
    let (mut result, mut start) = (String::new(), 0);
    for found in regex.captures_iter(&text.folded).take(limit) {
        let whole = found.get(0).map_or(start..start, |whole| whole.range());
        let group = |it: Option<regex_lite::Match<'_>>| it.map_or("", |it| text.piece(it.range()));
        result += text.piece(start..whole.start);
        let mut rest = with.unwrap_or_default();
        while let Some((before, after)) =
            rest.split_once('$').filter(|_| result.len() <= MAX_TEXT_BYTES)
        {
            let digits = after.len() - after.trim_start_matches(|c: char| c.is_ascii_digit()).len();
            let (piece, length) = match (after.chars().next(), after.find('}')) {
                _ if digits > 0 => {
                    (group(after[..digits].parse().ok().and_then(|it| found.get(it))), digits)
                }
                (Some('{'), Some(end)) => (group(found.name(&after[1..end])), end + 1),
                (Some('&'), _) => (text.piece(whole.clone()), 1),
                (Some('`'), _) => (text.piece(0..whole.start), 1),
                (Some('\''), _) => (text.rest(whole.end), 1),
                (Some('_'), _) => (text.rest(0), 1),
                (next, _) => ("$", usize::from(next == Some('$'))),
            };
            result.extend([before, piece]);
            rest = &after[length..];
        }
        result += rest;
        start = whole.end;
        if result.len() > MAX_TEXT_BYTES {
            return Err(TOO_LONG.to_owned());
        }
    }
    answer(result + text.rest(start))
}

pub(super) fn split(given: &[String]) -> Outcome {
    let (text, regex) = compile(given, 2)?;
    let limit = integer(given, 3).and_then(|it| usize::try_from(it).ok()?.checked_sub(1));
    let is_inside = |at| at > 0 && at < text.folded.len();
    let cuts = regex.find_iter(&text.folded).filter(|it| !it.is_empty() || is_inside(it.start()));
    let (mut pieces, mut start) = (Vec::new(), 0);
    for cut in cuts.take(limit.unwrap_or(usize::MAX)) {
        pieces.push(text.piece(start..cut.start()).to_owned());
        start = cut.end();
    }
    pieces.push(text.rest(start).to_owned());
    list(pieces)
}

pub(super) fn escape(given: &[String]) -> Outcome {
    answer(outside(&regex_lite::escape(&folded(&given[0]))))
}
