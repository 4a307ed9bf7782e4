//! Opens a bookmark that has no position, by playing the story in silence as the reader did.
//!
//! The first release wrote those, and a program that it transpiled still does.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::rc::Rc;

use super::playthrough::{Playthrough, Step};
use crate::Token;
use crate::dictionary::LabelId;
use crate::ghost::save::StorySaver;
use crate::ghost::save::bookmark::{Action, Bookmark, Place, Start};
use crate::runtime::Runtime;

/// More than a reader clicks in years, so a wrong number cannot make an endless story replay for ever.
const MAX_STOPS: u64 = 10_000_000;
/// How far an edit is taken to have moved the place.
const MAX_SHIFT: u64 = 300;

fn begin(
    runtime: &Rc<Runtime>,
    saver: &Rc<RefCell<StorySaver>>,
    Bookmark { place, opening, clock, .. }: &Bookmark,
) -> Option<Rc<Playthrough>> {
    let label = start(runtime, opening.start.as_ref()).filter(|_| place.stop <= MAX_STOPS)?;
    let story = Playthrough::begin(runtime, saver, opening.clone(), label);
    story.machine.story().stopwatch.replay(clock);
    story.machine.story().is_replaying = true;
    Some(story)
}

/// Nothing if the story no longer comes to that very place.
pub(super) fn replay(
    runtime: &Rc<Runtime>,
    saver: &Rc<RefCell<StorySaver>>,
    bookmark: &Bookmark,
) -> Option<Rc<Playthrough>> {
    let (story, place) = (begin(runtime, saver, bookmark)?, &bookmark.place);
    let mut inputs = bookmark.inputs.iter().peekable();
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
    (inputs.next().is_none() && story.with_place(|here| here.is_same_as(place))?).then_some(story)
}

/// Gives the reader's answers to an edited story, and finds the stop that is most like the place.
/// With it comes whether the same is on show there.
pub(super) fn likest_stop(
    runtime: &Rc<Runtime>,
    saver: &Rc<RefCell<StorySaver>>,
    bookmark: &Bookmark,
) -> Option<(Bookmark, bool)> {
    let (story, place) = (begin(runtime, saver, bookmark)?, &bookmark.place);
    let (mut inputs, mut best) = (bookmark.inputs.iter().peekable(), None);
    let mut answers = inputs.clone().filter(|it| matches!(it.action, Action::Choose(_))).count();
    while story.position().0 < place.stop + MAX_SHIFT {
        match story.step() {
            Step::Token(Token::Error { .. }) | Step::Nothing => break,
            Step::Token(_) => continue,
            Step::Wait(_) | Step::Save => story.machine.refresh(),
        }
        let (stop, asks) = (story.position().0, story.machine.open_choices() > 0);
        let is_due = |at| asks || at <= stop;
        while let Some(input) =
            inputs.next_if(|it| matches!(it.action, Action::Set(..)) && is_due(it.stop))
        {
            repeat(&story, &input.action);
        }
        if answers == 0 && stop + MAX_SHIFT > place.stop {
            story.mark();
            let rank = story.with_place(|here| rank(here, place)).flatten();
            if rank > best.as_ref().map(|(rank, _)| *rank) {
                best = rank.zip(story.latest_bookmark());
            }
        }
        if asks {
            let Some(()) = inputs.next().and_then(|it| repeat(&story, &it.action)) else { break };
            answers -= 1;
        }
    }
    best.map(|((is_same, ..), bookmark)| (bookmark, is_same))
}

fn rank(here: &Place, saved: &Place) -> Option<(bool, usize, usize, Reverse<u64>)> {
    let agrees = |(name, value): &(&String, _)| here.variables.get(*name) == Some(*value);
    let agreeing = saved.variables.iter().filter(agrees).count();
    let is_read = |(one, other): &(_, _)| one == other;
    let read = here.backlog.iter().rev().zip(saved.backlog.iter().rev()).filter(is_read).count();
    // Questions may gain options, but two with nothing in common are not one.
    let (prompt, was) = (&here.shown.prompt, &saved.shown.prompt);
    let is_same_prompt = prompt == was
        || prompt.iter().any(|it| {
            was.iter().any(|old| match (it, old) {
                (Token::Choice { text, .. }, Token::Choice { text: old, .. }) => text == old,
                _ => false,
            })
        });
    let is_same = here.shown.message == saved.shown.message
        && is_same_prompt
        && agreeing == saved.variables.len();
    let state = agreeing
        + usize::from(here.stage == saved.stage)
        + usize::from(here.locals == saved.locals);
    // Otherwise an answer has come to mean another option.
    let is_on_course = read > 1 || agreeing == saved.variables.len() && here.calls == saved.calls;
    (here.calls.len() == saved.calls.len()
        && is_on_course
        && (is_same || here.calls == saved.calls))
        .then_some((is_same, state, read, Reverse(here.stop.abs_diff(saved.stop))))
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
