//! The ghost's folder, which is all of the disk that the preview shows.

use std::hash::{DefaultHasher, Hash as _, Hasher as _};
use std::path::{Path, PathBuf};

use crate::project::{Files, file_name, find_path, list_files, read_at_most};
use crate::satori::files::{Naming, SATORI_COMPANIONS};
use crate::shell::ghost_folder;
use crate::tools::story_assets::Kind;

const MAX_MEDIA_BYTES: usize = 64 << 20;
/// A lone script may lie in a home folder, and this is walked several times a second.
const MAX_ENTRIES: usize = 10_000;
const NOT_THE_GHOSTS: &[&str] = &["profile", "target", "node_modules"];
const TEXT_EXTENSIONS: &[&str] = &["pasta", "rune", "knf", "adv"];

#[derive(Clone)]
pub(crate) struct Folder {
    /// With every link resolved.
    pub top: PathBuf,
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// Other JSON files, such as a save, change without the author.
fn is_timeline(path: &Path) -> bool {
    path.iter().any(|part| part.to_string_lossy().to_lowercase().starts_with("timeline"))
}

fn is_watched(path: &Path) -> bool {
    let name = file_name(path).to_ascii_lowercase();
    Kind::Background.content_type(&name).is_some()
        || Kind::Sound.content_type(&name).is_some()
        || Kind::Timeline.content_type(&name).is_some() && is_timeline(path)
        || TEXT_EXTENSIONS.contains(&&*extension(path))
        || matches!(&*name, "pasta.toml" | "descript.txt" | "alias.txt" | "surfacetable.txt")
        || name.starts_with("surfaces")
        || Naming::default().takes(&name)
        || SATORI_COMPANIONS.contains(&&*name)
        // Not loaded, but reported.
        || name.ends_with(".pasta.txt")
}

impl Folder {
    pub(crate) fn of(files: &Files) -> Self {
        Self { top: ghost_folder(files.root.as_deref().unwrap_or(Path::new("."))) }
    }

    pub(crate) fn name(&self) -> String {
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
    pub(super) fn read(&self, kind: Kind, name: &str) -> Option<(&'static str, Vec<u8>)> {
        // On Windows a backslash or a colon could name another drive or another machine.
        if name.contains(['\\', ':']) || name.split('/').any(|part| matches!(part, "" | "..")) {
            return None;
        }
        let real = find_path(&self.top, name)?.canonicalize().ok()?;
        let content_type =
            kind.content_type(&file_name(&real)).filter(|_| real.starts_with(&self.top))?;
        Some((content_type, read_at_most(&real, MAX_MEDIA_BYTES).ok()??))
    }

    /// Changes whenever a script, a setting or an asset does. Looking works alike with every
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
