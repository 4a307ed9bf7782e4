//! Baseware installs a ghost over its earlier version and removes nothing. `pasta pack` therefore
//! adds lists of the ghost's scripts, by which those that an earlier version left are passed over.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use unicode_normalization::UnicodeNormalization;

use super::decode;
use super::files::{Entry, Files, files_under, read_at_most};
use crate::satori::files::{Naming, SATORI_COMPANIONS};

/// Each version adds a list under a name of its own, so that those of earlier versions remain.
pub(crate) const LISTS_FOLDER: &str = "pasta-pack";
/// The list that each version replaces.
pub(crate) const CURRENT_LIST: &str = "pasta-pack/current.txt";

const MAX_FILE_BYTES: usize = 16 << 20;
/// 1980-01-01, the date of every file in a packed ghost.
const ARCHIVE_DATE: Duration = Duration::from_secs(315_532_800);
/// A zip file has no time zone.
const MAX_ZONE_OFFSET: Duration = Duration::from_secs(24 * 60 * 60);

/// Names are in lower case, as ninix installs them.
pub(super) struct PackLists {
    current: BTreeSet<String>,
    /// What any version has had. A name that ends in `/` is a whole folder.
    ever: BTreeSet<String>,
    files: Files,
}

fn key(name: &str) -> String {
    name.nfc().collect::<String>().to_lowercase()
}

fn bytes_of(path: &Path) -> Option<Vec<u8>> {
    read_at_most(path, MAX_FILE_BYTES).ok().flatten()
}

fn names_in(list: &Path) -> BTreeSet<String> {
    let text = decode(bytes_of(list).unwrap_or_default()).text;
    text.lines().map(str::trim_end).filter(|line| !line.is_empty()).map(key).collect()
}

impl PackLists {
    /// Nothing unless the ghost was installed from a pack.
    pub(super) fn read(files: &Files) -> Option<Self> {
        let current = names_in(&files.path_of(CURRENT_LIST).filter(|_| files.single.is_none())?);
        let lists = files_under(files.path_of(LISTS_FOLDER)?, "txt");
        let ever = lists.iter().flat_map(|list| names_in(list)).collect();
        let files = Files { root: files.root.clone(), ..Files::default() };
        Some(Self { current, ever, files }).filter(|lists| !lists.current.is_empty())
    }

    /// A file that no version has had is the user's or an add-on's, and is loaded.
    pub(super) fn is_left_over(&self, entry: &Entry) -> bool {
        let name = key(&entry.name);
        let Some(path) = entry.path.as_ref().filter(|_| !self.current.contains(&name)) else {
            return false;
        };
        let mut folders = name.match_indices('/').map(|(slash, _)| &name[..=slash]);
        self.ever.contains(&name)
            || folders.any(|folder| self.ever.contains(folder))
            || self.predates_lists(path)
    }

    /// A version that was packed without lists is known by its date, or by a renamed copy.
    fn predates_lists(&self, path: &Path) -> bool {
        // If a current file is missing, this may be that file, renamed since it was installed.
        let current: Option<Vec<PathBuf>> =
            self.current.iter().map(|name| self.files.path_of(name)).collect();
        let (Some(current), Ok(metadata)) = (current, fs::metadata(path)) else { return false };
        let date = metadata.modified().ok();
        let date = date.and_then(|date| date.duration_since(SystemTime::UNIX_EPOCH).ok());
        let is_copy = |other: &PathBuf| {
            fs::metadata(other).is_ok_and(|other| other.len() == metadata.len())
                && bytes_of(other).is_some_and(|bytes| Some(bytes) == bytes_of(path))
        };
        date.is_some_and(|date| date.abs_diff(ARCHIVE_DATE) <= MAX_ZONE_OFFSET)
            || current.iter().any(is_copy)
    }
}

impl Files {
    /// The names of the files that are not loaded because an earlier version left them.
    pub(crate) fn left_over(&self) -> Vec<String> {
        let Some(lists) = PackLists::read(self) else { return Vec::new() };
        let others = ["pasta.toml", "main.rune"].into_iter().filter_map(|name| self.find(name));
        let satori = self.satori_dictionaries(&Naming::default(), true).into_iter();
        let satori =
            satori.chain(SATORI_COMPANIONS.map(String::from)).filter_map(|it| self.find(&it));
        let satori = satori.filter(|entry| lists.ever.contains(&key(&entry.name)));
        let entries = self.scripts().into_iter().chain(others).chain(satori);
        entries.filter(|entry| lists.is_left_over(entry)).map(|entry| entry.name).collect()
    }
}
