//! Finds the labels, functions and scripts of a story, always by their whole names.

use super::{Dictionary, LabelId};
use crate::diagnostic::{Problem, story as problems};
use crate::name;
use crate::syntax::story::{Point, Role, RoleKind, file_names, same_file};

impl Dictionary {
    /// Nothing in a ghost.
    pub(crate) fn role(&self, label: LabelId) -> Option<&Role> {
        self.tables.story.as_ref()?.roles.get(label.0 as usize)
    }

    /// False for what is left of a story's label after a cut.
    pub(crate) fn is_authors(&self, label: LabelId) -> bool {
        self.role(label).is_none_or(|role| role.kind != RoleKind::Rest)
    }

    /// Empty in a ghost.
    pub(crate) fn points(&self, label: LabelId) -> &[Point] {
        let story = self.tables.story.as_ref();
        story.and_then(|story| story.points.get(label.0 as usize)).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn roles(&self) -> impl Iterator<Item = (LabelId, &Role)> {
        (0..).map(LabelId).zip(self.tables.story.iter().flat_map(|story| &story.roles))
    }

    fn namesakes(&self, name: &str) -> impl Iterator<Item = (LabelId, &Role)> {
        self.labels_named(None, name).iter().filter_map(|id| Some((*id, self.role(*id)?)))
    }

    /// Where a host may start: a label outside every function, or a script by its file name.
    /// The first script's labels come first.
    pub(crate) fn story_entrance(&self, name: &str) -> Option<LabelId> {
        self.namesakes(name).find(|(_, role)| role.is_entrance()).map(|(id, _)| id)
    }

    /// The label that a jump from code with this role means.
    pub(crate) fn story_label(&self, from: &Role, name: &str) -> Result<(LabelId, &Role), Problem> {
        let is_near = |role: &Role| role.script == from.script;
        let found = self.namesakes(name).find(|(_, role)| {
            is_near(role) && matches!(role.kind, RoleKind::Label | RoleKind::Rest)
        });
        let (label, role) = found.ok_or_else(|| {
            let nearest = self.nearest(name, |role| is_near(role) && role.kind == RoleKind::Label);
            problems::unknown_story_label(name).suggest(nearest)
        })?;
        match &role.function {
            Some(function) if role.function != from.function => {
                Err(problems::label_in_function(name, function))
            }
            _ => Ok((label, role)),
        }
    }

    pub(crate) fn story_function(&self, from: &Role, name: &str) -> Option<(LabelId, &Role)> {
        self.namesakes(name).find(|(_, role)| role.script == from.script && role.is_function())
    }

    pub(crate) fn unknown_story_function(&self, from: &Role, name: &str) -> Problem {
        let nearest = self.nearest(name, |role| role.script == from.script && role.is_function());
        problems::unknown_story_function(name).suggest(nearest)
    }

    /// The start of the script that a `load` from code with this role means.
    pub(crate) fn story_script(&self, from: &Role, written: &str) -> Result<LabelId, Problem> {
        let missing = || problems::missing_story_file(written);
        let dialect = self.tables.story.as_ref().ok_or_else(missing)?.dialect;
        let start = |file: &String| {
            let mut starts = self.roles().filter(|(_, role)| role.kind == RoleKind::Start);
            starts.find(|(_, role)| same_file(role.script.written(), file)).map(|(id, _)| id)
        };
        file_names(from.script.written(), written, dialect)?
            .iter()
            .find_map(start)
            .ok_or_else(missing)
    }

    fn nearest(&self, name: &str, fits: impl Fn(&Role) -> bool) -> Option<&str> {
        let fitting = self.roles().filter(|(_, role)| fits(role));
        name::nearest(name, fitting.map(|(id, _)| self[id].name.written()))
    }
}
