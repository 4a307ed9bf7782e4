//! One line of a scenario.

use jiff::civil::DateTime;

use crate::diagnostic::messages::testing as messages;
use crate::diagnostic::{Problem, testing as problems};
use crate::tools::input;
use crate::{Language, LocalTime, Value, name};

const LONGEST_WAIT: i64 = 7 * 24 * 3600;

#[derive(Debug)]
pub(super) enum Step {
    Seed(u64),
    Time(LocalTime),
    Set(String, Value),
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

/// In English and in Japanese.
struct Key {
    names: [&'static str; 2],
    examples: [&'static str; 2],
    read: fn(&str) -> Option<Step>,
}

const KEYS: &[Key] = &[
    Key {
        names: ["seed", "シード"],
        examples: ["seed: 1", "シード：１"],
        read: |text| name::key(text).parse().ok().map(Step::Seed),
    },
    Key {
        names: ["time", "時刻"],
        examples: ["time: 2026-01-02 15:04", "時刻：2026-01-02 15:04"],
        read: |text| time(text).map(Step::Time),
    },
    Key {
        names: ["set", "代入"],
        examples: ["set: name = Ann", "代入：名前＝太郎"],
        read: |text| variable(text).map(|(name, value)| Step::Set(name, value)),
    },
    Key {
        names: ["start", "開始"],
        examples: ["start", "開始"],
        read: |text| text.is_empty().then_some(Step::Act(Action::Start)),
    },
    Key {
        names: ["event", "イベント"],
        examples: [
            "event: OnUserInput username \"Ann Lee\"",
            "イベント：OnUserInput　username　「山田　太郎」",
        ],
        read: |text| input::call(text).map(|(name, rest)| Step::Act(Action::Event(name, rest))),
    },
    Key {
        names: ["label", "ラベル"],
        examples: ["label: greeting Ann", "ラベル：挨拶　太郎"],
        read: |text| input::call(text).map(|(name, rest)| Step::Act(Action::Label(name, rest))),
    },
    Key {
        names: ["choose", "選ぶ"],
        examples: ["choose: Never mind", "選ぶ：なんでもない"],
        read: |text| phrase(text).map(|text| Step::Act(Action::Choose(text))),
    },
    Key {
        names: ["wait", "待つ"],
        examples: [
            "wait: 10 minutes` (7 days at most), or `wait: 30 s",
            "待つ：３０秒」「待つ：１０分」「待つ：７日（最長）",
        ],
        read: |text| seconds(text).map(|seconds| Step::Act(Action::Wait(seconds))),
    },
    Key {
        names: ["restart", "再起動"],
        examples: ["restart", "再起動"],
        read: |text| text.is_empty().then_some(Step::Restart),
    },
    Key {
        names: ["says", "言う"],
        examples: ["says: Good morning", "言う：おはよう"],
        read: |text| phrase(text).map(|text| Step::Expect(Expectation::Says(text))),
    },
    Key {
        names: ["does not say", "言わない"],
        examples: ["does not say: Good night", "言わない：おやすみ"],
        read: |text| phrase(text).map(|text| Step::Expect(Expectation::DoesNotSay(text))),
    },
    Key {
        names: ["silent", "無言"],
        examples: ["silent", "無言"],
        read: |text| text.is_empty().then_some(Step::Expect(Expectation::Silent)),
    },
    Key {
        names: ["saved", "保存"],
        examples: ["saved: name = Ann", "保存：名前＝太郎"],
        read: |text| {
            variable(text).map(|(name, value)| Step::Expect(Expectation::Saved(name, value)))
        },
    },
    Key {
        names: ["snapshot", "スナップショット"],
        examples: ["snapshot: first_boot", "スナップショット：初回起動"],
        read: |text| file_name(text).map(|name| Step::Expect(Expectation::Snapshot(name))),
    },
];

impl Step {
    /// `line` is trimmed.
    pub(super) fn read(line: &str, language: Language) -> Result<Self, Problem> {
        let (written, value) = line.split_once([':', '：']).unwrap_or((line, ""));
        let wanted =
            name::key(written).to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ");
        let Some(key) = KEYS.iter().find(|key| key.names.contains(&&*wanted)) else {
            let known: Vec<_> = KEYS.iter().map(|key| language.select(key.names)).collect();
            let nearest = name::nearest(&wanted, KEYS.iter().flat_map(|key| key.names));
            let known = known.join(&messages::list_separator().text(language));
            return Err(problems::scenario_unknown_key(written.trim(), known).suggest(nearest));
        };
        (key.read)(value.trim()).ok_or_else(|| {
            problems::scenario_bad_value(written.trim(), language.select(key.examples))
        })
    }
}

fn phrase(text: &str) -> Option<String> {
    let text = input::inside_quotes(text).unwrap_or(text);
    (!text.trim().is_empty()).then(|| text.to_owned())
}

fn variable(text: &str) -> Option<(String, Value)> {
    let (name, value) = text.split_once(['=', '＝'])?;
    let name = name::key(name.trim().trim_start_matches(['$', '＄', '*', '＊']));
    // `+=`, `>=` and `==` would otherwise be read as part of the name or of the value.
    let is_plain =
        name.chars().all(unicode_ident::is_xid_continue) && !value.starts_with(['=', '＝']);
    (is_plain && !name.is_empty()).then(|| (name.into_owned(), input::value(value.trim())))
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
    number.parse::<i64>().ok()?.checked_mul(unit).filter(|total| (1..=LONGEST_WAIT).contains(total))
}
