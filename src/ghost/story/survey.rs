//! Writes down where a story stands, with the landmarks by which to find it after an edit.

use std::collections::{BTreeMap, BTreeSet};

use crate::Value;
use crate::dictionary::{Dictionary, LabelId};
use crate::ghost::save::position::{Bearing, Frame, Landmark, Section};
use crate::runtime::Standing;
use crate::syntax::story::{Point, PointKind, Role, RoleKind};

const MAX_LANDMARKS_BEFORE: usize = 128;
const MAX_LANDMARKS_AFTER: usize = 32;
/// Shared among the frames of a deep recursion.
const MAX_LANDMARKS: usize = 4096;
const MAX_LABELS_ABOVE: usize = 8;

/// A point of the story.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub label: LabelId,
    pub role: &'a Role,
    pub index: usize,
    pub point: &'a Point,
    pub line: u32,
}

impl Site<'_> {
    pub(super) fn at(&self) -> (LabelId, usize) {
        (self.label, self.index)
    }

    pub(super) fn is_assignment(&self) -> bool {
        matches!(self.point.kind, PointKind::Assignment | PointKind::Update)
    }
}

/// What the author wrote in the labels that are wanted, in its order.
pub(super) fn sites<'a>(
    dictionary: &'a Dictionary,
    is_wanted: impl Fn(&Role) -> bool,
) -> impl Iterator<Item = Site<'a>> {
    let labels = dictionary.roles().filter(move |(_, role)| is_wanted(role));
    let sites = labels.flat_map(|(label, role)| {
        let points = dictionary.points(label).iter().enumerate();
        let top = dictionary[label].at.line;
        points.map(move |(index, point)| Site { label, role, index, point, line: point.line(top) })
    });
    sites.filter(|site| site.point.kind != PointKind::Added)
}

impl Section {
    pub(super) fn of(role: &Role) -> Self {
        let Role { script, function, heading, .. } = role.clone();
        Self { script, function, label: heading }
    }

    pub(super) fn has(&self, role: &Role) -> bool {
        self.label == role.heading && self.function == role.function && self.script == role.script
    }
}

pub(super) fn frames(dictionary: &Dictionary, standings: &[Standing]) -> Vec<Frame> {
    let room = (MAX_LANDMARKS / standings.len().max(1)).max(4);
    standings.iter().filter_map(|standing| frame(dictionary, standing, room)).collect()
}

fn frame(dictionary: &Dictionary, standing: &Standing, room: usize) -> Option<Frame> {
    let Standing { label, point: index, progress, locals } = standing.clone();
    let (role, point) = (dictionary.role(label)?, dictionary.points(label).get(index)?);
    let section = Section::of(role);
    let around: Vec<_> = sites(dictionary, |role| section.has(role)).collect();
    let landmark = |point: &Point, bearing| {
        let Point { identity, kind, depth, has_twin, .. } = *point;
        Landmark { identity, kind, depth: Some(depth), has_twin, bearing }
    };
    let before = around.iter().rev().filter(|site| site.at() < (label, index));
    let mut landmarks = with_bearings(before, point.depth)
        .map(|(site, bearing)| landmark(site.point, bearing))
        .take(MAX_LANDMARKS_BEFORE.min(room))
        .collect::<Vec<_>>();
    landmarks.reverse();
    landmarks.push(landmark(point, Bearing::Here));
    let after = around.iter().filter(|site| site.at() > (label, index));
    let after = after.take(MAX_LANDMARKS_AFTER.min(room / 4));
    landmarks.extend(after.map(|site| landmark(site.point, Bearing::Aside)));
    let is_above = |id: &LabelId| {
        let is_label = |it: &Role| it.kind == RoleKind::Label && it.is_entrance();
        dictionary.role(*id).is_some_and(|it| is_label(it) && it.script == role.script)
    };
    let above = (0..=label.0).rev().map(LabelId).filter(is_above).take(MAX_LABELS_ABOVE);
    Some(Frame {
        at: (label.0, index),
        line: point.line(dictionary[label].at.line),
        progress,
        locals,
        text: point.text.clone(),
        landmarks,
        labels_above: above.map(|id| dictionary[id].name.clone()).collect(),
        section,
        shown: BTreeMap::new(),
    })
}

/// `before` goes backwards from a place that is in `depth` blocks.
pub(super) fn with_bearings<'s, 'a: 's>(
    before: impl Iterator<Item = &'s Site<'a>>,
    mut depth: u32,
) -> impl Iterator<Item = (&'s Site<'a>, Bearing)> {
    let mut has_left_block = false;
    before.map(move |site| {
        if site.point.depth > depth {
            return (site, Bearing::Aside);
        }
        let bearing = if has_left_block { Bearing::Around } else { Bearing::Passed };
        has_left_block = site.point.kind == PointKind::Top && depth > 0;
        depth -= u32::from(has_left_block);
        (site, bearing)
    })
}

pub(super) fn unset(
    dictionary: &Dictionary,
    variables: &BTreeMap<String, Value>,
) -> BTreeSet<String> {
    let assigned = sites(dictionary, |_| true).filter(Site::is_assignment).map(|it| &it.point.text);
    assigned.filter(|name| !variables.contains_key(*name)).cloned().collect()
}
