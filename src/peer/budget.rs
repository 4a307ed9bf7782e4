//! What one talk has had from its peers.

use std::time::{Duration, Instant};

#[derive(Clone, Copy, Default)]
pub(crate) struct Usage {
    pub(super) waited: Duration,
    pub(super) bytes: usize,
    pub(super) last_call: Option<Instant>,
}

impl Usage {
    /// After a click, a choice or a pause. Only time that really passed is given back, because a
    /// host may answer clicks by itself, and a loop with a click in it would then never run out.
    pub(crate) fn refreshed(self) -> Self {
        self.refreshed_at(Instant::now())
    }

    fn refreshed_at(self, now: Instant) -> Self {
        let Some(last_call) = self.last_call else { return self };
        let waited = self.waited.saturating_sub(now.saturating_duration_since(last_call));
        Self { waited, bytes: 0, last_call: Some(now) }
    }
}

/// What one call may take, and on whose behalf it is made.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub deadline: Instant,
    pub max_bytes: usize,
    pub is_external: bool,
}

impl Budget {
    pub(super) fn time_left(&self) -> Duration {
        self.deadline.saturating_duration_since(Instant::now())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_click_gives_back_only_the_time_that_passed_and_only_once() {
        let (start, ms) = (Instant::now(), Duration::from_millis);
        let mut usage = Usage { waited: ms(500), bytes: 9, last_call: Some(start) };
        for (clicked_at, waited) in [(0, 500), (200, 300), (200, 300), (300, 200), (9000, 0)] {
            usage = usage.refreshed_at(start + ms(clicked_at));
            assert_eq!((usage.waited, usage.bytes), (ms(waited), 0));
        }
    }
}
