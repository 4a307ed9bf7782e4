//! Which story a save belongs to.
//!
//! Two stories that open alike replay alike, and an edited story reads like another one. What tells
//! them apart is that the story which wrote the save is still where the save says.
//! A transpiled story counts as a copy of its source.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

use super::bookmark::StorySave;
use crate::dictionary::LabelId;
use crate::identity::Identity;
use crate::project::{Files, TABLES_FILE, decode, has_extension, read_at_most};
use crate::runtime::Runtime;
use crate::syntax::story::{Dialect, same_file};

/// The story that is being played.
pub(super) struct Origin<'a> {
    runtime: &'a Runtime,
    pub script: &'a str,
    pub digest: Option<Identity>,
    /// Its first script or its program. Nothing for strings, or for a program without a digest.
    path: Option<PathBuf>,
}

impl<'a> Origin<'a> {
    pub(super) fn of(files: &Files, runtime: &'a Runtime) -> Self {
        let script = runtime.dictionary.role(LabelId(0)).map_or("", |role| role.script.written());
        let digest = runtime.dictionary.tables.story.as_ref().and_then(|story| story.digest);
        let program = files.single.as_deref().unwrap_or(TABLES_FILE);
        let file = if runtime.has_trees() { script } else { program };
        let root = files.root.as_ref().filter(|_| digest.is_some());
        Self {
            runtime,
            script,
            digest,
            path: root.and_then(|root| root.join(file).canonicalize().ok()),
        }
    }

    /// What a save at this path records. It is relative, so the two can be moved together.
    pub(super) fn record(&self, save: &Path, recorded: Option<String>) -> String {
        // A program leaves the save with its source, which may yet be edited.
        let is_source = |name: &str| {
            !has_extension(name.rsplit('/').next().unwrap_or(name), "rune")
                && real_folder(save).join(name).is_file()
        };
        match (&self.path, recorded) {
            (Some(_), Some(recorded)) if !self.runtime.has_trees() && is_source(&recorded) => {
                recorded
            }
            (Some(path), _) => relative(&real_folder(save), path),
            (None, recorded) => recorded.unwrap_or_else(|| self.script.to_owned()),
        }
    }

    /// The script of the other story, if the save is another's.
    pub(super) fn other_owner(&self, save: &Path, story: &StorySave) -> Option<String> {
        let Some(recorded) = &story.first_script else {
            // An earlier release recorded only the script that the reader was in.
            let script = story.bookmark.as_ref()?.script();
            let is_ours = self.runtime.sources.iter().any(|(_, it)| same_file(&it.name, script));
            let is_beside = self.path.as_ref()?.with_file_name(script).is_file();
            return (is_beside && !is_ours).then(|| script.to_owned());
        };
        let is_other = match &self.path {
            _ if self.digest.is_some() && self.digest == story.scripts_digest => false,
            Some(path) => {
                let other = real_folder(save).join(recorded).canonicalize().ok()?;
                other != *path && !self.is_copy_of(&other)
            }
            None => !same_file(recorded.rsplit('/').next()?, self.script.rsplit('/').next()?),
        };
        is_other.then(|| recorded.clone())
    }

    fn is_copy_of(&self, first_script: &Path) -> bool {
        let limit = self.runtime.config.limits.file_size;
        let names = self.runtime.sources.iter().map(|(_, source)| &*source.name);
        let names: BTreeSet<_> = names.filter(|name| Dialect::of_file(name).is_some()).collect();
        let digest = names.into_iter().try_fold(Identity::default(), |digest, name| {
            let twin = match name == self.script {
                true => first_script.to_owned(),
                false => first_script.with_file_name(name),
            };
            Some(digest.with_part(Identity::of(&decode(read_at_most(&twin, limit).ok()??).text)))
        });
        digest.is_some() && digest == self.digest
    }
}

/// Without links, even if the folder has yet to be made.
fn real_folder(file: &Path) -> PathBuf {
    let folder = file.parent().unwrap_or(file);
    folder.canonicalize().unwrap_or_else(|_| match folder.file_name() {
        Some(name) => real_folder(folder).join(name),
        None => folder.to_owned(),
    })
}

/// With `/` between its parts. It stays absolute if it is on another drive.
fn relative(folder: &Path, file: &Path) -> String {
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return file.to_string_lossy().into_owned();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let parts = up.chain(file.components().skip(shared));
    parts.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}
