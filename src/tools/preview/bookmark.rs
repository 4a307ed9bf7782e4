//! The current label, remembered so that it is found again after its file has been edited.

use std::collections::HashSet;

use super::build::Build;
use super::tracer::{Globals, Invocation, Progress};
use crate::Arguments;
use crate::dictionary::{LabelEntry, LabelId};
use crate::identity::Identity;
use crate::name::Name;
use crate::runtime::Runtime;

pub(super) struct Bookmark {
    /// Nothing while the label is missing, as it is when a typo keeps it from loading.
    pub label: Option<LabelId>,
    pub arguments: Arguments,
    /// The variables that were not at their first value when the label began.
    pub globals: Globals,
    pub progress: Option<Progress>,
    mark: Mark,
}

/// Many labels share one name, and an edit changes the text and moves the lines.
struct Mark {
    file: String,
    line: u32,
    name: Name,
    identity: Identity,
    /// What the file's labels were, to tell the edited one from its untouched namesakes.
    known: HashSet<Identity>,
}

impl Bookmark {
    pub(super) fn new(invocation: Invocation, build: &Build) -> Self {
        let Invocation { label, arguments, globals, progress } = invocation;
        let (globals, mark) = (build.changed_among(globals), Mark::of(label, &build.ghost.runtime));
        Self { label: Some(label), arguments, globals, progress, mark }
    }

    pub(super) fn find_in(&mut self, runtime: &Runtime) {
        self.label = self.mark.find(runtime);
        if let Some(label) = self.label {
            self.mark = Mark::of(label, runtime);
        }
    }
}

impl Mark {
    fn of(label: LabelId, runtime: &Runtime) -> Self {
        let LabelEntry { name, at, identity, .. } = &runtime.dictionary[label];
        let neighbours = runtime.dictionary.tables.labels.iter().filter(|it| it.at.file == at.file);
        Self {
            file: runtime.sources[at.file].name.clone(),
            line: at.line,
            name: name.clone(),
            identity: *identity,
            known: neighbours.map(|label| label.identity).collect(),
        }
    }

    fn find(&self, runtime: &Runtime) -> Option<LabelId> {
        let likeness = |label: &LabelEntry| {
            let is_in_file = runtime.sources[label.at.file].name == self.file;
            let is_edited = is_in_file && !self.known.contains(&label.identity);
            let is_namesake = label.name == self.name;
            let is_untouched = is_namesake && label.identity == self.identity;
            let distance = label.at.line.abs_diff(self.line);
            let is_renamed = is_edited && distance == 0;
            let best_first = [
                is_untouched && is_in_file,
                is_edited && is_namesake,
                is_renamed,
                // Moved to another file.
                is_untouched,
            ];
            Some((best_first.iter().position(|holds| *holds)?, distance))
        };
        let ranked = |id: LabelId| Some((likeness(&runtime.dictionary[id])?, id));
        runtime.dictionary.labels().filter_map(ranked).min().map(|(_, id)| id)
    }
}
