//! From a bookmark to a playthrough that stands at its place, or as near to it as edits allow.

use std::cell::RefCell;
use std::rc::Rc;

use super::locate::{Found, locate, nearest_label};
use super::playthrough::Playthrough;
use super::screen::Screen;
use super::{first_values, replay, upgrade};
use crate::Token;
use crate::dictionary::{Dictionary, LabelId};
use crate::ghost::save::StorySaver;
use crate::ghost::save::bookmark::Bookmark;
use crate::ghost::save::position::{Bearing, Frame, Position};
use crate::runtime::{Runtime, Standing};
use crate::syntax::story::{Dialect, PointKind};

pub(super) enum Refusal {
    /// With the label that is on offer.
    Gone(LabelId),
    BrokenScript,
}

/// What to do about a place that is gone altogether.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum IfGone {
    Refuse,
    NearestLabel,
}

/// With the tokens that its talk opens with.
pub(super) fn resume(
    runtime: &Rc<Runtime>,
    saver: &Rc<RefCell<StorySaver>>,
    bookmark: &Bookmark,
    if_gone: IfGone,
) -> Result<(Rc<Playthrough>, Vec<Token>), Refusal> {
    let (dictionary, place) = (&runtime.dictionary, &bookmark.place);
    let story = runtime.story().ok_or(Refusal::BrokenScript)?;
    let position = match &bookmark.position {
        Some(position) => position.clone(),
        None => match replay::replay(runtime, saver, bookmark) {
            Some(replayed) => return Ok((replayed.clone(), replayed.restoring_tokens())),
            None => upgrade::position(runtime, saver, bookmark),
        },
    };
    let is_broken =
        |frame: &Frame| story.mistakes.iter().any(|it| it.script == frame.section.script);
    if position.frames.iter().any(is_broken) {
        return Err(Refusal::BrokenScript);
    }
    let is_edited = story.digest.is_none() || position.scripts_digest != story.digest;
    let is_same_language = Dialect::of_file(&place.script) == Some(story.dialect);
    let mut screen = Screen::restored(place);
    let located = match is_same_language {
        true => standings(dictionary, &position, is_edited),
        false => Err(LabelId(0)),
    };
    let mut standings = match located {
        Ok((standings, found)) => {
            screen.correct(&found.corrections);
            if !found.is_same {
                go_back(&mut screen, dictionary, &position, &found, standings.len());
            }
            standings
        }
        Err(_) if !story.mistakes.is_empty() => return Err(Refusal::BrokenScript),
        Err(label) if if_gone == IfGone::Refuse || story.points.is_empty() => {
            return Err(Refusal::Gone(label));
        }
        Err(label) => {
            screen.close();
            let point = dictionary.points(label).first().map_or(0, |top| top.next);
            vec![Standing { label, point, progress: None, locals: Default::default() }]
        }
    };
    let world = &runtime.world;
    let variables = place.variables.iter().filter(|_| is_same_language);
    world.globals.replace(variables.map(|(name, value)| (name.clone(), value.clone())).collect());
    world.rename_globals(&runtime.config.renamed);
    if is_edited {
        let mut variables = world.globals.borrow().to_map();
        world.restore_random(position.random);
        let before = (&position, &bookmark.opening.variables);
        first_values::add(runtime, before, &mut standings, &mut variables);
        world.globals.replace(variables.into_iter().collect());
    }
    world.restore_random(position.random);
    Ok(Playthrough::resume(runtime, saver, (bookmark, &position), &standings, screen))
}

/// With what has become of the innermost. Fails with the label to offer instead.
fn standings(
    dictionary: &Dictionary,
    position: &Position,
    is_edited: bool,
) -> Result<(Vec<Standing>, Found), LabelId> {
    let (mut standings, mut last) = (Vec::<Standing>::new(), None::<Found>);
    for (depth, frame) in position.frames.iter().enumerate() {
        let unmoved = unmoved(dictionary, frame).filter(|_| !is_edited);
        let Some(found) = unmoved.or_else(|| locate(dictionary, frame)) else {
            // A function is gone with its call, or has given way to another that is now called.
            let is_call_gone = last.as_ref().is_some_and(|found| !found.is_same);
            if last.is_some() && (is_call_gone || frame.section.function.is_some()) {
                last.iter_mut().for_each(|found| found.is_same = false);
                standings.last_mut().into_iter().for_each(|caller| caller.progress = None);
                break;
            }
            let outside =
                position.frames[..=depth].iter().rfind(|it| it.section.function.is_none());
            return Err(outside.map_or(LabelId(0), |frame| nearest_label(dictionary, frame)));
        };
        let (label, point) = found.at;
        let progress = frame.progress.clone().filter(|_| found.is_same);
        standings.push(Standing { label, point, progress, locals: frame.locals.clone() });
        last = Some(found);
    }
    last.map(|last| (standings, last)).ok_or(LabelId(0))
}

fn unmoved(dictionary: &Dictionary, frame: &Frame) -> Option<Found> {
    let at = (LabelId(frame.at.0), frame.at.1);
    let point = dictionary.points(at.0).get(at.1).filter(|point| point.way.is_some())?;
    let here = frame.landmarks.iter().find(|landmark| landmark.bearing == Bearing::Here)?;
    let (corrections, removed) = Default::default();
    (point.identity == here.identity).then_some(Found { at, is_same: true, corrections, removed })
}

/// The statement that the reader was at is gone, so the window shows the message before it.
fn go_back(
    screen: &mut Screen,
    dictionary: &Dictionary,
    position: &Position,
    found: &Found,
    depth: usize,
) {
    let was_at_message = position.frames.last().is_some_and(|frame| {
        let here = frame.landmarks.iter().find(|landmark| landmark.bearing == Bearing::Here);
        frame.progress.is_some()
            && !frame.text.is_empty()
            && here.is_some_and(|here| here.kind == PointKind::Message)
    });
    let spot = |name: &str| {
        let speakers = &dictionary.tables.speakers;
        speakers.iter().find(|it| it.name.written() == name).map_or(0, |it| it.spot)
    };
    screen.go_back(was_at_message, &found.removed, spot);
    screen.correct(&found.corrections);
    let next = dictionary.points(found.at.0).get(found.at.1);
    if depth == position.frames.len() && next.is_some_and(|it| it.kind == PointKind::Question) {
        screen.shown.prompt.clear();
    }
}
