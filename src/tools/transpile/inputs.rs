//! The ghosts, scripts and stories that some paths and patterns mean, and a name for each.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};

use crate::diagnostic::{Problem, loading, transpiling as problems};
use crate::name;
use crate::project::{
    Files, Project, file_name, find_path, has_extension, is_side_file, relative_name,
};
use crate::shell::home_of;
use crate::syntax::story::Dialect;

pub(crate) struct Input {
    pub path: PathBuf,
    /// What its output is called, or why it has none.
    pub name: Result<String, Problem>,
}

/// Whether the path means one input as it stands, with no pattern to expand and no folder to search.
pub(crate) fn is_single(path: &Path) -> bool {
    match path.is_dir() {
        true => is_ghost(path) || Files::open(path).is_ok_and(|it| it.is_story() || it.is_split()),
        false => !is_pattern(path),
    }
}

/// In the order given, each once. Inputs whose names clash get none.
pub(crate) fn find_inputs(paths: &[PathBuf]) -> Vec<Input> {
    let mut inputs = Vec::new();
    for path in paths {
        let mut search = Search::default();
        if is_pattern(path) {
            expand(path).iter().for_each(|path| search.visit(path));
        } else if path.is_dir() && !Files::open(path).is_ok_and(|files| files.is_split()) {
            search.visit(path);
        } else {
            search.found.push(Input::at(path));
        }
        if search.found.is_empty() {
            inputs.push(Input { path: path.clone(), name: Err(problems::no_input()) });
        }
        inputs.append(&mut search.found);
    }
    let mut seen = HashSet::new();
    inputs.retain(|input| seen.insert(identity(&input.path)));
    refuse_clashes(&mut inputs);
    inputs
}

fn is_pattern(path: &Path) -> bool {
    path.to_str().is_some_and(|text| text.contains(['*', '?', '['])) && !path.exists()
}

/// Folders that exist are taken as they are written, even with brackets in their names.
fn expand(pattern: &Path) -> Vec<PathBuf> {
    let folder = pattern.ancestors().find(|folder| folder.is_dir()).unwrap_or(Path::new(""));
    let rest = pattern.strip_prefix(folder).unwrap_or(pattern);
    let pattern = Path::new(&Pattern::escape(&folder.to_string_lossy())).join(rest);
    let options = MatchOptions { case_sensitive: false, ..MatchOptions::new() };
    let matches =
        glob::glob_with(&pattern.to_string_lossy(), options).into_iter().flatten().flatten();
    let is_hidden = |path: &PathBuf| {
        relative_name(folder, path).split('/').any(|part| part != ".." && is_side_file(part))
    };
    matches.filter(|path| !is_hidden(path)).collect()
}

fn is_story_script(path: &Path) -> bool {
    Dialect::of_file(&file_name(path)).is_some() && !path.is_dir()
}

pub(super) fn is_ghost(folder: &Path) -> bool {
    Files::open(folder).is_ok_and(|files| files.has_scripts() || files.has_satori())
}

/// The same for a ghost's folder, its dic/ and the installed ghost around it.
fn identity(path: &Path) -> PathBuf {
    let root = Files::open(path).ok().filter(|_| path.is_dir()).and_then(|files| files.root);
    root.as_deref().unwrap_or(path).canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl Input {
    /// A file is named without its extension, and an installed ghost after the folder around it.
    fn at(path: &Path) -> Self {
        let name = if path.is_dir() {
            let root = Files::open(path).ok().and_then(|files| files.root).unwrap_or_default();
            let root = if root.file_name().is_some() { root } else { identity(path) };
            Some(file_name(home_of(&root).unwrap_or(&root)))
        } else {
            path.file_stem().map(|stem| stem.to_string_lossy().into_owned())
        };
        let name = name.filter(|name| !name.trim_matches('.').is_empty());
        Self { path: path.to_owned(), name: Ok(name.unwrap_or_else(|| "ghost".to_owned())) }
    }
}

#[derive(Default)]
struct Search {
    found: Vec<Input>,
    /// Links may lead in a circle.
    visited: HashSet<PathBuf>,
}

impl Search {
    fn visit(&mut self, path: &Path) {
        let has_main =
            || ["main.knf", "main.adv"].iter().any(|main| find_path(path, main).is_some());
        if !path.is_dir() {
            if is_story_script(path) || has_extension(&file_name(path), "pasta") {
                self.found.push(Input::at(path));
            }
        } else if is_ghost(path) || has_main() && find_path(path, "dic").is_none() {
            self.found.push(Input::at(path));
        } else if self.visited.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned())) {
            self.search_folder(path);
        }
    }

    fn search_folder(&mut self, folder: &Path) {
        let entries = match fs::read_dir(folder) {
            Ok(entries) => entries.flatten().map(|entry| entry.path()),
            Err(error) => {
                let name = Err(loading::unreadable_file(error));
                return self.found.push(Input { path: folder.to_owned(), name });
            }
        };
        let mut paths: Vec<_> = entries.filter(|path| !is_side_file(&file_name(path))).collect();
        paths.sort();
        let start = self.found.len();
        // A link to a folder above would bring in everything beside the one that was asked for.
        let real = folder.canonicalize().unwrap_or_default();
        paths.retain(|path| !path.canonicalize().is_ok_and(|target| real.starts_with(target)));
        paths.iter().for_each(|path| self.visit(path));

        let mut found = self.found.split_off(start);
        drop_scenes(&mut found, paths.iter().filter(|path| is_story_script(path)));
        if matches!(&found[..], [only] if paths.contains(&only.path) && is_story_script(&only.path))
            && Files::open(folder).is_ok_and(|files| files.is_story())
        {
            found = vec![Input::at(folder)];
        }
        self.found.append(&mut found);
    }
}

/// A script that a story loads or includes is part of it. Of scripts that load each other, the first stays.
fn drop_scenes<'a>(found: &mut Vec<Input>, stories: impl Iterator<Item = &'a PathBuf>) {
    for story in stories {
        if found.len() < 2 || !found.iter().any(|input| input.path == *story) {
            continue;
        }
        let Ok(files) = Files::open(story) else { continue };
        let Ok((project, ())) = Project::read(&files, crate::syntax::Trees::Whole, |_| ()) else {
            continue;
        };
        let real = |name: &str| files.path_of(name)?.canonicalize().ok();
        let scenes: HashSet<_> =
            project.sources.iter().filter_map(|(_, it)| real(&it.name)).collect();
        let is_scene = |input: &Input| {
            let real = |files: Files| files.story_path()?.canonicalize().ok();
            Files::open(&input.path).ok().and_then(real).is_some_and(|it| scenes.contains(&it))
        };
        found.retain(|input| input.path == *story || !is_scene(input));
    }
}

/// Names clash as they would on Windows and macOS, wherever this runs.
fn refuse_clashes(inputs: &mut [Input]) {
    let mut by_name = HashMap::<_, Vec<_>>::new();
    for (index, input) in inputs.iter().enumerate().filter(|(_, input)| input.path.exists()) {
        if let Ok(name) = &input.name {
            by_name.entry(name::key(name).to_lowercase()).or_default().push((index, name.clone()));
        }
    }
    for namesakes in by_name.values().filter(|namesakes| namesakes.len() > 1) {
        for (index, name) in namesakes {
            let other = namesakes[usize::from(namesakes[0].0 == *index)].0;
            inputs[*index].name = Err(problems::name_clash(name, inputs[other].path.display()));
        }
    }
}
