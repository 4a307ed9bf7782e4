//! Full and half width, and the two kinds of kana.

use std::ops::RangeInclusive;

use unicode_normalization::UnicodeNormalization as _;

use super::{Outcome, answer};
use crate::name;
use crate::satori::marks::{outside_char, plain_char};

/// Where Satori's pair is not Unicode's. Each is full-width, then half-width.
const OWN_PAIRS: [(char, char); 12] = [
    ('　', ' '),
    ('”', '"'),
    ('’', '\''),
    ('‘', '`'),
    ('ー', '-'),
    ('￥', '\\'),
    ('「', '['),
    ('」', ']'),
    ('、', ','),
    ('。', '.'),
    ('÷', '/'),
    ('×', '*'),
];
const HALF_WIDTH_KANA: RangeInclusive<char> = 'ｦ'..='ﾟ';

/// Whether a conversion that names these kinds, or none, takes in the half-width character.
fn is_among(narrow: char, kinds: Option<&String>) -> bool {
    let kind = match narrow {
        'a'..='z' | 'A'..='Z' => "アルファベット",
        '0'..='9' => "数字",
        _ if narrow.is_ascii() => "記号",
        _ => "カナ",
    };
    kinds.is_none_or(|kinds| kinds.contains(kind))
}

fn narrow_char(c: char) -> String {
    if let Some((_, narrow)) = OWN_PAIRS.iter().find(|(wide, _)| *wide == c) {
        return narrow.to_string();
    }
    let half = |part: char| HALF_WIDTH_KANA.clone().find(|half| half.nfkd().eq([part]));
    let kana = matches!(c, 'ァ'..='ヴ').then(|| c.nfd().map(half).collect()).flatten();
    kana.unwrap_or_else(|| name::narrow(c).to_string())
}

pub(super) fn narrowed(text: &str) -> String {
    text.chars().map(narrow_char).collect()
}

/// A setting that holds a script may be typed in full width.
pub(crate) fn narrow_script(text: &str) -> String {
    text.chars().map(|c| if c == '￥' { '\\' } else { name::narrow(c) }).collect()
}

/// What a conversion makes is text, or outside text could be turned into a tag or a bracket.
pub(super) fn narrow(given: &[String]) -> Outcome {
    let convert = |c: char| {
        let narrow = narrow_char(plain_char(c));
        let is_changed = narrow.starts_with(|it| it != plain_char(c) && is_among(it, given.get(1)));
        if is_changed { narrow.chars().map(outside_char).collect() } else { c.to_string() }
    };
    answer(given[0].chars().map(convert).collect())
}

pub(super) fn widen(given: &[String]) -> Outcome {
    let mut wide = String::new();
    for c in given[0].chars() {
        match plain_char(c) {
            plain if !is_among(plain, given.get(1)) => wide.push(c),
            plain if HALF_WIDTH_KANA.contains(&plain) || matches!(plain, '｡' | '･') => {
                // A voicing mark joins the kana before it.
                let is_voiced =
                    matches!(plain, 'ﾞ' | 'ﾟ') && wide.ends_with(|it| matches!(it, 'ァ'..='ヴ'));
                let before = is_voiced.then(|| wide.pop()).flatten();
                wide.extend(before.into_iter().chain([plain]).nfkc());
            }
            '*' => wide.push('＊'),
            plain @ ' '..='~' => {
                let own = OWN_PAIRS.iter().find(|(_, narrow)| *narrow == plain);
                wide.push(outside_char(own.map_or(name::widen(plain), |(wide, _)| *wide)));
            }
            _ => wide.push(c),
        }
    }
    answer(wide)
}

pub(super) fn shift_kana(text: &str, from: RangeInclusive<char>, first: char) -> Outcome {
    let shifted = |c: char| char::from_u32(c as u32 - *from.start() as u32 + first as u32);
    answer(
        text.chars()
            .map(|c| from.contains(&c).then(|| shifted(c)).flatten().unwrap_or(c))
            .collect(),
    )
}
