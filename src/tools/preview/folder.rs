//! The ghost's folder, which is all of the disk that the preview shows.

use std::hash::{DefaultHasher, Hash as _, Hasher as _};
use std::path::{Path, PathBuf};

use crate::project::{Files, file_name, find_path, list_files, read_at_most};
use crate::shell::ghost_folder;

const MAX_PICTURE_BYTES: usize = 64 << 20;
/// A lone script may lie in a home folder, and this is walked several times a second.
const MAX_ENTRIES: usize = 10_000;
const NOT_THE_GHOSTS: &[&str] = &["profile", "target", "node_modules"];
const TEXT_EXTENSIONS: &[&str] = &["pasta", "rune", "knf", "adv"];
/// SVG is missing because it can hold scripts.
const PICTURE_TYPES: &[(&str, &str)] = &[
    ("png", "image/png"),
    ("pna", "image/png"),
    ("apng", "image/png"),
    ("jpg", "image/jpeg"),
    ("jpeg", "image/jpeg"),
    ("gif", "image/gif"),
    ("webp", "image/webp"),
    ("avif", "image/avif"),
    ("bmp", "image/bmp"),
];

#[derive(Clone)]
pub(super) struct Folder {
    /// With every link resolved.
    top: PathBuf,
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

fn picture_type(path: &Path) -> Option<&'static str> {
    let extension = extension(path);
    PICTURE_TYPES.iter().find(|(known, _)| *known == extension).map(|(_, kind)| *kind)
}

fn is_watched(path: &Path) -> bool {
    let name = file_name(path).to_ascii_lowercase();
    picture_type(path).is_some()
        || TEXT_EXTENSIONS.contains(&&*extension(path))
        || matches!(&*name, "pasta.toml" | "descript.txt" | "alias.txt" | "surfacetable.txt")
        || name.starts_with("surfaces")
        // Not loaded, but reported.
        || name.ends_with(".pasta.txt")
}

impl Folder {
    pub(super) fn of(files: &Files) -> Self {
        Self { top: ghost_folder(files.root.as_deref().unwrap_or(Path::new("."))) }
    }

    pub(super) fn name(&self) -> String {
        file_name(&self.top)
    }

    /// Whether the path exists and, with its links followed, leads somewhere else.
    pub(super) fn is_outside(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|real| !real.starts_with(&self.top))
    }

    /// What the page calls a file, if it is inside.
    pub(super) fn name_of(&self, path: &Path) -> Option<String> {
        let real = path.canonicalize().ok()?;
        let parts = real.strip_prefix(&self.top).ok()?.iter().map(|part| part.to_str());
        Some(parts.collect::<Option<Vec<_>>>()?.join("/"))
    }

    /// Its content type and its bytes.
    pub(super) fn read_picture(&self, name: &str) -> Option<(&'static str, Vec<u8>)> {
        // On Windows a backslash or a colon could name another drive or another machine.
        if name.contains(['\\', ':']) || name.split('/').any(|part| matches!(part, "" | "..")) {
            return None;
        }
        let real = find_path(&self.top, name)?.canonicalize().ok()?;
        let kind = picture_type(&real).filter(|_| real.starts_with(&self.top))?;
        Some((kind, read_at_most(&real, MAX_PICTURE_BYTES).ok()??))
    }

    /// The names of the pictures that a stage command may mean, nearest the top first.
    pub(super) fn stage_pictures(&self) -> Vec<String> {
        let pictures = self.files().into_iter().filter(|path| picture_type(path).is_some());
        let names = pictures.filter_map(|path| self.name_of(&path));
        names.filter(|name| !name.to_ascii_lowercase().starts_with("shell/")).collect()
    }

    /// Changes whenever a script, a setting or a picture does. Looking works alike with every
    /// editor's way of saving and on shared drives, where the system's notifications do not.
    pub(super) fn fingerprint(&self, loaded: &[PathBuf]) -> u64 {
        let mut paths = self.files();
        paths.retain(|path| is_watched(path));
        paths.extend_from_slice(loaded);
        paths.sort();
        paths.dedup();
        let mut hasher = DefaultHasher::new();
        for path in paths {
            if let Ok(metadata) = path.metadata() {
                (path, metadata.len(), metadata.modified().ok()).hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    fn files(&self) -> Vec<PathBuf> {
        list_files(&self.top, MAX_ENTRIES, |name| !NOT_THE_GHOSTS.contains(&name))
    }
}
