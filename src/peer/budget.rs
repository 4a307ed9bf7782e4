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
        let Some(last_call) = self.last_call else { return self };
        let waited = self.waited.saturating_sub(last_call.elapsed());
        Self { waited, bytes: 0, last_call: Some(Instant::now()) }
    }
}

/// What one call may take, and on whose behalf it is made.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub deadline: Instant,
    pub most_bytes: usize,
    pub is_external: bool,
}

impl Terms {
    pub(super) fn time_left(&self) -> Duration {
        self.deadline.saturating_duration_since(Instant::now())
    }
}
