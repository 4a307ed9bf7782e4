//! What one talk has had from its peers, and what is left to one call.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::failure::Failure;
use super::threads::wait_until;

const CANCELLATION_CHECK: Duration = Duration::from_millis(20);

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

    pub(super) fn after_call(self, waited: Duration, bytes: usize) -> Self {
        let (waited, bytes) = (self.waited + waited, self.bytes.saturating_add(bytes));
        Self { waited, bytes, last_call: Some(Instant::now()) }
    }

    fn refreshed_at(self, now: Instant) -> Self {
        let Some(last_call) = self.last_call else { return self };
        let waited = self.waited.saturating_sub(now.saturating_duration_since(last_call));
        Self { waited, bytes: 0, last_call: Some(now) }
    }
}

#[derive(Clone, Default)]
pub(super) struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    pub(super) fn cancel(&self) {
        self.0.store(true, Relaxed);
    }
}

/// What one call may take, and on whose behalf it is made.
#[derive(Clone)]
pub(super) struct Budget {
    pub deadline: Instant,
    pub max_bytes: usize,
    pub is_external: bool,
    /// Its talk has given it up.
    pub abandoned: Cancellation,
    /// The ghost is being unloaded.
    pub closing: Cancellation,
}

impl Budget {
    /// How long to wait for the peer before asking again. Fails once the call is to end.
    pub(super) fn next_wait(&self) -> Result<Duration, Failure> {
        match self.deadline.saturating_duration_since(Instant::now()) {
            _ if self.abandoned.0.load(Relaxed) || self.closing.0.load(Relaxed) => {
                Err(Failure::Cancelled)
            }
            Duration::ZERO => Err(Failure::Slow),
            left => Ok(left.min(CANCELLATION_CHECK)),
        }
    }

    pub(super) fn wait_until(&self, mut is_done: impl FnMut() -> bool) -> Result<(), Failure> {
        while !wait_until(Instant::now() + self.next_wait()?, &mut is_done) {}
        Ok(())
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
