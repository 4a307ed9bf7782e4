//! Built-ins of dates and times.

use jiff::civil::Date;

use super::Body::Pure;
use super::{Builtin, Call};
use crate::diagnostic::values as problems;
use crate::runtime::machine::Outcome;
use crate::{Value, name};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
/// With the year before their first.
const ERAS: [(&str, i16); 3] = [("令和", 2018), ("平成", 1988), ("昭和", 1925)];

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["今日", "today"],
        parameters: &[],
        help: ["Today's date, as 2026-01-02.", "今日の日付です（2026-01-02 の形）。"],
        body: Pure(|call| Ok(call.machine.now().0.date().to_string().into())),
    },
    Builtin {
        names: &["今", "now"],
        parameters: &[],
        help: ["The time, in seconds since 1970.", "現在の時刻を、1970 年からの秒数で表します。"],
        body: Pure(|call| Ok(call.machine.now().unix_seconds().into())),
    },
    Builtin {
        names: &["日数", "days_between"],
        parameters: &["from", "to"],
        help: ["The days from one date to another.", "二つの日付の間の日数です。"],
        body: Pure(days_between),
    },
];

/// A date as it was typed, perhaps without its year.
#[derive(Clone, Copy)]
struct Typed {
    year: Option<i16>,
    month: i8,
    day: i8,
}

/// Without a year, `to` is the next such day, and `from` the last.
fn days_between(call: &Call<'_>) -> Outcome<Value> {
    let bad = |nth: usize| problems::bad_date(call.values[nth].quoted());
    let typed = |nth| -> Outcome<_> { Ok(Typed::read(&call.text(nth)?).ok_or_else(|| bad(nth))?) };
    let (from, to, today) = (typed(0)?, typed(1)?, call.machine.now().0.date());
    let end = to.year.and_then(|year| to.in_year(year)).unwrap_or(today);
    let from = from.nearest(end, -1).ok_or_else(|| bad(0))?;
    let to = to.nearest(from, 1).ok_or_else(|| bad(1))?;
    Ok((to.duration_since(from).as_hours() / 24).into())
}

impl Typed {
    fn read(text: &str) -> Option<Self> {
        let text = name::key(text.trim()).to_lowercase().replacen("元年", "1年", 1);
        let mut runs: Vec<_> =
            text.split(|c: char| !c.is_ascii_digit()).filter(|it| !it.is_empty()).collect();
        if let [packed] = runs[..]
            && matches!(packed.len(), 4 | 8)
            && packed == text
        {
            let (year, rest) = packed.split_at(packed.len() - 4);
            runs = [year, &rest[..2], &rest[2..]].into_iter().filter(|it| !it.is_empty()).collect();
        }
        let words = text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| word.len() >= 3);
        let named =
            words.filter_map(|word| MONTHS.iter().position(|it| it.starts_with(word))).next();
        let era = ERAS.iter().find(|(era, _)| text.starts_with(era)).map(|(_, before)| *before);
        // `01/02/2024` is left unread: it is two different days.
        let (year, month, day) = match (named, &runs[..]) {
            (Some(month), [day]) => (None, month as i8 + 1, day),
            (Some(month), [day, year] | [year, day]) if year.len() == 4 => {
                (Some(year), month as i8 + 1, day)
            }
            (None, [month, day]) => (None, month.parse().ok()?, day),
            (None, [year, month, day, ..]) if year.len() == 4 || era.is_some() => {
                (Some(year), month.parse().ok()?, day)
            }
            _ => return None,
        };
        let year = year.map(|year| year.parse::<i16>()).transpose().ok()?;
        let (year, day) =
            (year.map(|year| year.saturating_add(era.unwrap_or(0))), day.parse().ok()?);
        Date::new(year.unwrap_or(2000), month, day).ok().map(|_| Self { year, month, day })
    }

    /// In a year without it, 29 February is the 28th.
    fn in_year(self, year: i16) -> Option<Date> {
        Date::new(year, self.month, self.day)
            .or_else(|_| Date::new(year, self.month, self.day - 1))
            .ok()
    }

    /// The first such day from `start` on, going forwards or backwards.
    fn nearest(self, start: Date, direction: i16) -> Option<Date> {
        let same_year = self.in_year(self.year.unwrap_or(start.year()))?;
        let is_behind = self.year.is_none() && same_year.cmp(&start) as i16 == -direction;
        if is_behind { self.in_year(start.year() + direction) } else { Some(same_year) }
    }
}
