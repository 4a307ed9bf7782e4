//! The files of a KNF or ADV story, all inside the folder of its first script.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use super::files::{Entry, list_files, relative_name};
use super::{FileText, Files, Project, parallel};
use crate::diagnostic::{Problem, story as problems};
use crate::identity::Identity;
use crate::source::{FileId, Sources};
use crate::syntax::story::{Dialect, Shelf, link};

/// A story may lie in a huge folder of other things, such as a home folder.
const MAX_LISTED: usize = 20_000;

impl Files {
    /// The first script, if this is a story: the one file given, or else `main.knf`, `main.adv` or
    /// the only such file of a folder that has no Pasta.
    pub(super) fn story(&self) -> Option<(Entry, Dialect)> {
        let entry = match &self.single {
            Some(name) => Dialect::of_file(name).and_then(|_| self.find(name))?,
            None if self.has_pasta() => return None,
            None => self.find("main.knf").or_else(|| self.find("main.adv")).or_else(|| {
                let mut names = self.names(false);
                names.retain(|name| Dialect::of_file(name).is_some());
                self.find(names.first().filter(|_| names.len() == 1)?)
            })?,
        };
        Dialect::of_file(&entry.name).map(|dialect| (entry, dialect))
    }

    /// Where the first script is, if this is a story on disk.
    pub(crate) fn story_path(&self) -> Option<PathBuf> {
        self.story()?.0.path
    }

    pub(crate) fn is_story(&self) -> bool {
        self.story().is_some()
    }

    fn has_pasta(&self) -> bool {
        self.find("dic").is_some() || self.has_scripts()
    }

    /// Sorted. Links to folders are not followed.
    fn names(&self, with_subfolders: bool) -> Vec<String> {
        let mut names: Vec<_> = self.texts.keys().cloned().collect();
        if let Some(root) = &self.root {
            let paths = list_files(root, MAX_LISTED, |_| with_subfolders);
            names.extend(paths.iter().map(|path| relative_name(root, path)));
        }
        names.sort();
        names.dedup();
        names
    }
}

struct Folder<'a> {
    project: &'a mut Project,
    files: &'a Files,
    dialect: Dialect,
    /// By their names in lower case.
    opened: HashMap<String, FileId>,
}

impl Shelf for Folder<'_> {
    fn sources(&self) -> &Sources {
        &self.project.sources
    }

    fn open(&mut self, name: &str) -> Result<Option<FileId>, Problem> {
        let is_file = |entry: &Entry| entry.path.as_ref().is_none_or(|path| path.is_file());
        let Some(entry) = self.files.find(name).filter(is_file) else { return Ok(None) };
        if let Some(file) = self.opened.get(&entry.name.to_lowercase()) {
            return Ok(Some(*file));
        }
        // A link could lead anywhere.
        let real = |path: &Option<PathBuf>| path.as_ref()?.canonicalize().ok();
        let is_inside = real(&entry.path)
            .zip(real(&self.files.root))
            .is_some_and(|(file, root)| file.starts_with(root));
        if entry.path.is_some() && !is_inside {
            return Err(problems::outside_story_folder(name));
        }
        let text = FileText::read(self.files, &entry, self.project.config.limits.file_size)?;
        let file = self.project.add_text(text);
        self.opened.insert(entry.name.to_lowercase(), file);
        Ok(Some(file))
    }

    fn scripts(&self) -> Vec<String> {
        let mut names = self.files.names(true);
        names.retain(|name| Dialect::of_file(name) == Some(self.dialect));
        names
    }
}

impl Project {
    pub(super) fn read_story(&mut self, files: &Files, first: &Entry, dialect: Dialect) {
        if let Some(entry) = files.find("pasta.toml") {
            self.read_config(files, &entry);
        }
        let Some(file) = self.add(files, first) else { return };
        let (limits, opened) = (self.config.limits, [(first.name.to_lowercase(), file)].into());
        let folder = Mutex::new(Folder { project: self, files, dialect, opened });
        // Only for the thread's stack, which has room for the deepest nesting.
        let read = |(): &()| {
            let mut folder = folder.lock().unwrap_or_else(PoisonError::into_inner);
            link(file, dialect, &limits, &mut *folder)
        };
        if let Some(mut linked) = parallel::map(&[()], read, || ()).0.pop() {
            self.reports.append(&mut linked.reports);
            (self.scripts, self.dead_ends) = (linked.scripts, linked.dead_ends);
            let scripts =
                self.sources.iter().filter(|(_, it)| Dialect::of_file(&it.name).is_some());
            let parts = scripts.map(|(_, script)| Identity::of(&script.text));
            linked.story.digest = parts.reduce(Identity::with_part);
            self.story = Some(linked.story);
        }
    }
}
