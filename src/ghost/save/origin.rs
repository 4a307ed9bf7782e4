//! Which story a save belongs to.
//!
//! Two stories that open alike replay alike, and an edited story reads like another one. What tells
//! them apart is that the story which wrote the save is still where the save says.

use std::path::{Component, Path, PathBuf};

use super::bookmark::StorySave;
use crate::dictionary::LabelId;
use crate::project::{Files, decode, read_at_most};
use crate::runtime::Runtime;
use crate::syntax::story::{Dialect, same_file};

/// The story that is being played.
pub(super) struct Origin<'a> {
    runtime: &'a Runtime,
    pub script: &'a str,
    /// Nothing if it was loaded from strings or from a transpiled program.
    path: Option<PathBuf>,
}

impl<'a> Origin<'a> {
    pub(super) fn of(files: &Files, runtime: &'a Runtime) -> Self {
        let script = runtime.dictionary.role(LabelId(0)).map_or("", |role| role.script.written());
        let root = files.root.as_ref().filter(|_| runtime.has_trees());
        Self { runtime, script, path: root.and_then(|root| root.join(script).canonicalize().ok()) }
    }

    /// What a save at this path records. It is relative, so the two can be moved together.
    pub(super) fn record(&self, save: &Path, recorded: Option<String>) -> String {
        match &self.path {
            Some(path) => relative(&real_folder(save), path),
            None => recorded.unwrap_or_else(|| self.script.to_owned()),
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
        let sources = self.runtime.sources.iter().map(|(_, source)| source);
        sources.filter(|source| Dialect::of_file(&source.name).is_some()).all(|source| {
            let twin = match source.name == self.script {
                true => first_script.to_owned(),
                false => first_script.with_file_name(&source.name),
            };
            let bytes = read_at_most(&twin, limit).ok().flatten();
            bytes.is_some_and(|bytes| decode(bytes).text == source.text)
        })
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
