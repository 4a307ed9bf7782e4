//! The time on the user's wall clock.

use std::fmt;
use std::str::FromStr;

use jiff::SignedDuration;
use jiff::civil::DateTime;

use crate::Error;

/// A local date and time, written `2026-01-02T15:04:05`.
///
/// ```
/// let noon: pasta_rune::LocalTime = "2026-01-02T12:00:00".parse()?;
/// assert_eq!(noon.plus_seconds(90).to_string(), "2026-01-02T12:01:30");
/// # Ok::<(), pasta_rune::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LocalTime(pub(crate) DateTime);

impl LocalTime {
    /// The time of the system's clock, in its time zone.
    pub fn now() -> Self {
        Self(jiff::ZonedDateTime::now().datetime())
    }

    /// The time so many seconds later, or earlier if negative.
    #[must_use]
    pub fn plus_seconds(self, seconds: i64) -> Self {
        Self(self.0.saturating_add(SignedDuration::from_secs(seconds)))
    }

    pub(crate) fn seconds_since(self, earlier: Self) -> i64 {
        self.0.duration_since(earlier.0).as_secs()
    }
}

impl FromStr for LocalTime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse().map(Self).map_err(|_| Error::InvalidTime { text: text.to_owned() })
    }
}

impl fmt::Display for LocalTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.0}", self.0)
    }
}
