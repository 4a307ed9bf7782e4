//! Everything that a ghost can say, by name.

mod build;
mod satori;
mod story;
mod tables;

use std::collections::HashMap;
use std::ops::Range;

pub(crate) use build::{Body, BodyKind, CodeBlock, SatoriBody, build};
pub(crate) use satori::{Plugin, SatoriFile, SatoriTables};
pub(crate) use tables::*;

use crate::name::{self, Name};
use crate::source::Location;

/// The signs at which a long target divides into a global and a local name, after NFKC.
const SEPARATORS: [char; 4] = ['ー', '・', '-', '−'];

/// The tables with their indexes. Every name passed in is a [`name::key`].
#[derive(Debug, Default)]
pub(crate) struct Dictionary {
    pub tables: Tables,
    /// Sorted by parent and name, so the labels with one prefix are neighbours.
    by_name: Vec<LabelId>,
    /// Where in `by_name` the global labels of each name are.
    global_index: HashMap<Name, Range<usize>>,
    speaker_index: HashMap<Name, usize>,
    /// The outermost word that has a computed value on each line.
    word_lines: HashMap<Location, usize>,
}

impl std::ops::Index<LabelId> for Dictionary {
    type Output = LabelEntry;

    fn index(&self, id: LabelId) -> &LabelEntry {
        &self.tables.labels[id.0 as usize]
    }
}

impl Dictionary {
    pub(crate) fn new(tables: Tables) -> Self {
        let mut by_name: Vec<_> = (0..tables.labels.len() as u32).map(LabelId).collect();
        by_name.sort_by_key(|id| {
            let label = &tables.labels[id.0 as usize];
            (label.parent, &label.name)
        });
        let speaker_index =
            tables.speakers.iter().map(|speaker| speaker.name.clone()).zip(0..).collect();
        let mut global_index = HashMap::new();
        let label = |id: &LabelId| &tables.labels[id.0 as usize];
        let globals = &by_name[..by_name.partition_point(|id| label(id).parent.is_none())];
        let mut start = 0;
        for namesakes in globals.chunk_by(|first, second| label(first).name == label(second).name) {
            global_index.insert(label(&namesakes[0]).name.clone(), start..start + namesakes.len());
            start += namesakes.len();
        }
        let mut word_lines = HashMap::new();
        for (index, word) in tables.words.iter().enumerate().rev() {
            word_lines.extend(word.values.iter().filter_map(|value| match value {
                WordValue::Computed { run, .. } => Some((run.at, index)),
                WordValue::Fixed(_) => None,
            }));
        }
        Self { tables, by_name, global_index, speaker_index, word_lines }
    }

    /// The label itself if it is global.
    pub(crate) fn global_of(&self, label: LabelId) -> LabelId {
        self[label].parent.unwrap_or(label)
    }

    /// In source order, each global label before its local ones.
    pub(crate) fn labels(&self) -> impl Iterator<Item = LabelId> + use<> {
        (0..self.tables.labels.len() as u32).map(LabelId)
    }

    /// `＊global`, or `＊global・local`.
    pub(crate) fn full_name(&self, label: LabelId) -> String {
        match self[label].parent {
            Some(parent) => format!("＊{}・{}", self[parent].name, self[label].name),
            None => {
                format!("＊{}", self.role(label).map_or(&self[label].name, |role| role.title()))
            }
        }
    }

    /// The local labels of `parent`, or the global ones, that have exactly this name.
    pub(crate) fn labels_named(&self, parent: Option<LabelId>, name: &str) -> &[LabelId] {
        match parent {
            None => &self.by_name[self.global_index.get(name).cloned().unwrap_or_default()],
            Some(_) => self.labels_from(parent, name, |found| found == name),
        }
    }

    /// Whether a global label has this name and another one has a longer name that starts with it.
    pub(crate) fn has_longer_namesake(&self, name: &str) -> bool {
        let next =
            self.global_index.get(name).and_then(|namesakes| self.by_name.get(namesakes.end));
        next.is_some_and(|next| {
            self[*next].parent.is_none() && self[*next].name.key().starts_with(name)
        })
    }

    pub(crate) fn labels_starting(&self, parent: Option<LabelId>, prefix: &str) -> &[LabelId] {
        self.labels_from(parent, prefix, |found| found.starts_with(prefix))
    }

    fn labels_from(
        &self,
        parent: Option<LabelId>,
        first: &str,
        fits: impl Fn(&str) -> bool,
    ) -> &[LabelId] {
        let start = self
            .by_name
            .partition_point(|id| (self[*id].parent, self[*id].name.key()) < (parent, first));
        let rest = &self.by_name[start..];
        &rest[..rest.partition_point(|id| self[*id].parent == parent && fits(self[*id].name.key()))]
    }

    /// The global label whose local ones a call from `caller` means, if it means local ones.
    pub(crate) fn local_scope(&self, caller: Option<LabelId>, target: &str) -> Option<LabelId> {
        let parent = self.global_of(caller?);
        (!self.labels_starting(Some(parent), target).is_empty()).then_some(parent)
    }

    /// The labels that a target means within the scope that [`Self::local_scope`] gave.
    pub(crate) fn candidates(&self, scope: Option<LabelId>, target: &str) -> Vec<LabelId> {
        let mut found = self.labels_starting(scope, target).to_vec();
        if found.is_empty() && scope.is_none() {
            for (at, separator) in target.match_indices(SEPARATORS) {
                let (global, local) = (&target[..at], &target[at + separator.len()..]);
                let parents = self.labels_starting(None, global);
                if parents.is_empty() {
                    break;
                }
                if !global.is_empty() && !local.is_empty() {
                    found.extend(
                        parents
                            .iter()
                            .flat_map(|parent| self.labels_starting(Some(*parent), local)),
                    );
                }
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The label that a call from `caller` to an unknown target probably meant.
    pub(crate) fn nearest_label(&self, caller: Option<LabelId>, target: &str) -> Option<&str> {
        let locals =
            caller.map_or(&[][..], |id| self.labels_starting(Some(self.global_of(id)), ""));
        let mut globals = self.labels_starting(None, "");
        let distinct_globals = std::iter::from_fn(|| {
            let name = &self[*globals.first()?].name;
            globals = &globals[globals.partition_point(|id| self[*id].name == *name)..];
            Some(name)
        });
        let names = locals.iter().map(|id| &self[*id].name).chain(distinct_globals);
        name::nearest(target, names.map(Name::written))
    }

    /// The values of an attribute; a local label without it has its parent's.
    pub(crate) fn attribute<'a>(
        &'a self,
        label: LabelId,
        name: &'a str,
    ) -> impl Iterator<Item = &'a WordValue> {
        let has_own = self[label].attributes.iter().any(|attribute| attribute.name.key() == name);
        let holder = if has_own { label } else { self.global_of(label) };
        let named =
            self[holder].attributes.iter().filter(move |attribute| attribute.name.key() == name);
        named.flat_map(|attribute| &attribute.values)
    }

    /// Indexes into the word table.
    pub(crate) fn words_starting(&self, scope: &Scope, prefix: &str) -> Range<usize> {
        let words = &self.tables.words;
        let start = words.partition_point(|word| (&word.scope, word.name.key()) < (scope, prefix));
        let fits = |word: &WordEntry| word.scope == *scope && word.name.key().starts_with(prefix);
        start..start + words[start..].partition_point(fits)
    }

    pub(crate) fn word_named(&self, scope: &Scope, name: &str) -> Option<usize> {
        self.tables
            .words
            .binary_search_by(|word| (&word.scope, word.name.key()).cmp(&(scope, name)))
            .ok()
    }

    /// The word whose values are worked out on this line.
    pub(crate) fn word_on(&self, line: Location) -> Option<&WordEntry> {
        Some(&self.tables.words[*self.word_lines.get(&line)?])
    }

    /// The scope of the word of this name, if the line is part of its own definition.
    pub(crate) fn defining_scope(&self, name: &str, line: Location) -> Option<&Scope> {
        self.word_on(line).filter(|word| word.name.key() == name).map(|word| &word.scope)
    }

    pub(crate) fn speaker(&self, name: &str) -> Option<&Speaker> {
        self.tables.speakers.get(*self.speaker_index.get(name)?)
    }
}
