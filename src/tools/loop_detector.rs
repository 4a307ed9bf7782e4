//! Notices a story that goes round for ever while nobody is there to stop clicking.

use std::collections::HashMap;

use crate::Talk;
use crate::diagnostic::story as problems;
use crate::identity::Identity;

/// One line may have several clicks, so coming back a few times proves nothing.
const MAX_RETURNS: usize = 1000;
/// Several times the length of a long novel.
const MAX_CLICKS: usize = 200_000;

/// The clicks since the last question.
#[derive(Default)]
pub(crate) struct LoopDetector {
    clicks: usize,
    /// How often each state has come up.
    returns: HashMap<Identity, usize>,
}

impl LoopDetector {
    /// A ghost's talk ends at its limits. A whole story is far past them, so it has them renewed,
    /// and is watched instead.
    pub(crate) fn click(&mut self, talk: &mut Talk) {
        let machine = talk.machine().clone();
        if !machine.runtime.rules().keeps_place {
            return talk.resume_unattended();
        }
        talk.resume();
        let (world, running) = (&machine.runtime.world, machine.stack.activations());
        let places: Vec<_> = running.iter().map(|it| (it.label, it.at)).collect();
        let state =
            (places, machine.locals(), world.draws.get(), world.globals.borrow_mut().digest());
        let state = Identity::of(&format!("{state:?}"));
        let returns = self.returns.entry(state).or_default();
        (*returns, self.clicks) = (*returns + 1, self.clicks + 1);
        if *returns > MAX_RETURNS || self.clicks > MAX_CLICKS {
            machine.enter::<()>(|_| Err(problems::endless_story().into()));
        }
    }
}
