//! The talks that wait for the baseware to send the values of properties.

use std::collections::VecDeque;

use super::headers::Headers;
use crate::sakura::Layout;
use crate::{LocalTime, Talk};

const SECONDS_OF_PATIENCE: i64 = 5;
/// A label that asks every second must not pile talks up in a host that never answers.
const MAX_WAITING: usize = 16;

pub(super) type Resumed = (Talk, Layout, Headers);

#[derive(Default)]
pub(super) struct PropertyWaits(VecDeque<Wait>);

struct Wait {
    talk: Talk,
    /// As the talk has left the balloons.
    layout: Layout,
    since: LocalTime,
    /// For the reply that goes on. None until its own reply is complete.
    headers: Option<Headers>,
}

impl PropertyWaits {
    pub(super) fn add(&mut self, talk: Talk, layout: Layout, now: LocalTime) {
        if self.0.len() == MAX_WAITING {
            self.0.pop_front();
        }
        self.0.push_back(Wait { talk, layout, since: now, headers: None });
    }

    /// If a reply only asks for properties, its headers belong to what is said afterwards.
    pub(super) fn defer_headers(&mut self, headers: &mut Headers) {
        if let Some(wait) = self.0.back_mut().filter(|wait| wait.headers.is_none()) {
            let deferred = (!wait.layout.has_text()).then(|| std::mem::take(headers));
            wait.headers = Some(deferred.unwrap_or_default());
        }
    }

    /// Another talk has taken the balloons, so those that broke off in them end.
    pub(super) fn interrupt(&mut self) {
        self.0.retain(|wait| wait.headers.is_none() || !wait.layout.has_text());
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
    pub(super) fn answer(&mut self, event: &str, values: &[&str]) -> Option<Resumed> {
        let index = self.0.iter().position(|wait| wait.talk.machine().awaits_event(event))?;
        self.resume(index, Some(values))
    }

    /// A talk that has waited long enough.
    pub(super) fn overdue(&mut self, now: impl Fn() -> LocalTime) -> Option<Resumed> {
        let is_due =
            |wait: &Wait| !(0..SECONDS_OF_PATIENCE).contains(&now().seconds_since(wait.since));
        self.resume(self.0.iter().position(is_due)?, None)
    }

    fn resume(&mut self, index: usize, values: Option<&[&str]>) -> Option<Resumed> {
        let Wait { talk, layout, headers, .. } = self.0.remove(index)?;
        talk.machine().receive_properties(values);
        Some((talk, layout, headers.unwrap_or_default()))
    }
}
