//! Works out a position for a bookmark of the first release, whose script has been edited since.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use super::locate::{likeness, locate};
use super::replay::likest_stop;
use super::survey::{frames, sites};
use crate::Token;
use crate::dictionary::{Dictionary, LabelId};
use crate::ghost::save::StorySaver;
use crate::ghost::save::bookmark::{Bookmark, Place};
use crate::ghost::save::position::{Bearing, Frame, Landmark, Position, Section};
use crate::identity::Identity;
use crate::name::Name;
use crate::runtime::{Runtime, Standing, StatementProgress};
use crate::syntax::story::{Dialect, PointKind, RoleKind};

/// Of the backlog.
const MAX_LANDMARKS: usize = 16;

pub(super) fn position(
    runtime: &Rc<Runtime>,
    saver: &Rc<RefCell<StorySaver>>,
    bookmark: &Bookmark,
) -> Position {
    let (dictionary, place) = (&runtime.dictionary, &bookmark.place);
    let likest = likest_stop(runtime, saver, bookmark);
    let is_same = likest.as_ref().is_some_and(|(_, is_same)| *is_same);
    let mut position = likest.and_then(|(it, _)| it.position).unwrap_or_else(|| {
        let frames: Vec<_> =
            (1..place.calls.len()).map(|n| caller(dictionary, place, n - 1)).collect();
        let read: HashSet<_> = messages(place).into_iter().map(Identity::of).collect();
        let visited = sites(dictionary, |_| true)
            .filter(|site| !site.point.has_twin && read.contains(&site.point.identity));
        Position {
            scripts_digest: None,
            random: [Identity::of(&bookmark.opening.seed.to_string()), place.digest],
            frames: frames.into_iter().chain([innermost(dictionary, place)]).collect(),
            visited: visited.map(|site| site.role.section()).collect(),
            unset: Default::default(),
        }
    });
    if !is_same {
        position.frames.pop();
        position.frames.push(innermost(dictionary, place));
    }
    // The save leaves out the functions that have no local variables.
    let mut locals = place.locals.iter().peekable();
    for frame in &mut position.frames {
        let parameters = parameters(dictionary, &frame.section);
        let is_its = |it: &&BTreeMap<_, _>| {
            parameters.is_some_and(|names| names.iter().all(|name| it.contains_key(name.key())))
                && frame.locals.keys().any(|name| it.contains_key(name)) != frame.locals.is_empty()
        };
        let found = locals.next_if(is_its).cloned();
        frame.locals.extend(found.into_iter().flatten());
    }
    Position { scripts_digest: None, ..position }
}

fn parameters<'a>(dictionary: &'a Dictionary, section: &Section) -> Option<&'a [Name]> {
    dictionary.roles().find_map(|(_, role)| match &role.kind {
        RoleKind::Function { parameters }
            if role.function == section.function && role.script == section.script =>
        {
            Some(&parameters[..])
        }
        _ => None,
    })
}

/// The save has only the title of each call: a function's, a label's or a script's name.
fn section(dictionary: &Dictionary, place: &Place, depth: usize) -> Section {
    let title = Name::new(place.calls.get(depth).map_or("", String::as_str));
    let roles = || dictionary.roles().map(|(_, role)| role);
    let namesakes =
        roles().filter(|role| *role.title() == title && (depth > 0 || role.function.is_none()));
    // `script` is the file that the line is in, which may be an included one.
    let script = Name::new(&place.script);
    let is_loaded = roles().any(|role| role.script == script);
    let found = namesakes
        .filter(|role| role.script == script || !is_loaded)
        .min_by_key(|it| it.heading.is_some());
    found.map(Section::of).unwrap_or_else(|| {
        let is_top = Dialect::of_file(title.written()).is_some();
        let is_label = title.written() == place.chapter || depth == 0;
        let named = |is_it: bool| Some(title.clone()).filter(|_| is_it && !is_top);
        Section { script, function: named(!is_label), label: named(is_label) }
    })
}

fn frame(
    section: Section,
    place: &Place,
    (kind, text): (PointKind, String),
    read: &[&str],
) -> Frame {
    let landmark = |text: &str, kind, bearing, has_twin| Landmark {
        identity: Identity::of(text),
        kind,
        depth: None,
        has_twin,
        bearing,
    };
    // What was read before a loop came round again is not above the place.
    let mut seen = HashSet::from([&*text]);
    let above = read.iter().rev().take(MAX_LANDMARKS).take_while(|it| seen.insert(it));
    let mut landmarks: Vec<_> =
        above.map(|it| landmark(it, PointKind::Message, Bearing::Passed, true)).collect();
    landmarks.reverse();
    landmarks.push(landmark(&text, kind, Bearing::Here, text.is_empty()));
    Frame {
        section,
        at: (0, 0),
        line: place.line,
        progress: Some(StatementProgress { stops: 1, values: Vec::new() }),
        locals: BTreeMap::new(),
        text,
        landmarks,
        labels_above: Vec::new(),
        shown: read.iter().map(|text| (Identity::of(text), (*text).to_owned())).collect(),
    }
}

/// The texts of the backlog, each as one statement would have shown it.
fn messages(place: &Place) -> Vec<&str> {
    let texts = place.backlog.iter().map(|entry| (&*entry.text, entry.speaker.is_empty()));
    let split =
        |(text, is_narration): (_, bool)| str::split(text, move |c| is_narration && c == '\n');
    texts.flat_map(split).filter(|text| !text.is_empty()).collect()
}

fn innermost(dictionary: &Dictionary, place: &Place) -> Frame {
    let (mut read, prompt) = (messages(place), &place.shown.prompt);
    let options = prompt.iter().filter_map(|token| match token {
        Token::Choice { text, .. } => Some(&**text),
        _ => None,
    });
    let here = match prompt.first() {
        None => (PointKind::Save, String::new()),
        Some(Token::Click) => (PointKind::Message, read.pop().unwrap_or_default().to_owned()),
        Some(_) => (PointKind::Question, options.collect::<Vec<_>>().join("\n")),
    };
    frame(section(dictionary, place, place.calls.len().saturating_sub(1)), place, here, &read)
}

/// Takes the first call of the next section after the last message that was read in this one.
fn caller(dictionary: &Dictionary, place: &Place, depth: usize) -> Frame {
    let own = section(dictionary, place, depth);
    let unplaced = frame(own.clone(), place, (PointKind::Added, String::new()), &messages(place));
    let from = locate(dictionary, &unplaced).map_or((LabelId(0), 0), |found| found.at);
    let callee = place.calls.get(depth + 1).map_or("", String::as_str);
    let arguments: Vec<_> =
        place.locals.iter().flat_map(BTreeMap::values).map(|it| it.quoted()).collect();
    let call = format!("{callee}({})", arguments.join(", "));
    let can_call =
        |kind| !matches!(kind, PointKind::Message | PointKind::Line | PointKind::Question);
    let calls = sites(dictionary, |role| own.has(role)).filter(|it| it.point.reads > 0);
    let best = calls.min_by_key(|site| {
        let point = site.point;
        let is_named = point.kind == PointKind::Call && point.text.contains(callee);
        let unlikeness =
            if is_named { 100.0 * (1.0 - likeness(&call, &point.text)) } else { 100.0 };
        (unlikeness as u32, !can_call(point.kind), site.at() < from)
    });
    let standing = best.map(|site| Standing {
        label: site.label,
        point: site.index,
        progress: Some(StatementProgress::default()),
        locals: BTreeMap::new(),
    });
    frames(dictionary, standing.as_slice()).pop().unwrap_or(unplaced)
}
