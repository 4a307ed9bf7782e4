//! The talks that wait for the baseware to send the values of properties.

use std::collections::VecDeque;

use crate::sakura::Layout;
use crate::{LocalTime, Talk};

const SECONDS_OF_PATIENCE: i64 = 5;
/// A label that asks every second must not pile talks up in a host that never answers.
const MAX_WAITING: usize = 16;

#[derive(Default)]
pub(super) struct PropertyWaits(VecDeque<Wait>);

struct Wait {
    talk: Talk,
    /// As the talk has left the balloons.
    layout: Layout,
    since: LocalTime,
}

impl PropertyWaits {
    pub(super) fn add(&mut self, talk: Talk, layout: Layout, now: LocalTime) {
        if self.0.len() == MAX_WAITING {
            self.0.pop_front();
        }
        self.0.push_back(Wait { talk, layout, since: now });
    }

    /// The baseware comes to the request only at the end of the script, so the wait starts there.
    pub(super) fn note_speaking(&mut self, now: impl Fn() -> LocalTime) {
        self.0.iter_mut().for_each(|wait| wait.since = now());
    }

    /// Whether a talk has broken off in the middle of what it says.
    pub(super) fn holds_balloons(&self) -> bool {
        self.0.iter().any(|wait| wait.layout.has_text())
    }

    /// The talk that asked for this event.
    pub(super) fn answer(&mut self, event: &str, values: &[&str]) -> Option<(Talk, Layout)> {
        let index = self.0.iter().position(|wait| wait.talk.machine().awaits_event(event))?;
        self.resume(index, Some(values))
    }

    /// A talk that has waited long enough.
    pub(super) fn overdue(&mut self, now: impl Fn() -> LocalTime) -> Option<(Talk, Layout)> {
        let is_due =
            |wait: &Wait| !(0..SECONDS_OF_PATIENCE).contains(&now().seconds_since(wait.since));
        self.resume(self.0.iter().position(is_due)?, None)
    }

    fn resume(&mut self, index: usize, values: Option<&[&str]>) -> Option<(Talk, Layout)> {
        let Wait { talk, layout, .. } = self.0.remove(index)?;
        talk.machine().receive_properties(values);
        Some((talk, layout))
    }
}
