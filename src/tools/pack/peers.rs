//! The files that pasta.toml names for its SAORI plug-ins and MCP servers.

use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::contents::Contents;
use super::exclusions::Exclusions;
use super::layout::MASTER;
use crate::config::Config;
use crate::diagnostic::Message;
use crate::project::{find_path, has_extension};

pub(super) struct PeerFile {
    pub written: String,
    /// The forms of it that exist, one for each system, as paths from the folder with dic/.
    found: Vec<String>,
    /// It is the peer's code. Anything else may be data that is meant to stay at home.
    pub is_needed: bool,
}

pub(super) fn named_in(config: &Config, root: &Path) -> Vec<PeerFile> {
    let saori = config.saori.values().map(|peer| (&peer.library, &peer.program, &peer.args));
    let mcp = config.mcp.values().map(|peer| (&None, &peer.program, &peer.args));
    let mut files = Vec::new();
    for (library, program, arguments) in saori.chain(mcp) {
        files.extend(library.iter().map(|name| PeerFile::new(root, name, &library_forms(name))));
        let mut is_interpreted = false;
        if let Some(name) = program {
            let file = PeerFile::new(root, name, &[name.clone(), format!("{name}.exe")]);
            // The user's machine is expected to have a program from the PATH.
            is_interpreted = file.found.is_empty();
            files.extend(Some(file).filter(|_| !is_interpreted || name.contains(['/', '\\'])));
        }
        for argument in arguments {
            let option = argument.split_once('=').filter(|_| argument.starts_with('-'));
            let name = option.map_or(argument.as_str(), |(_, value)| value);
            let mut file = PeerFile::new(root, name, &[name.to_owned()]);
            // An interpreter's first file is its script.
            file.is_needed =
                file.is_needed && option.is_none() && std::mem::take(&mut is_interpreted);
            if file.is_needed || !name.is_empty() && root.join(name.replace('\\', "/")).exists() {
                files.push(file);
            }
        }
    }
    files
}

fn library_forms(written: &str) -> Vec<String> {
    let path = written.replace('\\', "/");
    let mut forms = vec![path.clone()];
    if has_extension(&path, "dll") {
        let (folder, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        for extension in ["so", "dylib"] {
            forms.extend(["", "lib"].map(|prefix| format!("{folder}{prefix}{stem}.{extension}")));
        }
    }
    forms
}

impl PeerFile {
    fn new(root: &Path, written: &str, forms: &[String]) -> Self {
        let find = |form: &String| {
            let path = find_path(root, &without_dots(form)).filter(|path| path.is_file())?;
            Some(without_dots(&path.strip_prefix(root).ok()?.to_string_lossy()))
        };
        let relative = forms.iter().filter(|form| !is_absolute(form));
        let found: Vec<_> = relative.filter_map(find).collect();
        Self { written: written.to_owned(), is_needed: !found.is_empty(), found }
    }

    /// Adds it to a bare dictionary unless it is excluded, and says whether that was anything new.
    pub(super) fn add_to(
        &self,
        contents: &mut Contents,
        root: &Path,
        rules: &Exclusions,
    ) -> Result<bool, Message> {
        let before = contents.iter().count();
        for name in self.found.iter().filter(|name| !name.starts_with("../")) {
            let mut folders = name.match_indices('/').map(|(slash, _)| &name[..slash]);
            if folders.all(|folder| rules.admits(folder, true))
                && contents.get(&format!("{MASTER}{name}")).is_none()
                && let Some(path) = find_path(root, name)
            {
                contents.add(&path, MASTER, name, rules)?;
            }
        }
        Ok(contents.iter().count() > before)
    }

    pub(super) fn is_in(&self, contents: &Contents) -> bool {
        let in_archive = |name: &str| without_dots(&format!("{MASTER}{name}")).to_lowercase();
        let folder = in_archive(&self.written) + "/";
        let has_folder =
            || contents.iter().any(|entry| entry.name.to_lowercase().starts_with(&folder));
        self.found.iter().any(|name| contents.get(&in_archive(name)).is_some())
            || !is_absolute(&self.written) && has_folder()
    }
}

/// On any system, since the ghost may have been written on another.
fn is_absolute(path: &str) -> bool {
    path.starts_with(['/', '\\']) || path.get(1..2) == Some(":")
}

/// Composed and with `/`. Only a leading `..` is left.
fn without_dots(path: &str) -> String {
    let mut parts = Vec::new();
    for part in path.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")) {
        if part == ".." && parts.last().is_some_and(|last| *last != "..") {
            parts.pop();
        } else {
            parts.push(part);
        }
    }
    parts.join("/").nfc().collect()
}
