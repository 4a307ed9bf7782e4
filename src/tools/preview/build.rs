//! One loading of the ghost's files. It has no save file, so nothing that it does is kept.

use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;

use super::folder::Folder;
use super::shell::ShellView;
use super::tracer::{Globals, Progress, Tracer};
use crate::project::Files;
use crate::source::Sources;
use crate::{Diagnostic, Error, Ghost, Language, LocalTime};

/// The time at which the author has stopped the clock, if they have.
pub(super) type StoppedClock = Rc<Cell<Option<LocalTime>>>;

pub(super) struct Build {
    pub ghost: Ghost,
    pub tracer: Rc<Tracer>,
    pub shell: Option<ShellView>,
    pub diagnostics: Vec<Diagnostic>,
    /// Files that are links to something outside the ghost, and were not read.
    pub left_out: Vec<String>,
    first_values: Globals,
    pub first_progress: Progress,
}

impl Build {
    pub(super) fn load(
        files: &Files,
        folder: &Folder,
        language: Option<Language>,
        clock: &StoppedClock,
    ) -> Result<Self, Error> {
        // A file can bring in others, so the check is repeated until none is outside.
        let mut files = files.clone();
        let mut diagnostics = loop {
            let checked = crate::tools::check::check(&files, language)?;
            let outside = outside_files(&files, &checked.runtime.sources, folder);
            if outside.is_empty() {
                break checked.diagnostics;
            }
            files.texts.extend(outside.into_iter().map(|name| (name, String::new())));
        };

        let (tracer, clock) = (Rc::new(Tracer::default()), clock.clone());
        let mut builder = Ghost::builder()
            .clock(move || clock.get().unwrap_or_else(LocalTime::now))
            .observer(tracer.clone());
        builder.language = language;
        let shell = ShellView::read(&files, folder);
        let left_out = files.texts.keys().cloned().collect();
        let ghost = builder.load_files(files)?;
        diagnostics.extend(ghost.diagnostics().iter().filter(|it| it.left_out == 0).cloned());
        diagnostics.sort_by(|a, b| a.code.cmp(&b.code));
        Diagnostic::sort(&mut diagnostics);
        let first_values = ghost.runtime.world.globals.borrow().to_map();
        let first_progress = Progress::of(&ghost.runtime.world);
        Ok(Self { ghost, tracer, shell, diagnostics, left_out, first_values, first_progress })
    }

    pub(super) fn paths(&self) -> Vec<PathBuf> {
        let sources = self.ghost.runtime.sources.iter();
        sources.filter_map(|(_, file)| self.ghost.files.path_of(&file.name)).collect()
    }

    pub(super) fn globals(&self) -> Globals {
        self.ghost.runtime.world.globals.borrow().to_map()
    }

    /// Only these go on to the next build, so that an edit to a first value shows at once.
    pub(super) fn changed_among(&self, mut globals: Globals) -> Globals {
        globals.retain(|name, value| self.first_values.get(name) != Some(value));
        globals
    }

    /// Every variable that is not among the changed ones goes back to its first value.
    pub(super) fn restore(&self, changed: Globals) {
        let all = self.first_values.clone().into_iter().chain(changed);
        self.ghost.runtime.world.globals.replace(all.collect());
    }
}

/// A script that was named on the command line is wanted, wherever it leads.
fn outside_files(files: &Files, sources: &Sources, folder: &Folder) -> Vec<String> {
    let names = sources.iter().map(|(_, file)| &file.name);
    let read = names
        .filter(|name| !files.texts.contains_key(*name) && files.single.as_ref() != Some(name));
    let is_outside = |name: &&String| files.path_of(name).is_some_and(|it| folder.is_outside(&it));
    read.filter(is_outside).cloned().collect()
}
