//! The two functions of ssu that touch the disk. They stay inside the ghost.

use std::fs;
use std::path::{Path, PathBuf};

use crate::project::{file_name, has_extension};

const IMAGE_EXTENSIONS: [&str; 5] = ["png", "jpg", "jpe", "jpeg", "bmp"];

/// `root` is the folder of the dictionaries. In an installed ghost the shells count as inside.
fn inside(root: &Path, written: &str) -> Option<PathBuf> {
    let root = root.canonicalize().ok()?;
    let is_installed = root.ends_with("ghost/master");
    let home = root.ancestors().nth(if is_installed { 2 } else { 0 })?;
    root.join(written.replace('\\', "/")).canonicalize().ok().filter(|it| it.starts_with(home))
}

/// Sorted. Nothing if the folder is outside.
pub(crate) fn images(root: &Path, folder: &str) -> Option<Vec<String>> {
    let entries = fs::read_dir(inside(root, folder)?).ok()?.flatten();
    let mut names: Vec<_> = entries.map(|entry| file_name(&entry.path())).collect();
    names.retain(|name| IMAGE_EXTENSIONS.iter().any(|extension| has_extension(name, extension)));
    names.sort();
    Some(names)
}

/// False if it exists, is outside, or cannot be made.
pub(crate) fn make(root: &Path, folder: &str) -> bool {
    let folder = folder.trim_end_matches(['/', '\\']);
    let (parent, name) = folder.split_at(folder.rfind(['/', '\\']).map_or(0, |at| at + 1));
    // On Windows a name such as `C:x` would leave the parent.
    !name.contains(':')
        && inside(root, parent).is_some_and(|it| fs::create_dir(it.join(name)).is_ok())
}
