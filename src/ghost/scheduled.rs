//! Plays the timers that are due and the talks that are queued.

use super::{Ghost, Talk};
use crate::baseware::{Event, RANDOM_TALK};
use crate::resolve::BuiltinTarget;
use crate::runtime::{Agenda, Machine, ScheduledCall};

impl Ghost {
    pub(crate) fn due_timer(&self) -> Option<Talk> {
        let world = &self.runtime.world;
        let uptime = world.total_uptime().as_secs_f64();
        let due = world.agenda.borrow().due_by(uptime);
        // A timer that ends the pause must not wait for its end.
        let may_run = |call: &ScheduledCall| {
            !self.runtime.is_auto_talk_paused.get()
                || BuiltinTarget::named(&call.target) == Some(BuiltinTarget::ResumeAutoTalk)
        };
        self.first_to_speak(due, |agenda| agenda.take_timer(uptime, may_run))
    }

    /// The earliest timer, without the wait.
    pub(crate) fn next_timer(&self) -> Option<Talk> {
        let call = self.runtime.world.agenda.borrow_mut().take_timer(f64::INFINITY, |_| true)?;
        Some(self.start_scheduled(call))
    }

    pub(crate) fn queued_talk(&self) -> Option<Talk> {
        let queued = self.runtime.world.agenda.borrow().queued();
        self.first_to_speak(queued, Agenda::take_queued)
    }

    /// A silent one runs and makes way for the next. The `count` ends those that schedule themselves.
    fn first_to_speak(
        &self,
        count: usize,
        take: impl Fn(&mut Agenda) -> Option<ScheduledCall>,
    ) -> Option<Talk> {
        let calls = std::iter::from_fn(|| take(&mut self.runtime.world.agenda.borrow_mut()));
        calls.take(count).map(|call| self.start_scheduled(call)).find(|talk| !talk.is_empty())
    }

    fn start_scheduled(&self, call: ScheduledCall) -> Talk {
        let machine = Machine::new(self.runtime.clone(), true);
        machine.replace_locals(Event::variables(RANDOM_TALK, &[]).into_iter().collect());
        machine.enter(|machine| machine.start_scheduled(call));
        Talk::new(machine, &self.parked)
    }
}
