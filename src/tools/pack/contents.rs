//! The files that go into the archive.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::exclusions::Exclusions;
use crate::diagnostic::messages::{Message, packaging as messages};
use crate::tools::distribution::names::is_portable;

pub(super) const MASTER: &str = "ghost/master/";

/// Whether `name` is `path` or lies in that folder, whatever their case.
pub(super) fn is_within(name: &str, path: &str) -> bool {
    let name = name.to_lowercase();
    let rest = name.strip_prefix(&path.trim_end_matches('/').to_lowercase());
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

pub(super) enum Content {
    OnDisk(PathBuf),
    Made(Vec<u8>),
    /// Made, and to be run.
    Program(Vec<u8>),
}

pub(super) struct Entry {
    /// The path in the archive: composed, with `/` between its parts.
    pub name: String,
    pub content: Content,
}

impl Entry {
    /// A SAORI may be a program.
    pub(super) fn is_executable(&self) -> bool {
        #[cfg(unix)]
        if let Content::OnDisk(path) = &self.content {
            use std::os::unix::fs::PermissionsExt as _;
            return fs::metadata(path)
                .is_ok_and(|metadata| metadata.permissions().mode() & 0o100 != 0);
        }
        matches!(self.content, Content::Program(_))
    }

    pub(super) fn bytes(&self) -> Result<Cow<'_, [u8]>, Message> {
        match &self.content {
            Content::Made(bytes) | Content::Program(bytes) => Ok(bytes.into()),
            Content::OnDisk(path) => {
                fs::read(path).map(Cow::from).map_err(|e| messages::unreadable(path.display(), e))
            }
        }
    }
}

/// Names are compared as on Windows, whatever their case.
#[derive(Default)]
pub(super) struct Contents {
    entries: BTreeMap<String, Entry>,
}

impl Contents {
    pub(super) fn iter(&self) -> impl Iterator<Item = &Entry> {
        self.entries.values()
    }

    pub(super) fn get(&self, name: &str) -> Option<&Entry> {
        self.entries.get(&name.nfc().collect::<String>().to_lowercase())
    }

    /// The file at `path`, or those in that folder.
    pub(super) fn under(&self, path: &str) -> impl Iterator<Item = &Entry> + use<'_> {
        let path = path.trim_end_matches('/').to_lowercase();
        // `0` comes next after `/`.
        let inside = self.entries.range(format!("{path}/")..format!("{path}0"));
        self.get(&path).into_iter().chain(inside.map(|(_, entry)| entry))
    }

    pub(super) fn retain(&mut self, keep: impl Fn(&Entry) -> bool) {
        self.entries.retain(|_, entry| keep(entry));
    }

    /// Replaces any file of that name.
    pub(super) fn put(&mut self, (name, bytes): (String, Vec<u8>)) {
        self.entries.insert(name.to_lowercase(), Entry { name, content: Content::Made(bytes) });
    }

    pub(super) fn put_program(&mut self, (name, bytes): (String, Vec<u8>)) {
        self.entries.insert(name.to_lowercase(), Entry { name, content: Content::Program(bytes) });
    }

    pub(super) fn add_file(
        &mut self,
        path: &Path,
        prefix: &str,
        name: &str,
    ) -> Result<(), Message> {
        if name.contains(char::REPLACEMENT_CHARACTER) || !name.split('/').all(is_portable) {
            return Err(messages::bad_name(name));
        }
        let name: String = format!("{prefix}{name}").nfc().collect();
        let entry = Entry { name: name.clone(), content: Content::OnDisk(path.to_owned()) };
        match self.entries.insert(name.to_lowercase(), entry) {
            Some(other) => Err(messages::same_name(other.name, name)),
            None => Ok(()),
        }
    }

    /// Adds a file or a whole folder, which is at `name` in the ghost and goes to `prefix` + `name`.
    pub(super) fn add(
        &mut self,
        path: &Path,
        prefix: &str,
        name: &str,
        rules: &Exclusions,
    ) -> Result<(), Message> {
        Walk { contents: self, prefix, rules, parents: Vec::new() }.visit(path, name)
    }
}

struct Walk<'a> {
    contents: &'a mut Contents,
    prefix: &'a str,
    rules: &'a Exclusions,
    /// The real paths of the folders that are being listed.
    parents: Vec<PathBuf>,
}

impl Walk<'_> {
    fn visit(&mut self, path: &Path, name: &str) -> Result<(), Message> {
        if !name.is_empty() && !self.rules.admits(name, path.is_dir()) {
            return Ok(());
        }
        let unreadable = |error| messages::unreadable(path.display(), error);
        let kind = fs::metadata(path).map_err(unreadable)?;
        if !kind.is_dir() {
            return if kind.is_file() {
                self.contents.add_file(path, self.prefix, name)
            } else {
                Ok(())
            };
        }
        // A link to a folder above is a loop, and would bring in unrelated files besides.
        let real = path.canonicalize().map_err(unreadable)?;
        let is_loop = self.parents.iter().any(|parent| parent.starts_with(&real));
        if is_loop || !name.is_empty() && self.rules.is_site(&real) {
            return Ok(());
        }
        self.parents.push(real);
        for child in fs::read_dir(path).map_err(unreadable)? {
            let child = child.map_err(unreadable)?;
            let part: String = child.file_name().to_string_lossy().nfc().collect();
            let name = if name.is_empty() { part } else { format!("{name}/{part}") };
            self.visit(&child.path(), &name)?;
        }
        self.parents.pop();
        Ok(())
    }
}
