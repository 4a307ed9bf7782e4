//! From a file that an editor names to its ghost.

use std::path::Path;

use crate::project::{find_path, has_extension, is_named};

/// The folder that holds dic/. Nothing for a script outside any dic/, which is a ghost of its own.
pub(super) fn folder_of_ghost(path: &Path) -> Option<&Path> {
    let mut folders = path.ancestors().skip(1);
    let name = path.file_name()?.to_string_lossy();
    if has_extension(&name, "pasta") {
        folders.find(|folder| is_named(folder, "dic"))?.parent()
    } else {
        folders.find(|folder| find_path(folder, "dic").is_some())
    }
}
