//! The time that a story has been played, read so that a replay can read the same again.

use serde::{Deserialize, Serialize};

use crate::LocalTime;
use crate::runtime::World;

/// From this look at the clock on, counted from 0, it showed so many seconds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Reading {
    look: u64,
    seconds: i64,
}

#[derive(Default)]
pub(crate) struct Stopwatch {
    /// When it was last started, and what it showed then.
    started: Option<(LocalTime, i64)>,
    looks: u64,
    pub readings: Vec<Reading>,
    /// The readings that a replay has yet to come to, last first.
    recorded: Option<Vec<Reading>>,
}

impl Stopwatch {
    pub(crate) fn start(&mut self, now: LocalTime, seconds: i64) {
        (self.started, self.recorded) = (Some((now, seconds)), None);
    }

    /// Shows these readings instead of the time, until it is started.
    pub(crate) fn replay(&mut self, readings: &[Reading]) {
        self.recorded = Some(readings.iter().rev().copied().collect());
    }

    /// It never runs backwards, even if the wall clock does.
    pub(crate) fn seconds(&self, world: &World) -> i64 {
        let last = self.readings.last().map_or(0, |reading| reading.seconds);
        let (since, shown) = self.started.unwrap_or((world.started, 0));
        match self.recorded {
            Some(_) => last,
            None => shown.saturating_add((world.clock)().seconds_since(since).max(0)).max(last),
        }
    }

    pub(super) fn read(&mut self, world: &World) -> i64 {
        let look = self.looks;
        self.looks += 1;
        let due = self.recorded.as_mut().and_then(|left| left.pop_if(|next| next.look <= look));
        let seconds = due.map_or_else(|| self.seconds(world), |reading| reading.seconds);
        if self.readings.last().is_none_or(|last| last.seconds != seconds) {
            self.readings.push(Reading { look, seconds });
        }
        seconds
    }
}
