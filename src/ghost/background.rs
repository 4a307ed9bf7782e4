//! Goes on with the talks that have stopped at a background call.

use std::time::Duration;

use super::{Ghost, Talk};

impl Ghost {
    /// The earliest of those that have their answer and something to give. The others before it run.
    pub(super) fn answered_talk(&mut self) -> Option<Talk> {
        let talk = self.answered(true).find(Talk::has_tokens)?;
        if talk.has_output() {
            self.restart_interval();
        }
        Some(talk)
    }

    /// These need not wait until the ghost may speak.
    pub(super) fn go_on_unheard(&self) {
        self.answered(false).for_each(|talk| self.run_unheard(|| Some(talk)));
    }

    /// Each is resumed as it is taken.
    fn answered(&self, is_heard: bool) -> impl Iterator<Item = Talk> + use<> {
        let talks = self.parked.awaiting_peers().into_iter();
        talks.filter(move |talk| talk.is_heard() == is_heard && talk.is_answered()).map(
            |mut talk| {
                talk.go_on_after_call();
                talk
            },
        )
    }

    /// Waits until every background call is answered or has failed.
    pub(crate) fn wait_for_peers(&self) {
        for talk in self.parked.awaiting_peers() {
            talk.machine().is_answered_within(Duration::MAX);
        }
    }

    /// The earliest talk that waits for a peer. Its next token waits for the answer.
    pub(crate) fn talk_after_call(&self) -> Option<Talk> {
        let mut talk = self.parked.awaiting_peers().into_iter().next()?;
        talk.go_on_after_call();
        Some(talk)
    }

    pub(crate) fn cancel_calls(&self) {
        self.parked.awaiting_peers().iter_mut().for_each(Talk::cancel);
    }
}
