//! A speaker's name with a slip in it, which makes a new character appear.

use std::collections::HashMap;

use super::Checker;
use super::index::{Kind, Mention, Role, Usage};
use crate::diagnostic::{Report, checking as problems};
use crate::name::Name;

/// So many speeches, or a definition, make a speaker one of the main cast.
const MAIN_CAST: usize = 4;
const MOST_COMPARED: usize = 2000;
const LONGEST_NAME: usize = 64;

pub(super) fn misspelt(checker: &Checker<'_>, reports: &mut Vec<Report>) {
    let mut weights: HashMap<&Name, usize> =
        checker.runtime.config.actor.keys().map(|name| (name, MAIN_CAST)).collect();
    let mut first_speeches: Vec<&Mention> = Vec::new();
    for mention in &checker.index.mentions {
        let weight = match mention.role {
            Role::Uses(Kind::Speaker, Usage::Spoken) => 1,
            Role::Uses(Kind::Speaker, _) | Role::Defines(Kind::Speaker, _) => MAIN_CAST,
            _ => continue,
        };
        let total = weights.entry(&mention.name).or_default();
        first_speeches.extend((*total == 0).then_some(mention));
        *total += weight;
    }
    let mut cast: Vec<_> = weights
        .iter()
        .filter(|(_, weight)| **weight > 1)
        .map(|(name, weight)| (*name, *weight))
        .collect();
    cast.sort_by_key(|(name, weight)| (std::cmp::Reverse(*weight), *name));
    for mention in first_speeches.into_iter().filter(|mention| weights[&mention.name] == 1) {
        let alike = checker.suggestion(|| {
            let name = folded(&mention.name);
            let mut others = cast.iter().take(MOST_COMPARED);
            others
                .find(|(other, weight)| resembles(&name, &folded(other), *weight >= MAIN_CAST))
                .copied()
        });
        match alike {
            Some((other, _)) => {
                let problem =
                    problems::misspelt_speaker(&mention.name).suggest(Some(other.written()));
                reports.push(problem.at(mention.site.file, mention.span));
            }
            None => cast.push((&mention.name, 1)),
        }
    }
}

/// Without the differences of letter case and between the two kinds of kana.
fn folded(name: &Name) -> Vec<char> {
    let hiragana = |c| match c {
        'ァ'..='ヶ' => char::from_u32(c as u32 - 0x60).unwrap_or(c),
        _ => c,
    };
    name.key().chars().flat_map(char::to_lowercase).map(hiragana).take(LONGEST_NAME).collect()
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
    let is_weak = name.len().max(other.len()) < 3
        || [name, other]
            .iter()
            .all(|name| name.get(shared).is_some_and(|c| matches!(c, '一'..='鿿')));
    let text = |name: &[char]| name.iter().collect::<String>();
    name == other
        || name.len().max(other.len()) > 1
            && !(is_numbered(name) && shared + 1 == name.len())
            && (other_is_main || !is_weak)
            && strsim::osa_distance(&text(name), &text(other)) <= 1 + name.len() / 8
}
