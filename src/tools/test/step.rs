//! One line of a scenario.

use jiff::civil::DateTime;

use crate::baseware::{property_name, stand_in};
use crate::diagnostic::messages::testing as messages;
use crate::diagnostic::{Message, Problem, testing as problems};
use crate::name::Name;
use crate::tools::input;
use crate::{Language, LocalTime, Value, name};

const MAX_WAIT_SECONDS: i64 = 7 * 24 * 3600;

#[derive(Debug)]
pub(super) enum Step {
    Seed(u64),
    Time(LocalTime),
    Set(String, Value),
    /// A peer's name, perhaps with a tool's, and what it is taken to answer from here on.
    Canned(Name, Value),
    Restart,
    /// Gives the ghost something to answer.
    Act(Action),
    Expect(Expectation),
}

#[derive(Debug)]
pub(super) enum Action {
    Start,
    Event(String, Vec<String>),
    Label(String, Vec<String>),
    Choose(String),
    /// In seconds.
    Wait(i64),
}

#[derive(Debug)]
pub(super) enum Expectation {
    Says(String),
    DoesNotSay(String),
    Silent,
    Saved(String, Value),
    Snapshot(String),
}

/// Its English and its Japanese spelling, an example, and how its value is read.
type Key = ([&'static str; 2], fn() -> Message, fn(&str) -> Option<Step>);

const KEYS: &[Key] = {
    use {Action::*, Expectation::*, Step::*, input::call};
    &[
        (["seed", "シード"], messages::seed_example, |it| name::key(it).parse().ok().map(Seed)),
        (["time", "時刻"], messages::time_example, |it| time(it).map(Time)),
        (["set", "代入"], messages::set_example, |it| {
            variable(it).map(|(name, to)| Set(name, to))
        }),
        (["canned", "仮応答"], messages::canned_example, canned),
        (["start", "開始"], messages::start_example, |it| it.is_empty().then_some(Act(Start))),
        (["event", "イベント"], messages::event_example, |it| {
            call(it).map(|(name, rest)| Act(Event(name, rest)))
        }),
        (["label", "ラベル"], messages::label_example, |it| {
            call(it).map(|(name, rest)| Act(Label(name, rest)))
        }),
        (["choose", "選ぶ"], messages::choose_example, |it| phrase(it).map(Choose).map(Act)),
        (["wait", "待つ"], messages::wait_example, |it| seconds(it).map(Wait).map(Act)),
        (["restart", "再起動"], messages::restart_example, |it| {
            it.is_empty().then_some(Restart)
        }),
        (["says", "言う"], messages::says_example, |it| phrase(it).map(Says).map(Expect)),
        (["does not say", "言わない"], messages::does_not_say_example, |it| {
            phrase(it).map(DoesNotSay).map(Expect)
        }),
        (["silent", "無言"], messages::silent_example, |it| {
            it.is_empty().then_some(Expect(Silent))
        }),
        (["saved", "保存"], messages::saved_example, |it| {
            variable(it).map(|(name, value)| Expect(Saved(name, value)))
        }),
        (["snapshot", "スナップショット"], messages::snapshot_example, |it| {
            file_name(it).map(Snapshot).map(Expect)
        }),
    ]
};

impl Step {
    /// `line` is trimmed.
    pub(super) fn read(line: &str, language: Language) -> Result<Self, Problem> {
        let (written, value) = line.split_once([':', '：']).unwrap_or((line, ""));
        let wanted =
            name::key(written).to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ");
        let Some((_, example, read)) = KEYS.iter().find(|key| key.0.contains(&&*wanted)) else {
            let known: Vec<_> = KEYS.iter().map(|key| language.select(key.0)).collect();
            let nearest = name::nearest(&wanted, KEYS.iter().flat_map(|key| key.0));
            let known = known.join(&messages::list_separator().text(language));
            return Err(problems::scenario_unknown_key(written.trim(), known).suggest(nearest));
        };
        read(value.trim())
            .ok_or_else(|| problems::scenario_bad_value(written.trim(), example().text(language)))
    }
}

fn phrase(text: &str) -> Option<String> {
    let text = input::inside_quotes(text).unwrap_or(text);
    (!text.trim().is_empty()).then(|| text.to_owned())
}

fn variable(text: &str) -> Option<(String, Value)> {
    let (name, value) = text.split_once(['=', '＝'])?;
    let name = name::key(name.trim().trim_start_matches(['$', '＄', '*', '＊']));
    if let Some(property) = name.strip_prefix('%') {
        return Some((stand_in(&property_name(property)?), input::value(value.trim())));
    }
    // `+=`, `>=` and `==` would otherwise be read as part of the name or of the value.
    let is_plain =
        name.chars().all(unicode_ident::is_xid_continue) && !value.starts_with(['=', '＝']);
    (is_plain && !name.is_empty()).then(|| (name.into_owned(), input::value(value.trim())))
}

fn canned(text: &str) -> Option<Step> {
    let (names, value) = text.split_once(['=', '＝'])?;
    let names = input::split(names.trim_start_matches(['@', '＠']))?;
    matches!(names.len(), 1 | 2)
        .then(|| Step::Canned(Name::new(&names.join(" ")), input::value(value.trim())))
}

fn file_name(text: &str) -> Option<String> {
    let is_plain = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | ' ');
    let name = name::key(text);
    ((1..=40).contains(&name.chars().count()) && name.chars().all(is_plain))
        .then(|| name.into_owned())
}

fn time(text: &str) -> Option<LocalTime> {
    let text = name::key(text);
    let fields = text.split(|c| "-/:T 年月日時分秒".contains(c)).filter(|field| !field.is_empty());
    let numbers: Vec<i16> = fields.map(|field| field.parse().ok()).collect::<Option<_>>()?;
    let (year, rest) = numbers.split_first().filter(|(year, _)| **year >= 1000)?;
    let rest: Vec<i8> =
        rest.iter().map(|number| i8::try_from(*number).ok()).collect::<Option<_>>()?;
    let (month, day, hour, minute, second) = match rest[..] {
        [month, day, hour, minute] => (month, day, hour, minute, 0),
        [month, day, hour, minute, second] => (month, day, hour, minute, second),
        _ => return None,
    };
    DateTime::new(*year, month, day, hour, minute, second, 0).ok().map(LocalTime::civil)
}

fn seconds(text: &str) -> Option<i64> {
    let text = name::key(text).to_lowercase();
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    let unit = match unit.trim() {
        "s" | "sec" | "second" | "seconds" | "秒" => 1,
        "min" | "minute" | "minutes" | "分" => 60,
        "h" | "hour" | "hours" | "時間" => 3600,
        "day" | "days" | "日" => 24 * 3600,
        _ => return None,
    };
    number
        .parse::<i64>()
        .ok()?
        .checked_mul(unit)
        .filter(|total| (1..=MAX_WAIT_SECONDS).contains(total))
}
