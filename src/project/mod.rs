//! A ghost's files, read and parsed. This is the only part of loading that touches the disk.

mod decode;
mod files;
mod parallel;
mod story;

pub(crate) use decode::decode;
pub(crate) use files::{Files, find_path, has_extension, is_side_file};

use crate::Error;
use crate::config::Config;
use crate::diagnostic::{Report, loading as problems};
use crate::source::{FileId, SourceFile, Sources, Span};
use crate::syntax::Script;
use crate::syntax::rune::{RuneFile, RuneOutline};
use crate::syntax::story::Story;
use files::Entry;

/// More `mod` files than this means that a link has made them endless.
const MOST_MODULES: usize = 1000;

#[derive(Default)]
pub(crate) struct Project {
    pub sources: Sources,
    pub config: Config,
    /// Sorted by path.
    pub scripts: Vec<Script>,
    pub main_rune: Option<RuneFile>,
    /// The output of `pasta transpile`, if that is all the ghost is.
    pub program: Option<FileId>,
    pub reports: Vec<Report>,
    /// Present if the scripts are those of a story.
    pub story: Option<Story>,
    /// Lines of a story that will go wrong if they are reached.
    pub dead_ends: Vec<Report>,
}

impl Project {
    /// Runs `meanwhile` on this thread while others parse, telling it whether there is a main.rune.
    pub(crate) fn read<T>(
        files: &Files,
        meanwhile: impl FnOnce(bool) -> T,
    ) -> Result<(Self, T), Error> {
        let mut project = Self::default();
        if let Some((entry, dialect)) = files.story() {
            project.read_story(files, &entry, dialect);
            return Ok((project, meanwhile(false)));
        }
        let is_folder = files.single.is_none();
        if let Some(entry) = files.find("pasta.toml").filter(|_| is_folder) {
            project.read_config(files, &entry);
        }
        let entries = files.scripts();
        if entries.is_empty() {
            return Err(Error::NothingToLoad { path: files.root.clone().unwrap_or_default() });
        }
        let mut scripts: Vec<_> =
            entries.iter().filter_map(|entry| project.add(files, entry)).collect();
        if files.single.as_ref().is_some_and(|name| has_extension(name, "rune")) {
            project.program = scripts.pop();
        }
        if let Some(entry) = files.find("main.rune").filter(|_| is_folder) {
            let mut modules_left = MOST_MODULES;
            project.main_rune = project.read_rune(files, &entry, "", &mut modules_left);
        }

        let (sources, limits) = (&project.sources, &project.config.limits);
        let parse = |file: &FileId| crate::syntax::parse(*file, &sources[*file], limits);
        let (scripts, other) =
            parallel::map(&scripts, parse, || meanwhile(project.main_rune.is_some()));
        project.scripts = scripts;
        for script in &mut project.scripts {
            project.reports.append(&mut script.reports);
        }
        Ok((project, other))
    }

    fn read_config(&mut self, files: &Files, entry: &Entry) {
        if let Some(file) = self.add(files, entry) {
            self.config = Config::parse(file, &self.sources[file].text, &mut self.reports);
        }
    }

    /// `folder` is where this file's `mod` files are, ending in `/` unless it is the root.
    fn read_rune(
        &mut self,
        files: &Files,
        entry: &Entry,
        folder: &str,
        left: &mut usize,
    ) -> Option<RuneFile> {
        let file = self.add(files, entry)?;
        let outline = RuneOutline::scan(&self.sources[file].text);
        let mut modules = Vec::new();
        for module in &outline.modules {
            let path = format!("{folder}{}", module.path);
            let found = files
                .find(&format!("{path}.rune"))
                .or_else(|| files.find(&format!("{path}/mod.rune")));
            *left = left.saturating_sub(1);
            let found = found.filter(|_| *left > 0);
            if found.is_none() {
                self.reports.push(
                    problems::missing_module(self.sources[file].slice(module.name))
                        .at(file, module.name),
                );
            }
            modules.push(
                found.and_then(|entry| self.read_rune(files, &entry, &format!("{path}/"), left)),
            );
        }
        Some(RuneFile { file, outline, modules })
    }

    fn add(&mut self, files: &Files, entry: &Entry) -> Option<FileId> {
        let limit = self.config.limits.file_size;
        let problem = match files.read(entry, limit) {
            Ok(Some(bytes)) => return Some(self.add_bytes(&entry.name, bytes)),
            Ok(None) => problems::file_too_large(limit),
            Err(error) => problems::unreadable_file(error),
        };
        self.reports.push(problem.in_path(&entry.name));
        None
    }

    fn add_bytes(&mut self, name: &str, bytes: Vec<u8>) -> FileId {
        const MOST_REPORTED: usize = 10;
        let decoded = decode(bytes);
        let text = match has_extension(name, "toml") {
            true => decode::plain_toml_spaces(&decoded.text).into_owned(),
            false => decoded.text,
        };
        let file = self.sources.add(SourceFile::new(name.to_owned(), text));
        if decoded.is_damaged {
            let source = &self.sources[file];
            let damage = source.lines().filter_map(|line| {
                let start =
                    line.start as usize + source.slice(line).find(char::REPLACEMENT_CHARACTER)?;
                Some(Span::new(start, start + char::REPLACEMENT_CHARACTER.len_utf8()))
            });
            self.reports.extend(
                damage.take(MOST_REPORTED).map(|span| problems::bad_encoding().at(file, span)),
            );
        }
        file
    }
}
