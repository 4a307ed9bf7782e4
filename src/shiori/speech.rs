//! How long the host takes to say the last reply. Not every host tells us that it is still talking.

use super::script;
use crate::LocalTime;

#[derive(Default)]
pub(super) struct Speech {
    began: Option<LocalTime>,
    /// Timed only if anyone asks.
    untimed: String,
    seconds: i64,
}

impl Speech {
    pub(super) fn begin(&mut self, script: &str, now: LocalTime) {
        self.began = Some(now);
        script.clone_into(&mut self.untimed);
    }

    pub(super) fn end(&mut self) {
        self.began = None;
    }

    pub(super) fn goes_on(&mut self, now: impl FnOnce() -> LocalTime) -> bool {
        let Some(began) = self.began else { return false };
        if !self.untimed.is_empty() {
            self.seconds = script::milliseconds(&std::mem::take(&mut self.untimed)) / 1000;
        }
        self.began = self.began.filter(|_| (0..self.seconds).contains(&now().seconds_since(began)));
        self.began.is_some()
    }
}
