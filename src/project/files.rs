//! Finds and reads a ghost's files, on disk or in memory.

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::fs;
use std::io::{self, Read as _};
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use unicode_normalization::UnicodeNormalization;

use crate::Error;
use crate::satori::files::{Naming, SATORI_CONF};
use crate::syntax::story::same_file;

const ANY_CASE: MatchOptions = MatchOptions {
    case_sensitive: false,
    require_literal_separator: true,
    require_literal_leading_dot: false,
};

/// Where a ghost's files come from. Names are relative to the ghost, with `/` between parts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Files {
    /// The folder that holds dic/, or the single script.
    pub root: Option<PathBuf>,
    /// The name of the script, if the ghost is one file.
    pub single: Option<String>,
    /// Texts that stand in for files of the same name, or add to them.
    pub texts: BTreeMap<String, String>,
}

pub(super) struct Entry {
    pub name: String,
    pub path: Option<PathBuf>,
}

/// What editors, archivers and macOS leave beside the files they touch.
pub(crate) fn is_side_file(name: &str) -> bool {
    name.starts_with(['.', '#'])
        || name.starts_with("~$")
        || name.ends_with('~')
        || name == "__MACOSX"
}

pub(crate) fn has_extension(name: &str, extension: &str) -> bool {
    Pattern::new(&format!("**/*.{extension}"))
        .is_ok_and(|pattern| pattern.matches_with(name, ANY_CASE))
}

/// Whether it is named like a script or like the settings.
pub(crate) fn is_source_name(name: &str) -> bool {
    ["pasta", "knf", "adv", "toml"].iter().any(|extension| has_extension(name, extension))
}

/// Empty if the path has none.
pub(crate) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

pub(crate) fn is_named(folder: &Path, name: &str) -> bool {
    folder.file_name().is_some_and(|found| found.eq_ignore_ascii_case(name))
}

/// The path from `root`, with `/` between its parts.
pub(crate) fn relative_name(root: &Path, path: &Path) -> String {
    let parts = path.strip_prefix(root).unwrap_or(path).iter();
    parts.map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// Follows `relative` from `folder`, as Windows and macOS would: whatever the case and composition.
pub(crate) fn find_path(folder: &Path, relative: &str) -> Option<PathBuf> {
    relative.split('/').try_fold(folder.to_owned(), |folder, part| {
        let exact = folder.join(part);
        if exact.symlink_metadata().is_ok() {
            return Some(exact);
        }
        let entries = fs::read_dir(folder).ok()?.flatten();
        let alike = entries.filter(|entry| same_file(&entry.file_name().to_string_lossy(), part));
        alike.map(|entry| entry.path()).min()
    })
}

impl Files {
    /// `path` is a script file, a folder with dic/, that dic/ itself, or an installed ghost.
    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let cannot_open = |source| Error::Open { path: path.to_owned(), source };
        let whole = std::path::absolute(path).map_err(cannot_open)?;
        let name = file_name(&whole);
        let parent = whole.parent().map(Path::to_owned);
        if !fs::metadata(&whole).map_err(cannot_open)?.is_dir() {
            // A Satori dictionary means nothing without the files beside it.
            let is_satori = (name == SATORI_CONF || Naming::default().takes(&name))
                && parent.as_ref().is_some_and(|folder| find_path(folder, SATORI_CONF).is_some());
            return Ok(Self {
                root: parent,
                single: (!is_satori).then_some(name),
                ..Self::default()
            });
        }
        let root = if find_path(&whole, "dic").is_some() {
            Some(whole)
        } else {
            find_path(&whole, "ghost/master")
                .or(parent.filter(|_| same_file(&name, "dic")))
                .or(Some(whole))
        };
        Ok(Self { root, ..Self::default() })
    }

    /// Where the file is on disk.
    pub(crate) fn path_of(&self, name: &str) -> Option<PathBuf> {
        find_path(self.root.as_ref()?, name)
    }

    pub(super) fn find(&self, name: &str) -> Option<Entry> {
        if let Some(name) = self.texts.keys().find(|known| same_file(known, name)) {
            return Some(Entry { name: name.clone(), path: None });
        }
        let root = self.root.as_ref()?;
        Some(Entry::on_disk(root, find_path(root, name)?))
    }

    /// Every script, sorted by name. A folder that cannot be listed is among them, so that
    /// reading it reports why.
    pub(super) fn scripts(&self) -> Vec<Entry> {
        if let Some(single) = &self.single {
            return self.find(single).into_iter().collect();
        }
        let mut entries = self.under_dic("pasta");
        entries.retain(|entry| !self.texts.contains_key(&entry.name));
        let in_memory = self.texts.keys().filter(|name| has_extension(name, "pasta"));
        entries.extend(in_memory.map(|name| Entry { name: name.clone(), path: None }));
        entries.sort_by(|first, second| first.name.cmp(&second.name));
        entries
    }

    fn under_dic(&self, extension: &str) -> Vec<Entry> {
        let (Some(root), Some(dic)) = (&self.root, self.path_of("dic")) else { return Vec::new() };
        files_under(dic, extension).into_iter().map(|path| Entry::on_disk(root, path)).collect()
    }

    pub(crate) fn has_scripts(&self) -> bool {
        !self.scripts().is_empty()
    }

    /// The names of files that look like scripts but are not loaded: Notepad has added `.txt`,
    /// or they lie beside dic/.
    pub(crate) fn unread_scripts(&self) -> Vec<String> {
        let Some(root) = self.root.as_ref().filter(|_| self.single.is_none()) else {
            return Vec::new();
        };
        let beside = fs::read_dir(root).into_iter().flatten().flatten();
        let beside = beside.map(|entry| Entry::on_disk(root, entry.path()));
        let beside =
            beside.filter(|it| !is_side_file(&it.name) && has_extension(&it.name, "pasta"));
        let is_file = |entry: &Entry| entry.path.as_ref().is_some_and(|path| path.is_file());
        beside.chain(self.under_dic("pasta.txt")).filter(is_file).map(|entry| entry.name).collect()
    }

    /// Nothing if the file is larger than `limit`.
    pub(super) fn read(&self, entry: &Entry, limit: usize) -> io::Result<Option<Vec<u8>>> {
        match &entry.path {
            None => {
                let text = self.texts.get(&entry.name).map_or("", String::as_str);
                Ok((text.len() <= limit).then(|| text.into()))
            }
            Some(path) => read_at_most(path, limit),
        }
    }
}

/// Nothing if the file is larger than `limit`.
pub(crate) fn read_at_most(path: &Path, limit: usize) -> io::Result<Option<Vec<u8>>> {
    let metadata = fs::metadata(path)?;
    if metadata.is_dir() {
        fs::read_dir(path)?;
    }
    // Opening a pipe or a device could wait for ever.
    if !metadata.is_file() {
        return Err(io::Error::other("not a regular file"));
    }
    if metadata.len() > limit as u64 {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(metadata.len() as usize)?;
    fs::File::open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= limit).then_some(bytes))
}

impl Entry {
    fn on_disk(root: &Path, path: PathBuf) -> Self {
        Self { name: relative_name(root, &path).nfc().collect(), path: Some(path) }
    }
}

/// Breadth first and not through links, until it has seen `left` entries.
pub(crate) fn list_files(
    root: &Path,
    mut left: usize,
    may_enter: impl Fn(&str) -> bool,
) -> Vec<PathBuf> {
    let (mut files, mut folders) = (Vec::new(), VecDeque::from([root.to_owned()]));
    while let Some(folder) = folders.pop_front().filter(|_| left > 0) {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(left) {
            left -= 1;
            let (name, path) = (file_name(&entry.path()), entry.path());
            match entry.file_type() {
                _ if is_side_file(&name) => {}
                Ok(kind) if kind.is_dir() => folders.extend(may_enter(&name).then_some(path)),
                _ => files.push(path),
            }
        }
    }
    files
}

/// Links are followed, but last, and nothing is visited twice: a loop adds no files.
pub(crate) fn files_under(dic: PathBuf, extension: &str) -> Vec<PathBuf> {
    let mut scripts = Vec::new();
    let mut visited = HashSet::new();
    let (mut direct, mut linked) = (vec![dic], Vec::new());
    while let Some(path) = direct.pop().or_else(|| linked.pop()) {
        let is_folder = path.is_dir();
        if !is_folder && !has_extension(&file_name(&path), extension) {
            continue;
        }
        let real = path.canonicalize().unwrap_or_else(|_| path.clone());
        // A link to a folder above dic/ is a loop too, and would bring in unrelated files.
        let is_above = is_folder
            && visited.iter().any(|seen: &PathBuf| path.is_symlink() && seen.starts_with(&real));
        if is_above || !visited.insert(real) {
            continue;
        }
        let Some(entries) = fs::read_dir(&path).ok().filter(|_| is_folder) else {
            scripts.push(path);
            continue;
        };
        let mut entries: Vec<_> = entries.flatten().collect();
        entries.sort_by_key(|entry| std::cmp::Reverse(entry.file_name()));
        for entry in entries.iter().filter(|entry| !is_side_file(&file_name(&entry.path()))) {
            let is_link = entry.file_type().is_ok_and(|kind| kind.is_symlink());
            if is_link { &mut linked } else { &mut direct }.push(entry.path());
        }
    }
    scripts
}
