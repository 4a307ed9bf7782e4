//! One call, from its request until a talk has its answer.

use std::cell::Cell;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use super::budget::{Budget, Cancellation, Usage};
use super::failure::Failure;
use super::threads::Threads;
use super::{Caller, Reply, Work};
use crate::diagnostic::{Problem, extending as problems};
use crate::limits::Limits;
use crate::name::Name;

type Outcome = Result<Reply, Failure>;

/// Dropping it cancels it.
pub(crate) struct Call {
    pub(super) name: Name,
    /// The talk need not hold its host until the answer.
    pub is_background: bool,
    budget: Budget,
    began: Instant,
    timeout: u32,
    /// The talk's limit in milliseconds, if that ends the call sooner than the peer's timeout.
    time_limit: Option<u32>,
    output_limit: usize,
    /// Until the work has it.
    sender: Option<Sender<Outcome>>,
    receiver: Receiver<Outcome>,
    outcome: Option<Outcome>,
}

impl Call {
    pub(super) fn new(
        name: &Name,
        timeout: u32,
        background: bool,
        caller: Caller,
        limits: &Limits,
        closing: &Cancellation,
    ) -> Self {
        let (began, is_background) = (Instant::now(), background && caller.can_wait);
        // A background peer's timeout may be minutes, which no host is to be held for.
        let max_ms = if background { limits.peer_time } else { limits.peer_time.max(timeout) };
        let time_left = Duration::from_millis(max_ms.into()).saturating_sub(caller.usage.waited);
        let own_time = Duration::from_millis(timeout.into());
        let time_limit = (!is_background && time_left < own_time).then_some(max_ms);
        let budget = Budget {
            deadline: began + if time_limit.is_some() { time_left } else { own_time },
            max_bytes: limits.peer_output.saturating_sub(caller.usage.bytes),
            is_external: caller.is_external,
            abandoned: Cancellation::default(),
            closing: closing.clone(),
        };
        let (sender, receiver) = channel();
        Self {
            name: name.clone(),
            is_background,
            budget,
            began,
            timeout,
            time_limit,
            output_limit: limits.peer_output,
            sender: Some(sender),
            receiver,
            outcome: None,
        }
    }

    pub(super) fn run(&mut self, work: Result<Work, Failure>, threads: &mut Threads) {
        let (budget, sender) = (self.budget.clone(), self.sender.take());
        let has_time = budget.deadline > self.began;
        let started = work.and_then(|work| match (has_time, sender) {
            (true, Some(sender)) => threads.spawn_for_c(move || _ = sender.send(work(&budget))),
            _ => Err(Failure::Slow),
        });
        self.outcome = started.err().map(Err);
    }

    /// Whether it has its answer, or has failed, within this time.
    pub(crate) fn wait(&mut self, time: Duration) -> bool {
        if self.outcome.is_none() {
            self.outcome = match self.receiver.recv_timeout(time) {
                Ok(outcome) => Some(outcome),
                Err(RecvTimeoutError::Timeout) => None,
                Err(RecvTimeoutError::Disconnected) => Some(Err(Failure::panicked())),
            };
        }
        self.outcome.is_some()
    }

    pub(super) fn take_outcome(&mut self, usage: &Cell<Usage>) -> Outcome {
        self.wait(Duration::MAX);
        let outcome = self.outcome.take().unwrap_or(Err(Failure::Slow));
        let waited = if self.is_background { Duration::ZERO } else { self.began.elapsed() };
        let bytes = outcome.as_ref().map_or(0, Reply::bytes);
        usage.update(|usage| usage.after_call(waited, bytes));
        if bytes > self.budget.max_bytes { Err(Failure::TooMuch) } else { outcome }
    }

    /// The problem, if it is the talk's time that has run out rather than the peer's.
    pub(super) fn talk_time_limit(&self, outcome: &Outcome) -> Option<Problem> {
        let limit = self.time_limit.filter(|_| *outcome == Err(Failure::Slow))?;
        Some(problems::peer_time_limit(&self.name, limit))
    }

    pub(super) fn problem(&self, failure: Failure) -> Problem {
        failure.problem(self.name.written(), self.timeout, self.output_limit)
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        self.budget.abandoned.cancel();
    }
}
