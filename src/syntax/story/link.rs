//! Follows a story from its first script to every file that it loads or includes.

use std::collections::{HashSet, VecDeque};

use super::lower::{Passage, lower};
use super::outline::{Node, NodeKind};
use super::points::{mark_twins, points};
use super::references::References;
use super::spelling::Spellings;
use super::{Dialect, FirstMistake, Story, file_names};
use crate::diagnostic::{Problem, Problems, story as problems, syntax};
use crate::identity::Identity;
use crate::limits::Limits;
use crate::name::Name;
use crate::source::{FileId, Sources};
use crate::syntax::{Label, Script, Traits};

/// Files that each include the next twice would otherwise grow without bound.
const MAX_INCLUDES: usize = 1000;

/// Where a story's files come from.
pub(crate) trait Shelf {
    fn sources(&self) -> &Sources;
    /// Nothing if there is no such file. A file has the same ID each time.
    fn open(&mut self, name: &str) -> Result<Option<FileId>, Problem>;
    /// The names of all the story's scripts.
    fn scripts(&self) -> Vec<String>;
}

pub(crate) struct Linked {
    pub story: Story,
    /// A file comes again for each stretch of labels that it gives.
    pub scripts: Vec<Script>,
    pub reports: Problems,
    /// Lines that will go wrong if they are reached.
    pub dead_ends: Problems,
}

/// One script with everything that it includes.
struct Reading<'a> {
    shelf: &'a mut dyn Shelf,
    dialect: Dialect,
    limits: &'a Limits,
    references: References,
    /// Of the whole story, whose scripts share their variables.
    spellings: &'a mut Spellings,
    speakers: Vec<Name>,
    /// The files that are being included, outermost first.
    open: Vec<FileId>,
    /// Included files that define something, and so are included once.
    defining: HashSet<FileId>,
    includes: usize,
}

pub(crate) fn link(
    first: FileId,
    dialect: Dialect,
    limits: &Limits,
    shelf: &mut dyn Shelf,
) -> Linked {
    let (roles, mistakes, points) = Default::default();
    let story = Story { dialect, digest: None, roles, mistakes, points };
    let (scripts, reports, dead_ends) = Default::default();
    let mut linked = Linked { story, scripts, reports, dead_ends };
    let (mut waiting, mut known) = (VecDeque::from([first]), HashSet::from([first]));
    let mut has_every_script = false;
    let mut spellings = Spellings::default();
    while let Some(file) = waiting.pop_front() {
        let script = Name::new(&shelf.sources()[file].name);
        let mut reading = Reading {
            shelf,
            dialect,
            limits,
            references: References::default(),
            spellings: &mut spellings,
            speakers: Vec::new(),
            open: Vec::new(),
            defining: HashSet::new(),
            includes: 0,
        };
        let nodes = reading.read(file, 0);
        let Reading { mut references, speakers, .. } = reading;
        let passages = lower(dialect, (file, script.clone()), nodes, &mut references);
        linked.add(passages, speakers, shelf.sources());

        let mut dead_ends = references.dead_ends(dialect);
        references.refuse_subs_as_values();
        if dialect.rules().refuses_dead_ends {
            references.mistakes.append(&mut dead_ends);
        }
        for (from, span, written) in references.loads {
            let mut loaded = Vec::new();
            match written.map(|written| open(shelf, file, &written, dialect)) {
                Some(Ok(next)) => loaded.push(next),
                Some(Err(problem)) => dead_ends.push(problem.at(from, span)),
                None if std::mem::replace(&mut has_every_script, true) => {}
                None => {
                    loaded.extend(shelf.scripts().iter().filter_map(|name| shelf.open(name).ok()?))
                }
            }
            waiting.extend(loaded.into_iter().filter(|next| known.insert(*next)));
        }
        let places = references.mistakes.iter().filter_map(Problem::span);
        if let Some((file, span)) = places.min_by_key(|(file, span)| (*file, span.start)) {
            let at = shelf.sources().locate(file, span);
            linked.story.mistakes.push(FirstMistake { script, at });
        }
        linked.reports.append(&mut references.mistakes);
        linked.dead_ends.append(&mut dead_ends);
        linked.dead_ends.append(&mut references.doubts);
    }
    mark_twins(&mut linked.story.points);
    linked.dead_ends.append(&mut spellings.typos());
    linked
}

fn open(
    shelf: &mut dyn Shelf,
    from: FileId,
    written: &str,
    dialect: Dialect,
) -> Result<FileId, Problem> {
    let names = file_names(&shelf.sources()[from].name, written, dialect)?;
    let found = names.iter().find_map(|name| shelf.open(name).transpose());
    found.unwrap_or_else(|| Err(problems::missing_story_file(written)))
}

impl Linked {
    fn add(&mut self, passages: Vec<Passage>, mut speakers: Vec<Name>, sources: &Sources) {
        for Passage { file, name, role, body } in passages {
            if self.scripts.last().is_none_or(|script| script.file != file) {
                self.scripts.push(Script::empty(file));
            }
            self.story.points.push(points((&name, &role), &body, &sources[file]));
            let label = Label {
                identity: Identity::of(role.script.key()).and(name.name.key()),
                name,
                traits: Traits::default(),
                body: body.into(),
                locals: Vec::new(),
                words: Vec::new(),
                code: Vec::new(),
            };
            self.story.roles.push(role);
            if let Some(script) = self.scripts.last_mut() {
                script.labels.push(label);
                script.speakers.append(&mut speakers);
            }
        }
    }
}

impl Reading<'_> {
    /// The nodes of a file that stands inside `depth` blocks and other files.
    fn read(&mut self, file: FileId, depth: usize) -> Vec<Node> {
        let source = &self.shelf.sources()[file];
        let mut outline = self.dialect.outline(file, source, self.limits);
        self.spellings.assigned.extend(outline.assigned);
        self.spellings.read.extend(outline.read.into_iter().map(|variable| (file, variable)));
        self.speakers.append(&mut outline.speakers);
        self.references.calls.extend(outline.calls.into_iter().map(|call| (file, call)));
        self.references.mistakes.append(&mut outline.mistakes);
        self.references.doubts.append(&mut outline.doubts);
        self.open.push(file);
        self.expand(file, &mut outline.nodes, depth);
        self.open.pop();
        outline.nodes
    }

    fn expand(&mut self, file: FileId, nodes: &mut [Node], depth: usize) {
        for node in nodes {
            for block in node.blocks_mut() {
                self.expand(file, block, depth + 1);
            }
            if let NodeKind::Include(written) = &node.kind {
                match self.include(file, written, depth + 1) {
                    Ok(Some(included)) => node.kind = included,
                    Ok(None) => {}
                    Err(problem) => self.references.mistakes.push(problem.at(file, node.span)),
                }
            }
        }
    }

    fn include(
        &mut self,
        from: FileId,
        written: &str,
        depth: usize,
    ) -> Result<Option<NodeKind>, Problem> {
        let file = open(self.shelf, from, written, self.dialect)?;
        if let Some(start) = self.open.iter().position(|open| *open == file) {
            let cycle = self.open[start..].iter().chain([&file]);
            let names: Vec<_> = cycle.map(|file| &*self.shelf.sources()[*file].name).collect();
            return Err(problems::include_cycle(names.join(" → ")));
        }
        if self.defining.contains(&file) {
            return Ok(None);
        }
        self.includes += 1;
        if self.includes > MAX_INCLUDES {
            return Err(problems::too_many_includes(MAX_INCLUDES));
        }
        if depth > self.limits.nesting {
            return Err(syntax::nested_too_deep(self.limits.nesting));
        }
        let mut nodes = self.read(file, depth);
        if nodes.iter_mut().any(Node::defines) {
            self.defining.insert(file);
        }
        Ok(Some(NodeKind::Included(file, nodes)))
    }
}
