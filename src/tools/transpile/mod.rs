//! Transpiles ghosts, scripts and stories to files, and overwrites nothing but earlier output.

mod inputs;

use std::collections::HashSet;
use std::fs;
use std::io::{self, Read as _};
use std::path::{Component, Path, PathBuf};

pub(crate) use inputs::{Input, find_inputs, is_single};

use crate::diagnostic::{Problem, transpiling as problems};
use crate::project::{Files, TABLES_FILE, decode, files_under, has_extension, is_source_name};
use crate::runtime::Loaded;
use crate::transpile::PROGRAM_HEADING;
use crate::transpile::split::{COPY_FOOTER, PART_HEADING, TABLES_HEADING, write_split};
use crate::{Diagnostic, Error, Language};

/// One ghost, script or story, read and checked.
pub(crate) struct Transpiler {
    files: Files,
    loaded: Loaded,
}

impl Transpiler {
    pub(crate) fn open(path: &Path, language: Option<Language>) -> Result<Self, Error> {
        let files = Files::open(path)?;
        Ok(Self { loaded: crate::tools::check::errors(&files, language)?, files })
    }

    pub(crate) fn language(&self) -> Language {
        self.loaded.runtime.language
    }

    /// The problems of loading, and the errors that `pasta check` finds.
    pub(crate) fn diagnostics(&self) -> &[Diagnostic] {
        &self.loaded.diagnostics
    }

    /// The same with the path of each file from the working folder, to tell inputs apart.
    pub(crate) fn diagnostics_in_place(&self) -> Vec<Diagnostic> {
        let root = self.files.root.clone().unwrap_or_default();
        let here = std::env::current_dir().unwrap_or_default();
        let root = root.strip_prefix(here).unwrap_or(&root);
        let placed = |found: &Diagnostic| {
            let file = root.join(&found.file).display().to_string();
            Diagnostic { file, ..found.clone() }
        };
        self.diagnostics().iter().map(placed).collect()
    }

    pub(crate) fn program(&self) -> String {
        self.loaded.runtime.transpile()
    }

    /// To a file that the user has named.
    pub(crate) fn write_file(&self, path: &Path) -> Result<(), Problem> {
        self.refuse_sources(&[path.to_owned()])?;
        if is_precious(path) {
            return Err(problems::not_earlier_output(path.display()));
        }
        fs::write(path, self.program()).map_err(cannot_write(path))
    }

    /// Writes `NAME.rune` into the folder, and gives the number of files: one.
    pub(crate) fn write_whole(&self, folder: &Path, name: &str) -> Result<usize, Problem> {
        let path = folder.join(format!("{name}.rune"));
        self.refuse_sources(std::slice::from_ref(&path))?;
        if has_content(&path) && !opens_with(&path, PROGRAM_HEADING) {
            return Err(problems::not_earlier_output(path.display()));
        }
        write(&path, &self.program()).map(|()| 1)
    }

    /// Writes `NAME/` into the folder, and gives the number of files.
    pub(crate) fn write_split(&self, folder: &Path, name: &str) -> Result<usize, Problem> {
        let (Loaded { runtime, scripts, .. }, folder) = (&self.loaded, folder.join(name));
        if !runtime.has_trees() {
            return Err(problems::already_transpiled());
        }
        if runtime.dictionary.satori().is_some() {
            return Err(problems::satori_not_split());
        }
        let is_free = fs::read_dir(&folder).map_or(true, |mut entries| entries.next().is_none());
        let is_ours =
            opens_with(&folder.join(TABLES_FILE), TABLES_HEADING) && !inputs::is_ghost(&folder);
        if !is_free && !is_ours {
            return Err(problems::not_earlier_output(folder.display()));
        }
        let tables = &runtime.dictionary.tables;
        let files = write_split(scripts, &runtime.sources, &runtime.config, tables);
        let leads_out =
            |name: &str| !Path::new(name).components().all(|it| matches!(it, Component::Normal(_)));
        if let Some((name, _)) = files.iter().find(|(name, _)| leads_out(name)) {
            return Err(problems::not_earlier_output(folder.join(name).display()));
        }
        let paths: Vec<_> = files.iter().map(|(name, _)| folder.join(name)).collect();
        self.refuse_sources(&paths)?;
        if let Some(path) = paths.iter().skip(1).find(|path| has_content(path) && !is_part(path)) {
            return Err(problems::not_earlier_output(path.display()));
        }
        paths.iter().zip(&files).try_for_each(|(path, (_, text))| write(path, text))?;
        remove_stale_parts(folder, &paths)?;
        Ok(files.len())
    }

    fn refuse_sources(&self, paths: &[PathBuf]) -> Result<(), Problem> {
        let names = self.loaded.runtime.sources.iter().map(|(_, file)| &file.name);
        let real = |name: &String| self.files.path_of(name)?.canonicalize().ok();
        let sources: HashSet<_> = names.chain(&self.files.single).filter_map(real).collect();
        // So is a script that was too large to read or that nothing loads, and a new file that a
        // ghost would take for its own.
        let is_source = |path: &Path| {
            let name = file_name(path);
            is_source_name(&name)
                || sources.contains(path)
                || name == "main.rune"
                    && inputs::is_ghost(&Path::new(".").join(path).with_file_name(""))
        };
        let found = paths
            .iter()
            .find(|path| is_source(path) || path.canonicalize().is_ok_and(|real| is_source(&real)));
        found.map_or(Ok(()), |path| Err(problems::output_is_a_source(path.display())))
    }
}

fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Problem {
    move |error| problems::cannot_write(path.display(), error)
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn has_content(path: &Path) -> bool {
    path.metadata().is_ok_and(|it| it.is_file() && it.len() > 0)
}

/// Hand-written Rune, a baseware's settings, a save under any name, or a backup of a source.
fn is_precious(path: &Path) -> bool {
    let name = file_name(&path.canonicalize().unwrap_or_else(|_| path.to_owned()));
    let stem = name.trim_end_matches(".bak").trim_end_matches(".txt");
    if !has_content(path) {
        return name == "save.json";
    }
    let mut start = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start));
    let start = decode(start).text;
    let is_save = start.trim_start().starts_with('{')
        && ["\"version\"", "\"variables\"", "\"boot_count\""].iter().any(|key| start.contains(key));
    !start.starts_with(PROGRAM_HEADING)
        && (read.is_err()
            || is_save
            || is_source_name(stem)
            || ["rune", "rn"].iter().any(|extension| has_extension(stem, extension))
            || ["save.json", "descript", "install", "surfaces"].contains(&stem))
}

/// Whether `--split` wrote it, from a script or as a copy of the author's Rune.
fn is_part(path: &Path) -> bool {
    let is_copy = || fs::read_to_string(path).is_ok_and(|it| it.trim_end().ends_with(COPY_FOOTER));
    opens_with(path, PART_HEADING) || path.is_file() && is_copy()
}

fn opens_with(path: &Path, heading: &str) -> bool {
    let mut start = vec![0; heading.len()];
    path.is_file()
        && fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == heading.as_bytes()
}

/// Leaves an unchanged file alone, and replaces a link rather than what it leads to.
fn write(path: &Path, text: &str) -> Result<(), Problem> {
    let is_as_long = path.metadata().is_ok_and(|it| it.len() == text.len() as u64);
    if is_as_long && opens_with(path, text) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(cannot_write(path))?;
    let _may_not_exist = fs::remove_file(path);
    fs::write(path, text).map_err(cannot_write(path))
}

/// Those of sources that have been removed or renamed.
fn remove_stale_parts(folder: PathBuf, current: &[PathBuf]) -> Result<(), Problem> {
    let real = |path: &PathBuf| path.canonicalize().ok();
    let (current, inside): (HashSet<_>, _) =
        (current.iter().filter_map(real).collect(), real(&folder));
    let is_stale = |path: &PathBuf| {
        inside.as_ref().is_some_and(|inside| path.starts_with(inside))
            && !current.contains(path)
            && is_part(path)
    };
    let found = files_under(folder, "rune");
    let mut stale = found.iter().filter_map(real).filter(is_stale);
    stale.try_for_each(|path| fs::remove_file(&path).map_err(cannot_write(&path)))
}
