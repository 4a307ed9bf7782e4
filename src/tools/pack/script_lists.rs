//! The lists by which an installed ghost tells its scripts from those of an earlier version.

use std::collections::BTreeSet;

use super::contents::{Contents, MASTER};
use super::deletions::Deletions;
use super::updates::md5;
use crate::project::{CURRENT_LIST, LISTS_FOLDER};
use crate::runtime::Runtime;

pub(super) fn folder() -> String {
    format!("{MASTER}{LISTS_FOLDER}")
}

/// Baseware reads delete.txt only in a network update, so its names go into the lists too.
pub(super) fn add(contents: &mut Contents, runtime: &Runtime, deletions: &Deletions) {
    let loaded = runtime.sources.iter().map(|(_, file)| file.name.to_lowercase());
    let current: BTreeSet<_> =
        loaded.filter(|name| contents.get(&format!("{MASTER}{name}")).is_some()).collect();
    let deleted =
        deletions.iter().filter_map(|path| Some(path.to_lowercase().strip_prefix(MASTER)?.into()));
    let ever = deleted.chain(current.iter().cloned()).collect();

    let [current, ever] = [current, ever]
        .map(|names| names.into_iter().map(|name| name + "\r\n").collect::<String>().into_bytes());
    contents.put((format!("{MASTER}{CURRENT_LIST}"), current));
    contents.put((format!("{}/{}.txt", folder(), &md5(&ever)[..12]), ever));
}
