//! The time on the user's wall clock.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use crate::Error;

/// A local date and time, written `2026-01-02T15:04:05`.
///
/// Times compare as they are written. One from [`LocalTime::now`] also carries a reading of the
/// monotonic clock, by which a ghost measures durations: daylight saving does not change them.
///
/// ```
/// let noon: pasta_rune::LocalTime = "2026-01-02T12:00:00".parse()?;
/// assert_eq!(noon.plus_seconds(90).to_string(), "2026-01-02T12:01:30");
/// # Ok::<(), pasta_rune::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct LocalTime(pub(crate) DateTime, Option<Instant>);

impl LocalTime {
    /// The time of the system's clock, in its time zone.
    pub fn now() -> Self {
        let now = Instant::now();
        Self(system_zone(now).to_datetime(Timestamp::now()), Some(now))
    }

    pub(crate) const fn civil(time: DateTime) -> Self {
        Self(time, None)
    }

    pub(crate) fn is_from_system(self) -> bool {
        self.1.is_some()
    }

    /// The time so many seconds later, or earlier if negative.
    #[must_use]
    pub fn plus_seconds(self, seconds: i64) -> Self {
        let shift = if seconds < 0 { Instant::checked_sub } else { Instant::checked_add };
        let length = Duration::from_secs(seconds.unsigned_abs());
        let instant = self.1.and_then(|instant| shift(&instant, length));
        Self(self.0.saturating_add(SignedDuration::from_secs(seconds)), instant)
    }

    /// The time that has passed, which is what the wall clock says only if nothing better is known.
    pub(crate) fn since(self, earlier: Self) -> SignedDuration {
        let signed = |length| SignedDuration::try_from(length).unwrap_or(SignedDuration::MAX);
        match self.1.zip(earlier.1) {
            Some((now, then)) if now >= then => signed(now - then),
            Some((now, then)) => -signed(then - now),
            None => self.0.duration_since(earlier.0),
        }
    }

    /// A host's own clock has no time zone. It is read as UTC, which is the same on every machine.
    pub(crate) fn unix_seconds(self) -> i64 {
        let from_system = self.1.and_then(|instant| {
            let then = std::time::SystemTime::now().checked_sub(instant.elapsed())?;
            then.duration_since(std::time::UNIX_EPOCH).ok()?.as_secs().try_into().ok()
        });
        from_system.unwrap_or_else(|| {
            self.0.duration_since(jiff::civil::date(1970, 1, 1).into()).as_secs()
        })
    }

    pub(crate) fn seconds_since(self, earlier: Self) -> i64 {
        self.since(earlier).as_secs()
    }

    /// Unlike `<`, this holds across a change of the wall clock.
    pub(crate) fn is_before(self, other: Self) -> bool {
        self.since(other).is_negative()
    }
}

/// On Unix jiff lists every time zone before it opens one, which would take a third of a ghost's load.
fn system_zone(now: Instant) -> TimeZone {
    const READ_AGAIN_AFTER: Duration = Duration::from_secs(60);
    static KNOWN: Mutex<Option<(Instant, TimeZone)>> = Mutex::new(None);
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    known.take_if(|(read_at, _)| now.duration_since(*read_at) > READ_AGAIN_AFTER);
    let read = || {
        let is_in_file = cfg!(unix) && std::env::var_os("TZ").is_none();
        let bytes = is_in_file.then(|| std::fs::read("/etc/localtime").ok()).flatten();
        bytes.and_then(|it| TimeZone::tzif("Local", &it).ok()).unwrap_or_else(TimeZone::system)
    };
    known.get_or_insert_with(|| (now, read())).1.clone()
}

impl PartialEq for LocalTime {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for LocalTime {}

impl PartialOrd for LocalTime {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for LocalTime {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl fmt::Debug for LocalTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("LocalTime").field(&self.0).finish()
    }
}

impl FromStr for LocalTime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse().map(Self::civil).map_err(|_| Error::InvalidTime { text: text.to_owned() })
    }
}

impl fmt::Display for LocalTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.0}", self.0)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::rc::Rc;

    use super::*;
    use crate::{Ghost, Value};

    /// The seconds at which a ghost talks, and its `$uptime` then, if the wall clock jumps after five.
    fn talks_across(jump: i64) -> Vec<(i64, Option<Value>)> {
        let start = LocalTime(jiff::civil::date(2026, 3, 8).at(1, 30, 0, 0), Some(Instant::now()));
        let now = Rc::new(Cell::new(start));
        let clock = now.clone();
        let files = [
            ("a.pasta", "*OnTalk\n  $*up = $uptime\n  A: Hi.\n"),
            ("pasta.toml", "[ghost]\ntalk_interval_min = 10\ntalk_interval_max = 10\n"),
        ];
        let mut ghost = Ghost::builder().clock(move || clock.get()).load_strings(files).unwrap();
        let talks = (1..=20).filter_map(|second| {
            let wall = start.plus_seconds(second + if second > 5 { jump } else { 0 });
            now.set(LocalTime(wall.0, start.plus_seconds(second).1));
            ghost.tick(true)?.for_each(drop);
            Some((second, ghost.get("up")))
        });
        talks.collect()
    }

    #[test]
    fn daylight_saving_changes_neither_uptime_nor_the_talk_interval() {
        for jump in [0, 3600, -3600] {
            assert_eq!(talks_across(jump), [(10, Some(10.into())), (20, Some(20.into()))]);
        }
    }

    #[test]
    fn the_system_zone_is_the_one_that_jiff_finds() {
        let at = Timestamp::now();
        assert_eq!(system_zone(Instant::now()).to_datetime(at), TimeZone::system().to_datetime(at));
    }

    #[test]
    fn a_time_from_the_system_compares_and_subtracts_like_a_written_one() {
        let now = LocalTime::now();
        let written = LocalTime::civil(now.0);
        assert_eq!(now, written);
        assert_eq!(now.plus_seconds(-7).seconds_since(now), -7);
        assert_eq!(written.plus_seconds(7).seconds_since(now), 7);
        assert!(now.plus_seconds(i64::MIN).is_before(now.plus_seconds(i64::MAX)));
    }
}
