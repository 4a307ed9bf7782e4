//! A ghost's files, read and parsed. This is the only part of loading that touches the disk.

mod decode;
mod files;
pub(crate) mod folders;
mod left_over;
mod parallel;
mod satori;
mod split;
mod story;

pub(crate) use decode::decode;
pub(crate) use files::{
    Files, file_name, files_under, find_path, has_extension, is_named, is_side_file,
    is_source_name, list_files, read_at_most, relative_name,
};
pub(crate) use left_over::{CURRENT_LIST, LISTS_FOLDER};
pub(crate) use satori::{SatoriProject, decode_satori, unscrambled};

use crate::Error;
use crate::config::Config;
use crate::diagnostic::{Problem, Problems, loading as problems};
use crate::source::{FileId, SourceFile, Sources, Span};
use crate::syntax::pasta::{self, DeclaredActors};
use crate::syntax::rune::{RuneFile, RuneOutline};
use crate::syntax::story::Story;
use crate::syntax::{Script, Trees};
use files::Entry;
use left_over::PackLists;

/// No `mod` can mean a file with this name.
pub(crate) const TABLES_FILE: &str = "pasta-tables.rune";

/// More `mod` files than this means that a link has made them endless.
const MAX_MODULES: usize = 1000;
/// Each file holds its own reports until they are gathered, so not all are parsed at once.
const FILES_AT_A_TIME: usize = 256;
/// TOML's reader keeps every mistake, and takes a hundred times the text.
const MAX_CONFIG_BYTES: usize = 1 << 20;

#[derive(Default)]
pub(crate) struct Project {
    pub sources: Sources,
    pub config: Config,
    /// Sorted by path.
    pub scripts: Vec<Script>,
    pub satori: Option<SatoriProject>,
    pub main_rune: Option<RuneFile>,
    /// The output of `pasta transpile`, if that is all the ghost is.
    pub program: Option<FileId>,
    /// The pasta-tables.rune of `pasta transpile --split`, from which `program` has yet to be made.
    pub split_tables: Option<FileId>,
    pub reports: Problems,
    /// Present if the scripts are those of a story.
    pub story: Option<Story>,
    /// Lines of a story that will go wrong if they are reached.
    pub dead_ends: Problems,
}

/// A file, decoded but not yet one of the sources.
struct FileText {
    source: SourceFile,
    is_damaged: bool,
}

impl FileText {
    fn read(files: &Files, entry: &Entry, limit: usize) -> Result<Self, Problem> {
        let bytes = files.read(entry, limit).map_err(problems::unreadable_file)?;
        Ok(Self::decode(&entry.name, bytes.ok_or_else(|| problems::file_too_large(limit))?))
    }

    fn decode(name: &str, bytes: Vec<u8>) -> Self {
        let decoded = decode(bytes);
        let text = match has_extension(name, "toml") {
            true => decode::plain_toml_spaces(&decoded.text).into_owned(),
            false => decoded.text,
        };
        Self { source: SourceFile::new(name.to_owned(), text), is_damaged: decoded.is_damaged }
    }
}

impl Project {
    /// Runs `meanwhile` on this thread while others parse, showing it the files.
    pub(crate) fn read<T>(
        files: &Files,
        trees: Trees,
        meanwhile: impl FnOnce(&Sources) -> T,
    ) -> Result<(Self, T), Error> {
        let mut project = Self::default();
        if let Some((entry, dialect)) = files.story() {
            project.read_story(files, &entry, dialect);
            let other = meanwhile(&project.sources);
            return Ok((project, other));
        }
        let is_folder = files.single.is_none();
        let lists = PackLists::read(files);
        let is_current = |entry: &Entry| !lists.as_ref().is_some_and(|it| it.is_left_over(entry));
        if let Some(entry) = files.find("pasta.toml").filter(|it| is_folder && is_current(it)) {
            project.read_config(files, &entry);
        }
        let mut entries = files.scripts();
        entries.retain(is_current);
        if entries.is_empty() && files.is_split() {
            project.split_tables = project.read_part(files, TABLES_FILE);
            let other = meanwhile(&project.sources);
            return Ok((project, other));
        }
        let takes_satori = project.takes_satori(files, !entries.is_empty());
        if entries.is_empty() && !takes_satori {
            return Err(Error::NothingToLoad { path: files.root.clone().unwrap_or_default() });
        }
        let limit = project.config.limits.file_size;
        let (texts, ()) =
            parallel::map(&entries, |entry| FileText::read(files, entry, limit), || ());
        let named = entries.iter().zip(texts);
        let mut scripts: Vec<_> =
            named.filter_map(|(entry, text)| project.add_or_report(entry, text)).collect();
        if files.single.as_ref().is_some_and(|name| has_extension(name, "rune")) {
            project.program = scripts.pop();
        }
        if is_folder && files.find("main.rune").as_ref().is_some_and(is_current) {
            project.main_rune = project.read_main(files);
        }

        let (sources, limits) = (&project.sources, &project.config.limits);
        let actors = DeclaredActors::find(
            scripts.iter().map(|file| &sources[*file]),
            project.config.actor.keys(),
        );
        let parse = |file: &FileId| pasta::parse(*file, &sources[*file], limits, &actors, trees);
        let (first, rest) = scripts.split_at(scripts.len().min(FILES_AT_A_TIME));
        let (parsed, other) = parallel::map(first, parse, || meanwhile(sources));
        let later =
            rest.chunks(FILES_AT_A_TIME).flat_map(|files| parallel::map(files, parse, || ()).0);
        for mut script in parsed.into_iter().chain(later) {
            project.reports.append(&mut script.reports);
            project.scripts.push(script);
        }
        if takes_satori {
            project.read_satori(files, is_current);
        }
        Ok((project, other))
    }

    pub(crate) fn read_main(&mut self, files: &Files) -> Option<RuneFile> {
        let mut modules_left = MAX_MODULES;
        self.read_rune(files, &files.find("main.rune")?, "", &mut modules_left)
    }

    fn read_config(&mut self, files: &Files, entry: &Entry) {
        let text = match files.read(entry, MAX_CONFIG_BYTES) {
            Ok(Some(bytes)) => Ok(FileText::decode(&entry.name, bytes)),
            Ok(None) => Err(problems::settings_too_large(MAX_CONFIG_BYTES)),
            Err(reason) => Err(problems::unreadable_file(reason)),
        };
        if let Some(file) = self.add_or_report(entry, text) {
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
            let found =
                [".rune", "/mod.rune"].iter().find_map(|end| files.find(&format!("{path}{end}")));
            *left = left.saturating_sub(1);
            let found = found.filter(|_| *left > 0);
            if found.is_none() {
                let name = self.sources[file].slice(module.name);
                self.reports.push(problems::missing_module(name).at(file, module.name));
            }
            modules.push(
                found.and_then(|entry| self.read_rune(files, &entry, &format!("{path}/"), left)),
            );
        }
        Some(RuneFile { file, outline, modules })
    }

    fn add(&mut self, files: &Files, entry: &Entry) -> Option<FileId> {
        self.add_or_report(entry, FileText::read(files, entry, self.config.limits.file_size))
    }

    fn add_or_report(&mut self, entry: &Entry, text: Result<FileText, Problem>) -> Option<FileId> {
        let text = text.map_err(|problem| self.reports.push(problem.in_path(&entry.name))).ok()?;
        Some(self.add_text(text))
    }

    fn add_text(&mut self, FileText { source, is_damaged }: FileText) -> FileId {
        const MAX_REPORTED: usize = 10;
        let file = self.sources.add(source);
        if is_damaged {
            let source = &self.sources[file];
            let damage = source.lines().filter_map(|line| {
                let start =
                    line.start as usize + source.slice(line).find(char::REPLACEMENT_CHARACTER)?;
                Some(Span::new(start, start + char::REPLACEMENT_CHARACTER.len_utf8()))
            });
            self.reports.extend(
                damage.take(MAX_REPORTED).map(|span| problems::bad_encoding().at(file, span)),
            );
        }
        file
    }
}
