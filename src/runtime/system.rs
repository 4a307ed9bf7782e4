//! The variables that the engine provides.

use super::variables::Variables;
use super::world::World;
use crate::{LocalTime, Value};

pub(crate) struct Facts<'a> {
    pub world: &'a World,
    pub now: LocalTime,
    pub talk_count: u64,
    pub locals: &'a Variables,
}

type Read = fn(&Facts<'_>) -> Value;

pub(crate) const SYSTEM_VARIABLES: &[(&[&str], Read)] = &[
    (&["year"], |facts| i64::from(facts.now.0.year()).into()),
    (&["month"], |facts| i64::from(facts.now.0.month()).into()),
    (&["day"], |facts| i64::from(facts.now.0.day()).into()),
    (&["hour"], |facts| i64::from(facts.now.0.hour()).into()),
    (&["min"], |facts| i64::from(facts.now.0.minute()).into()),
    (&["sec"], |facts| i64::from(facts.now.0.second()).into()),
    (&["wday"], |facts| i64::from(weekday(facts)).into()),
    (&["年"], |facts| format!("{}年", facts.now.0.year()).into()),
    (&["月"], |facts| format!("{}月", facts.now.0.month()).into()),
    (&["日"], |facts| format!("{}日", facts.now.0.day()).into()),
    (&["時"], |facts| format!("{}時", facts.now.0.hour()).into()),
    (&["分"], |facts| format!("{}分", facts.now.0.minute()).into()),
    (&["秒"], |facts| format!("{}秒", facts.now.0.second()).into()),
    (&["曜日"], |facts| {
        format!("{}曜日", ['日', '月', '火', '水', '木', '金', '土'][weekday(facts) as usize])
            .into()
    }),
    (&["時12"], |facts| twelve_hour(facts.now.0.hour()).into()),
    (&["req_id"], |facts| facts.locals.get("イベント").cloned().unwrap_or_else(|| "".into())),
    (&["起動回数", "boot_count"], |facts| count(facts.world.boot_count.get())),
    (&["会話回数", "talk_count"], |facts| count(facts.talk_count)),
    (&["起動時間", "uptime"], |facts| {
        facts.now.seconds_since(facts.world.started).max(0).into()
    }),
    (&["不在時間", "away"], |facts| facts.world.away.get().into()),
    (&["累計時間", "total_uptime"], |facts| count(facts.world.total_uptime().as_secs())),
    (&["送信元", "sender"], |facts| facts.world.sender.borrow().as_str().into()),
    (&["ステータス", "status"], |facts| facts.world.status.borrow().as_str().into()),
];

/// Whether only `＄名前` reads this system variable, and only where the script has no variable of
/// its name. Scripts that are older than it may use the name for something else.
pub(crate) fn needs_sigil(name: &str) -> bool {
    matches!(name, "不在時間" | "累計時間" | "送信元" | "ステータス")
        || matches!(name, "away" | "total_uptime" | "sender" | "status" | "req_id")
}

pub(crate) fn system_variable(name: &str) -> Option<Read> {
    SYSTEM_VARIABLES.iter().find(|(names, _)| names.contains(&name)).map(|(_, read)| *read)
}

fn weekday(facts: &Facts<'_>) -> i8 {
    facts.now.0.weekday().to_sunday_zero_offset()
}

pub(super) fn count(count: u64) -> Value {
    i64::try_from(count).unwrap_or(i64::MAX).into()
}

fn twelve_hour(hour: i8) -> String {
    match hour {
        0 => "深夜0時".to_owned(),
        12 => "正午".to_owned(),
        ..12 => format!("午前{hour}時"),
        _ => format!("午後{}時", hour - 12),
    }
}
