//! ssu, the functions that come with Satori as a plug-in.

mod format;
mod pattern;
mod text;
mod width;

pub(crate) use text::split;
pub(crate) use width::narrow_script;

use std::ops::RangeInclusive;

use super::marks::folded;
use super::{calc, number};

/// A result, and perhaps the values for `Ｓ０` and the rest.
#[derive(Default)]
pub(crate) struct Answer {
    pub text: String,
    pub values: Option<Vec<String>>,
}

/// A failure is spoken in place of the result, so dictionaries may look for these very words.
pub(crate) type Outcome = Result<Answer, String>;

pub(crate) const WRONG_COUNT: &str = "引数の個数が正しくありません。";
const TOO_LONG: &str = "結果が長すぎます。";

pub(crate) fn incalculable(expression: &str) -> String {
    format!("'{expression}' 式が計算不能です。")
}

#[derive(Clone, Copy)]
pub(crate) enum Work {
    Pure(fn(&[String]) -> Outcome),
    Choice,
    ListImages,
    MakeFolder,
}

const ANY: usize = usize::MAX;

/// With the numbers of arguments that each takes.
pub(crate) const FUNCTIONS: &[(&str, RangeInclusive<usize>, Work)] = &[
    ("calc", 1..=1, Work::Pure(|given| calculated(&given[0], calc::calculate))),
    ("calc_float", 1..=1, Work::Pure(|given| calculated(&given[0], calc::calculate_float))),
    ("if", 2..=3, Work::Pure(|given| pick(given, if holds(&given[0])? { 1 } else { 2 }))),
    ("unless", 2..=3, Work::Pure(|given| pick(given, if holds(&given[0])? { 2 } else { 1 }))),
    ("nswitch", 2..=ANY, Work::Pure(by_position)),
    ("switch", 2..=ANY, Work::Pure(|given| first_case(given, |a, b| format!("({a})==({b})")))),
    ("iflist", 2..=ANY, Work::Pure(|given| first_case(given, |a, b| format!("{a}{b}")))),
    ("choice", 0..=ANY, Work::Choice),
    ("substr", 1..=ANY, Work::Pure(text::substring)),
    ("at", 2..=2, Work::Pure(text::character)),
    ("length", 0..=ANY, Work::Pure(|given| count(first(given).chars().count()))),
    ("reverse", 0..=ANY, Work::Pure(|given| answer(first(given).chars().rev().collect()))),
    ("split", 1..=ANY, Work::Pure(|given| list(split(given, false)))),
    ("split_string", 1..=ANY, Work::Pure(|given| list(split(given, true)))),
    ("join", 1..=ANY, Work::Pure(text::join)),
    ("replace", 3..=ANY, Work::Pure(|given| text::replace(given, ANY))),
    ("replace_first", 3..=3, Work::Pure(|given| text::replace(given, 1))),
    ("erase", 2..=ANY, Work::Pure(|given| text::erase(given, ANY))),
    ("erase_first", 2..=2, Work::Pure(|given| text::erase(given, 1))),
    ("count", 2..=2, Work::Pure(text::occurrences)),
    ("compare", 2..=2, Work::Pure(|given| compare(given, false, |a, b| a == b))),
    ("compare_case", 2..=2, Work::Pure(|given| compare(given, true, |a, b| a == b))),
    ("compare_head", 2..=2, Work::Pure(|given| compare(given, false, starts_with))),
    ("compare_head_case", 2..=2, Work::Pure(|given| compare(given, true, starts_with))),
    ("compare_tail", 2..=2, Work::Pure(|given| compare(given, false, |a, b| a.ends_with(b)))),
    ("compare_tail_case", 2..=2, Work::Pure(|given| compare(given, true, |a, b| a.ends_with(b)))),
    ("is_empty", 0..=ANY, Work::Pure(|given| flag(first(given).is_empty()))),
    ("is_digit", 0..=ANY, Work::Pure(is_number)),
    ("is_alpha", 0..=ANY, Work::Pure(is_alphabetic)),
    ("zen2han", 1..=2, Work::Pure(width::narrow)),
    ("han2zen", 1..=2, Work::Pure(width::widen)),
    ("hira2kata", 1..=1, Work::Pure(|given| width::shift_kana(&given[0], 'ぁ'..='ん', 'ァ'))),
    ("kata2hira", 1..=1, Work::Pure(|given| width::shift_kana(&given[0], 'ァ'..='ン', 'ぁ'))),
    ("sprintf", 1..=ANY, Work::Pure(format::sprintf)),
    ("regex_match", 2..=3, Work::Pure(pattern::matches)),
    ("regex_find", 2..=4, Work::Pure(pattern::find)),
    ("regex_findall", 2..=3, Work::Pure(|given| list(pattern::find_all(given)?))),
    ("regex_count", 2..=3, Work::Pure(|given| count(pattern::find_all(given)?.len()))),
    ("regex_replace", 3..=4, Work::Pure(|given| pattern::replace(given, Some(&given[2]), ANY))),
    ("regex_replace_first", 3..=4, Work::Pure(|given| pattern::replace(given, Some(&given[2]), 1))),
    ("regex_erase", 2..=3, Work::Pure(|given| pattern::replace(given, None, ANY))),
    ("regex_erase_first", 2..=3, Work::Pure(|given| pattern::replace(given, None, 1))),
    ("regex_split", 2..=4, Work::Pure(pattern::split)),
    ("regex_escape", 1..=1, Work::Pure(pattern::escape)),
    ("lsimg", 0..=ANY, Work::ListImages),
    ("mkdir", 0..=ANY, Work::MakeFolder),
];

pub(crate) fn function(name: &str) -> Option<(&'static RangeInclusive<usize>, Work)> {
    FUNCTIONS.iter().find(|(known, ..)| *known == name).map(|(_, counts, work)| (counts, *work))
}

pub(crate) fn answer(text: String) -> Outcome {
    Ok(Answer { text, values: None })
}

pub(crate) fn list(values: Vec<String>) -> Outcome {
    Ok(Answer { text: values.len().to_string(), values: Some(values) })
}

fn count(count: usize) -> Outcome {
    answer(count.to_string())
}

fn flag(is_so: bool) -> Outcome {
    answer(number::flag(is_so))
}

fn first(given: &[String]) -> &str {
    given.first().map_or("", String::as_str)
}

fn integer(given: &[String], index: usize) -> Option<i32> {
    given.get(index).map(|text| number::leading(text))
}

pub(crate) fn pick(given: &[String], index: usize) -> Outcome {
    answer(given.get(index).cloned().unwrap_or_default())
}

fn calculated(expression: &str, calculate: fn(&str) -> Option<String>) -> Outcome {
    answer(calculate(expression).ok_or_else(|| incalculable(expression))?)
}

fn holds(expression: &str) -> Result<bool, String> {
    calc::holds(expression).ok_or_else(|| incalculable(expression))
}

fn by_position(given: &[String]) -> Outcome {
    let position = usize::try_from(number::leading(&given[0])).ok().filter(|it| *it > 0);
    pick(given, position.unwrap_or(ANY))
}

/// After the subject come pairs of a test and a result, and perhaps a result for when none holds.
fn first_case(given: &[String], test: fn(&str, &str) -> String) -> Outcome {
    let (cases, otherwise) = given[1..].as_chunks();
    if given[0].len().saturating_mul(cases.len()) > super::MAX_TEXT_BYTES {
        return Err(TOO_LONG.to_owned());
    }
    for [case, result] in cases {
        if holds(&test(&given[0], case))? {
            return answer(result.clone());
        }
    }
    pick(otherwise, 0)
}

/// Width never matters.
fn compare(given: &[String], minds_case: bool, test: fn(&str, &str) -> bool) -> Outcome {
    let [left, right] = [&given[0], &given[1]].map(|text| {
        let narrow = width::narrowed(&folded(text));
        if minds_case { narrow } else { narrow.to_ascii_lowercase() }
    });
    flag(test(&left, &right))
}

/// No text starts with nothing, though every text ends with it.
fn starts_with(text: &str, start: &str) -> bool {
    !start.is_empty() && text.starts_with(start)
}

fn is_number(given: &[String]) -> Outcome {
    let allows_point = given.get(1).is_none_or(|kind| !matches!(&**kind, "int" | "整数"));
    let digits = first(given).replacen(['.', '．'], "", allows_point.into());
    flag(number::whole(&digits).is_some())
}

fn is_alphabetic(given: &[String]) -> Outcome {
    let mut letters = first(given).chars().map(crate::name::narrow);
    flag(!first(given).is_empty() && letters.all(|c| c.is_ascii_alphabetic()))
}
