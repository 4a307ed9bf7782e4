//! From a file that an editor names to its ghost.

use std::path::Path;

use crate::project::{file_name, find_path, has_extension, is_named};
use crate::satori::files::{Naming, SATORI_CONF};

/// Any of these makes a folder that of a Satori ghost.
const SATORI_MARKS: [&str; 4] =
    [SATORI_CONF, "satori_conf.sat", "satori_bootconf.txt", "satori.dll"];

pub(super) fn is_satori_mark(path: &Path) -> bool {
    SATORI_MARKS.iter().any(|mark| is_named(path, mark))
}

/// Whether it is one of the dictionaries of the Satori ghost in `root`.
pub(super) fn is_satori_dictionary(root: &Path, path: &Path) -> bool {
    Naming::default().takes(&file_name(path))
        && SATORI_MARKS.iter().any(|mark| find_path(root, mark).is_some())
}

/// The ghost in which this may be one of Satori's files. Its settings may name dictionaries in any way.
pub(super) fn folder_of_satori(path: &Path) -> Option<&Path> {
    let with = |marks: &[&str]| {
        let mut folders = path.ancestors().skip(1);
        folders.find(|folder| marks.iter().any(|mark| find_path(folder, mark).is_some()))
    };
    let name = path.file_name()?.to_string_lossy();
    let is_named_so = name == SATORI_CONF || Naming::default().takes(&name);
    match is_named_so {
        true => with(&[&SATORI_MARKS[..], &["pasta.toml"]].concat()).or(path.parent()),
        false => with(&SATORI_MARKS),
    }
}

/// The folder that holds dic/, or Satori's files. Nothing for a script outside any dic/, which is
/// a ghost of its own.
pub(super) fn folder_of_ghost(path: &Path) -> Option<&Path> {
    let mut folders = path.ancestors().skip(1);
    let name = path.file_name()?.to_string_lossy();
    if has_extension(&name, "pasta") {
        folders.find(|folder| is_named(folder, "dic"))?.parent()
    } else {
        let with_dic = folders.find(|folder| find_path(folder, "dic").is_some());
        with_dic.into_iter().chain(folder_of_satori(path)).max_by_key(|it| it.as_os_str().len())
    }
}
