//! Plays a story in silence up to a bookmark.

use std::cell::RefCell;
use std::rc::Rc;

use super::playthrough::{Playthrough, Step};
use crate::Token;
use crate::dictionary::LabelId;
use crate::ghost::save::StorySaver;
use crate::ghost::save::bookmark::{Action, Bookmark, Start};
use crate::runtime::Runtime;

/// More than a reader clicks in years, so a wrong number cannot make an endless story replay for ever.
const MAX_STOPS: u64 = 10_000_000;

/// Nothing if the story no longer comes to that place.
pub(super) fn replay(
    runtime: &Rc<Runtime>,
    saver: &Rc<RefCell<StorySaver>>,
    Bookmark { place, opening, inputs, clock }: &Bookmark,
) -> Option<Rc<Playthrough>> {
    let label = start(runtime, opening.start.as_ref()).filter(|_| place.stop <= MAX_STOPS)?;
    let story = Playthrough::begin(runtime, saver, opening.clone(), label);
    story.machine.story().stopwatch.replay(clock);
    story.machine.story().is_replaying = true;
    let mut inputs = inputs.iter().peekable();
    loop {
        let position = story.position();
        while let Some(input) = inputs.next_if(|input| (input.stop, input.tokens) == position) {
            repeat(&story, &input.action)?;
        }
        if position.0 == place.stop {
            break;
        }
        match story.step() {
            Step::Token(Token::Error { .. }) | Step::Nothing => return None,
            // The reader acted here, which renewed the limits.
            Step::Wait(_) => story.machine.refresh(),
            Step::Token(_) | Step::Save => {}
        }
    }
    story.machine.story().is_replaying = false;
    story.go_live(place.elapsed);
    story.mark();
    (inputs.next().is_none() && story.is_at(place)).then_some(story)
}

fn start(runtime: &Runtime, start: Option<&Start>) -> Option<LabelId> {
    let dictionary = &runtime.dictionary;
    let Some(Start { script, label }) = start else {
        return dictionary.role(LabelId(0)).map(|_| LabelId(0));
    };
    let mut namesakes = dictionary.labels_named(None, label.key()).iter().copied();
    namesakes.find(|id| {
        dictionary.role(*id).is_some_and(|role| role.script == *script && !role.is_function())
    })
}

fn repeat(story: &Playthrough, action: &Action) -> Option<()> {
    story.note(action.clone());
    let Runtime { world, config, .. } = &*story.machine.runtime;
    match action {
        Action::Choose(index) if *index >= story.machine.open_choices() => None,
        Action::Choose(index) => story.machine.enter(|machine| machine.answer(*index)),
        Action::Set(name, value) => {
            world.set_global(name, value.clone(), config.limits.memory).then_some(())
        }
    }
}
