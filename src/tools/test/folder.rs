//! Where a ghost keeps its scenarios.

use std::path::{Path, PathBuf};
use std::{fs, io};

use unicode_normalization::UnicodeNormalization as _;

use crate::Error;
use crate::project::{
    Files, file_name, find_path, has_extension, is_named, is_side_file, relative_name,
};
use crate::tools::failure::Failure;
use crate::tools::ghost_folder::is_satori_dictionary;

/// Not `tests`: a ghost may share its folder with a program that has those.
pub(crate) const FOLDER: &str = "scenarios";

pub(super) struct Suite {
    pub ghost: Files,
    /// Each with the name to show, in order.
    pub files: Vec<(String, PathBuf)>,
}

impl Suite {
    /// `path` is a ghost, or a file or folder of its scenarios.
    pub(super) fn find(path: &Path) -> Result<Self, Failure> {
        let mut ghost = Files::open(path)?;
        let root = ghost.root.clone().unwrap_or_default();
        let is_ghost = match &ghost.single {
            Some(name) => !has_extension(name, "txt"),
            None => find_path(&root, "dic").is_some(),
        };
        let folder = root.ancestors().find(|folder| is_named(folder, FOLDER));
        let home = folder.and_then(Path::parent).filter(|_| !is_ghost);
        let start = match home {
            Some(home) => {
                let chosen = ghost.single.map_or(root.clone(), |name| root.join(name));
                ghost = Files::open(home)?;
                Some(chosen)
            }
            None => find_path(&root, FOLDER),
        };
        let mut paths = Vec::new();
        if let Some(path) = start {
            collect(&path, &mut paths).map_err(|source| Error::Open { path, source })?;
        }
        let root = home.unwrap_or(&root);
        paths.retain(|path| !is_satori_dictionary(root, path));
        let name = |path: &Path| relative_name(root, path);
        let mut files: Vec<_> = paths.into_iter().map(|path| (name(&path), path)).collect();
        files.sort();
        Ok(Self { ghost, files })
    }
}

/// Whether a name inside a ghost is that of a scenario.
pub(crate) fn is_scenario_name(name: &str) -> bool {
    let is_inside = name.split_once('/').is_some_and(|(top, _)| top.eq_ignore_ascii_case(FOLDER));
    is_inside && has_extension(name, "txt")
}

/// Those of the ghost in this folder, each with its name there.
pub(crate) fn scenario_files(root: &Path) -> io::Result<Vec<(String, PathBuf)>> {
    let paths = texts_in_folder(root)?.into_iter().filter(|path| !is_satori_dictionary(root, path));
    Ok(paths.map(|path| (relative_name(root, &path).nfc().collect(), path)).collect())
}

/// A Satori ghost may have given the folder's name to a part of itself.
pub(crate) fn folder_has_dictionaries(root: &Path) -> bool {
    texts_in_folder(root).is_ok_and(|paths| paths.iter().any(|it| is_satori_dictionary(root, it)))
}

fn texts_in_folder(root: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    find_path(root, FOLDER).map_or(Ok(()), |folder| collect(&folder, &mut paths))?;
    Ok(paths)
}

/// Links to folders are not followed, so a loop adds nothing.
fn collect(path: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    if !path.is_dir() {
        // A broken link is kept, to be reported; opening a pipe could wait for ever.
        if has_extension(&file_name(path), "txt") && (path.is_file() || !path.exists()) {
            found.push(path.to_owned());
        }
        return Ok(());
    }
    for entry in fs::read_dir(path)? {
        let entry = entry?;
        let is_linked_folder = entry.file_type()?.is_symlink() && entry.path().is_dir();
        if !is_linked_folder && !is_side_file(&entry.file_name().to_string_lossy()) {
            collect(&entry.path(), found)?;
        }
    }
    Ok(())
}
