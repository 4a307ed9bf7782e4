//! Slips that make a new character appear: in a speaker's name, or text that is taken for one.

use std::collections::{HashMap, HashSet};

use super::Checker;
use super::index::{Kind, Mention, Role, Usage};
use crate::diagnostic::{Problems, checking as problems};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::pasta::{columns, has_colon_as_text};

/// So many speeches, or a definition, make a speaker one of the main cast.
const MAIN_CAST: usize = 4;
const MAX_COMPARED: usize = 2000;
const MAX_NAME_LENGTH: usize = 64;

pub(super) fn misspelt(checker: &Checker<'_>, reports: &mut Problems) {
    let mut weights: HashMap<&Name, usize> =
        checker.runtime.config.actor.keys().map(|name| (name, MAIN_CAST)).collect();
    let mut first_speeches: Vec<&Mention> = Vec::new();
    for mention in &checker.index.mentions {
        let weight = match mention.role {
            Role::Uses(Kind::Speaker, Usage::Spoken) => 1,
            _ if mention.is_speaker() => MAIN_CAST,
            _ => continue,
        };
        let total = weights.entry(&mention.name).or_default();
        first_speeches.extend((*total == 0).then_some(mention));
        *total += weight;
    }
    let mut cast: Vec<_> = weights.iter().map(|(name, weight)| (*name, *weight)).collect();
    cast.retain(|(_, weight)| *weight > 1);
    cast.sort_by_key(|(name, weight)| (std::cmp::Reverse(*weight), *name));
    for mention in first_speeches.into_iter().filter(|mention| weights[&mention.name] == 1) {
        let alike = checker.suggestion(|| {
            let name = folded(&mention.name);
            let mut others = cast.iter().take(MAX_COMPARED);
            let found = others
                .find(|(other, weight)| resembles(&name, &folded(other), *weight >= MAIN_CAST));
            Some(found?.0.written())
        });
        match alike {
            Some(_) => {
                reports.push(mention.mark(problems::misspelt_speaker(&mention.name).suggest(alike)))
            }
            None => cast.push((&mention.name, 1)),
        }
    }
}

/// The part of a line before its first colon is a speaker, and is not shown.
pub(super) fn made_of_text(checker: &Checker<'_>, reports: &mut Problems) {
    let runtime = checker.runtime;
    // Those that are declared, or that stand anywhere as a speaker would.
    let mut real: HashSet<_> = runtime.config.actor.keys().collect();
    let mut doubtful = Vec::new();
    // The file and the line of the last speaker, and the column at which the text there starts.
    let mut above = None;
    for mention in &checker.index.mentions {
        let (Mention { site, name, span, role, .. }, key) = (mention, mention.name.key());
        if !mention.is_speaker() {
            continue;
        }
        let source = &runtime.sources[site.file];
        let number = source.line_of(span.start);
        let is_first_of_line = above.is_none_or(|(line, _)| line != (site.file, number));
        let is_text = match role {
            Role::Uses(_, Usage::Spoken) if is_first_of_line => {
                let line = source.line_span(number).unwrap_or(*span);
                let (indent, line) = (Span { end: span.start, ..line }, source.slice(line));
                let indent = columns(source.slice(indent));
                let is_under_text = above
                    .is_some_and(|(line, text)| line == (site.file, number - 1) && indent >= text);
                let head = line.split(['：', ':']).next().unwrap_or_default();
                let text_column = if is_under_text { indent } else { columns(head) + 1 };
                above = Some(((site.file, number), text_column));
                is_under_text || is_no_name(key) || opens_with_time_or_address(key, line)
            }
            Role::Uses(_, Usage::Operand) => key.contains('。'),
            _ => false,
        };
        if matches!(key, "条件" | "when") && matches!(role, Role::Uses(..)) {
            doubtful.push((mention, problems::not_a_condition()));
        } else if is_text {
            doubtful.push((mention, problems::text_as_speaker(name)));
        } else {
            real.insert(name);
        }
    }
    doubtful.retain(|(mention, _)| !real.contains(&mention.name));
    reports.extend(doubtful.into_iter().map(|(it, problem)| it.mark(problem)));
}

/// The first few numbers are speakers, as is `村人1`, whatever they go on to say.
fn opens_with_time_or_address(name: &str, line: &str) -> bool {
    let is_numbered = name.ends_with(|c: char| c.is_ascii_digit());
    has_colon_as_text(line) && (!is_numbered || name.parse().is_ok_and(|hour: u8| hour > 4))
}

fn is_no_name(name: &str) -> bool {
    name.contains(['。', '、'])
        || name.starts_with('$') && name.ends_with(']')
        || name.matches(['(', '「']).count() > name.matches([')', '」']).count()
}

/// Without the differences of letter case and between the two kinds of kana.
fn folded(name: &Name) -> Vec<char> {
    let hiragana = |c| match c {
        'ァ'..='ヶ' => char::from_u32(c as u32 - 0x60).unwrap_or(c),
        _ => c,
    };
    name.key().chars().flat_map(char::to_lowercase).map(hiragana).take(MAX_NAME_LENGTH).collect()
}

fn resembles(name: &[char], other: &[char], other_is_main: bool) -> bool {
    let shared = name.iter().zip(other).take_while(|(a, b)| a == b).count();
    // `客A` beside `客B`, and `guard1` beside `guard2`, are numbered on purpose.
    let is_numbered = |name: &[char]| match name {
        [.., last] if last.is_numeric() => true,
        [.., before, last] => {
            last.is_ascii_alphabetic()
                && !before.is_ascii_alphabetic()
                && !matches!(before, 'ぁ'..='ゖ')
        }
        _ => false,
    };
    // One kanji is all that tells `男の子` from `女の子`, and one kana `あお` from `あか`.
    let is_kanji = |name: &[char]| matches!(name.get(shared), Some('一'..='鿿'));
    let is_weak = name.len().max(other.len()) < 3 || is_kanji(name) && is_kanji(other);
    let text = |name: &[char]| name.iter().collect::<String>();
    name == other
        || name.len().max(other.len()) > 1
            && !(is_numbered(name) && shared + 1 == name.len())
            && (other_is_main || !is_weak)
            && strsim::osa_distance(&text(name), &text(other)) <= 1 + name.len() / 8
}
