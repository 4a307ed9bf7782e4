//! Finds a saved place in a script that may have been edited.
//!
//! The frame's landmarks are aligned with the script's points, as two versions of a text are.

use std::collections::HashSet;

use super::survey::{Site, sites};
use crate::dictionary::{Dictionary, LabelId};
use crate::ghost::save::position::{Bearing, Frame, Landmark, Section};
use crate::identity::Identity;
use crate::name::Name;
use crate::syntax::story::{HOLE, PointKind, Role, RoleKind};

/// From this likeness on, one text is taken for a correction of the other.
pub(super) const ALIKE: f64 = 0.5;

/// Where the text is all that there is to go by.
const MUCH_ALIKE: f64 = 0.7;

// What a pairing is worth, and what it costs to pass over a point.
const THE_VERY_PLACE: i64 = 1_000_000;
const UNIQUE: i64 = 1000;
const IN_ITS_SECTION: i64 = 400;
const COMMON: i64 = 300;
const CORRECTED: f64 = 250.0;
const REWRITTEN: i64 = 4;
const NEW_POINT: i64 = 2;
const NEW_HEADING: i64 = 500;

pub(super) struct Found {
    pub at: (LabelId, usize),
    /// Otherwise the statement is gone, and this one comes next after what the reader has passed.
    pub is_same: bool,
    /// The texts before it that have been corrected.
    pub corrections: Vec<(Identity, String)>,
    /// And those that are gone.
    pub removed: HashSet<Identity>,
}

/// From 0 to 1. `written` may have holes for what `shown` has in their place.
pub(super) fn likeness(shown: &str, written: &str) -> f64 {
    let pieces: Vec<_> = written.split(HOLE).collect();
    let fits = || {
        let (first, more) = pieces.split_first()?;
        let (last, middle) = more.split_last()?;
        let rest = shown.strip_prefix(first)?.strip_suffix(last)?;
        middle.iter().try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1))
    };
    match fits() {
        Some(_) => ALIKE + ALIKE * pieces.concat().len() as f64 / (shown.len() + 1) as f64,
        // Pairs of letters say too little about a short text.
        None if shown.len().max(written.len()) < 64 => {
            strsim::normalized_damerau_levenshtein(shown, written)
        }
        None => strsim::sorensen_dice(shown, written),
    }
}

struct Search<'a> {
    frame: &'a Frame,
    section: Section,
    known: HashSet<Identity>,
}

/// Nothing if the place is gone altogether.
pub(super) fn locate(dictionary: &Dictionary, frame: &Frame) -> Option<Found> {
    let known = frame.landmarks.iter().map(|landmark| landmark.identity).collect();
    let search = Search { frame, section: section_now(dictionary, &frame.section), known };
    let sites = search.candidates(dictionary);
    let pairs = search.align(&sites);
    let here = frame.landmarks.iter().position(|it| it.bearing == Bearing::Here)?;
    let paired =
        || frame.landmarks.iter().zip(&pairs).map(|(it, site)| (it, site.map(|i| sites[i])));
    // The top of a script is there in any story at all.
    let is_named = search.section.label.is_some() || search.section.function.is_some();
    let is_evidence = |(landmark, site): (&Landmark, Option<Site<'_>>)| {
        site.is_some_and(|Site { point, .. }| match landmark.bearing {
            _ if matches!(point.kind, PointKind::Heading | PointKind::Top) => false,
            Bearing::Here => likeness(&frame.text, &point.text) >= ALIKE,
            _ => landmark.identity == point.identity,
        })
    };
    if !is_named && !paired().any(is_evidence) {
        return None;
    }
    let can_start = |(label, index): &(LabelId, usize)| {
        dictionary.points(*label).get(*index).is_some_and(|point| point.way.is_some())
    };
    let after = |site: Site<'_>| (site.label, site.point.next);
    let same = pairs[here].map(|index| sites[index].at()).filter(can_start);
    let earlier = paired().take(here).filter_map(|(landmark, site)| match landmark.bearing {
        Bearing::Passed => site.map(after),
        Bearing::Around => site.map(|site| site.at()),
        Bearing::Here | Bearing::Aside => None,
    });
    let top = sites.iter().find(|site| search.section.has(site.role)).copied().map(after);
    let (mut corrections, mut removed) = (Vec::new(), HashSet::new());
    for (landmark, site) in paired().take(here + 1) {
        match site {
            Some(site) if site.point.identity == landmark.identity => {}
            Some(site) => corrections.push((landmark.identity, site.point.text.clone())),
            None => _ = removed.insert(landmark.identity),
        }
    }
    let mut at = same.or_else(|| earlier.rev().find(can_start)).or(top)?;
    // An old save does not tell what ran after its last message, but its line does.
    let has_not_moved = sites.iter().any(|it| it.label == at.0 && it.line >= frame.line);
    let is_guess = same.is_none() && frame.landmarks[here].depth.is_none() && has_not_moved;
    for site in sites.iter().filter(|site| is_guess && site.line < frame.line) {
        if site.at() == at
            && (site.is_assignment()
                || matches!(site.point.kind, PointKind::Other | PointKind::Call))
        {
            at = after(*site);
        }
    }
    Some(Found { at, is_same: same.is_some(), corrections, removed })
}

/// A script that is no longer there has been renamed: the first to have such a section is taken.
fn section_now(dictionary: &Dictionary, section: &Section) -> Section {
    let is_there = dictionary.roles().any(|(_, role)| role.script == section.script);
    let is_namesake =
        |role: &Role| role.heading == section.label && role.function == section.function;
    let namesake = dictionary.roles().find(|(_, role)| !is_there && is_namesake(role));
    namesake.map_or_else(|| section.clone(), |(_, role)| Section::of(role))
}

/// Where to start from if the place is gone.
pub(super) fn nearest_label(dictionary: &Dictionary, frame: &Frame) -> LabelId {
    let script = section_now(dictionary, &Section { label: None, ..frame.section.clone() }).script;
    let labels = || dictionary.roles().filter(|(_, it)| it.script == script && it.is_entrance());
    let named = |name: &Name| labels().find(|(id, _)| dictionary[*id].name == *name);
    let is_above = |(id, role): &(LabelId, &Role)| {
        role.kind == RoleKind::Start || dictionary[*id].at.line < frame.line
    };
    let found =
        frame.labels_above.iter().find_map(named).or_else(|| labels().filter(is_above).last());
    found.map_or(LabelId(0), |(id, _)| id)
}

impl Search<'_> {
    /// The points of its own section, and of each that has something which only it had.
    fn candidates<'a>(&self, dictionary: &'a Dictionary) -> Vec<Site<'a>> {
        let unique = self.frame.landmarks.iter().filter(|landmark| !landmark.has_twin);
        let unique: HashSet<_> = unique.map(|landmark| landmark.identity).collect();
        let is_of_a_kind = |role: &Role| role.function.is_some() == self.section.function.is_some();
        let mut sections = vec![self.section.clone()];
        for Site { role, point, .. } in sites(dictionary, is_of_a_kind) {
            let is_clue = !point.has_twin && unique.contains(&point.identity);
            if is_clue && !sections.iter().any(|section| section.has(role)) {
                sections.push(Section::of(role));
            }
        }
        sites(dictionary, |role| sections.iter().any(|section| section.has(role))).collect()
    }

    /// Nothing if the point cannot be what has become of the landmark.
    fn worth(&self, landmark: &Landmark, Site { role, point, line, .. }: &Site<'_>) -> Option<i64> {
        // An old save knows only what was shown, and on which line.
        let is_guess = landmark.depth.is_none();
        let is_here = landmark.bearing == Bearing::Here;
        let is_text = |kind| matches!(kind, PointKind::Message | PointKind::Line);
        if landmark.kind != point.kind
            && (is_here || !is_text(landmark.kind) || !is_text(point.kind))
        {
            return None;
        }
        let distance = i64::from(line.abs_diff(self.frame.line).min(50));
        let nearness = if is_guess && is_here { (50 - distance) * 2 * NEW_POINT } else { 0 };
        if landmark.identity == point.identity {
            let worth = match landmark.has_twin || point.has_twin {
                true => COMMON,
                false if is_here => THE_VERY_PLACE,
                false => UNIQUE,
            };
            return Some(
                worth + nearness + if self.section.has(role) { IN_ITS_SECTION } else { 0 },
            );
        }
        if self.known.contains(&point.identity) {
            return None;
        }
        let is_level = landmark.depth.is_none_or(|depth| depth == point.depth);
        if let Some(shown) = self.frame.shown.get(&landmark.identity).filter(|_| !is_here) {
            let likeness = likeness(shown, &point.text);
            return (likeness >= MUCH_ALIKE)
                .then_some((4.0 * CORRECTED * (likeness - ALIKE)) as i64);
        }
        if !is_here {
            return is_level.then_some(REWRITTEN + 1);
        }
        let likeness = likeness(&self.frame.text, &point.text);
        // The further it is from an old save's line, the more alike it has to be.
        if likeness >= if is_guess { MUCH_ALIKE.min(ALIKE + distance as f64 / 25.0) } else { ALIKE }
        {
            return Some(
                (CORRECTED * likeness * if is_guess { 4.0 } else { 1.0 }) as i64 + nearness,
            );
        }
        (is_level && !(is_guess && is_text(point.kind))).then_some(REWRITTEN + nearness)
    }

    /// For each landmark, the index of its site.
    fn align(&self, sites: &[Site<'_>]) -> Vec<Option<usize>> {
        #[derive(Clone, Copy)]
        enum Move {
            Pair,
            DropLandmark,
            PassPoint,
        }
        let (landmarks, mut moves) = (&self.frame.landmarks, Vec::new());
        let mut above = vec![0; sites.len() + 1];
        for landmark in landmarks {
            let mut row = vec![0];
            for (index, site) in sites.iter().enumerate() {
                let is_heading = site.point.kind == PointKind::Heading;
                let passed = row[index] - if is_heading { NEW_HEADING } else { NEW_POINT };
                let mut best = (passed, Move::PassPoint);
                let paired = self.worth(landmark, site).map(|it| (above[index] + it, Move::Pair));
                for other in paired.into_iter().chain([(above[index + 1], Move::DropLandmark)]) {
                    best = if other.0 > best.0 { other } else { best };
                }
                row.push(best.0);
                moves.push(best.1);
            }
            above = row;
        }
        let mut pairs = vec![None; landmarks.len()];
        // Of equal ends the first is taken, so that nothing is skipped.
        let end = (0..above.len()).rev().max_by_key(|index| above[*index]).unwrap_or(0);
        let (mut row, mut column) = (landmarks.len(), end);
        while row > 0 && column > 0 {
            match moves[(row - 1) * sites.len() + column - 1] {
                Move::Pair => {
                    (row, column) = (row - 1, column - 1);
                    pairs[row] = Some(column);
                }
                Move::DropLandmark => row -= 1,
                Move::PassPoint => column -= 1,
            }
        }
        pairs
    }
}
