//! Files that the ghost names by a path, such as those of its SAORI plug-ins and MCP servers.

use std::path::Path;

use super::contents::{Contents, MASTER};
use super::exclusions::Exclusions;
use crate::config::Config;
use crate::diagnostic::Message;
use crate::project::{find_path, has_extension};
use crate::tools::distribution::names::{is_absolute, without_dots};

pub(super) struct NamedFile {
    pub written: String,
    /// The forms of it that exist, one for each system, as paths from the folder with dic/.
    found: Vec<String>,
    /// It is the peer's code. Anything else may be data that is meant to stay at home.
    pub is_needed: bool,
}

pub(super) fn of_peers(config: &Config, root: &Path) -> Vec<NamedFile> {
    let saori = config.saori.values().map(|peer| (&peer.library, &peer.program, &peer.args));
    let mcp = config.mcp.values().map(|peer| (&None, &peer.program, &peer.args));
    let mut files = Vec::new();
    for (library, program, arguments) in saori.chain(mcp) {
        files.extend(library.iter().map(|name| NamedFile::new(root, name, &library_forms(name))));
        let mut is_interpreted = false;
        if let Some(name) = program {
            let file = NamedFile::new(root, name, &[name.clone(), format!("{name}.exe")]);
            // The user's machine is expected to have a program from the PATH.
            is_interpreted = file.found.is_empty();
            files.extend(Some(file).filter(|_| !is_interpreted || name.contains(['/', '\\'])));
        }
        for argument in arguments {
            let option = argument.split_once('=').filter(|_| argument.starts_with('-'));
            let name = option.map_or(argument.as_str(), |(_, value)| value);
            let mut file = NamedFile::new(root, name, &[name.to_owned()]);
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

impl NamedFile {
    pub(super) fn new(root: &Path, written: &str, forms: &[String]) -> Self {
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
            if rules.admits_file(name)
                && contents.get(&format!("{MASTER}{name}")).is_none()
                && let Some(path) = find_path(root, name)
            {
                contents.add(&path, MASTER, name, rules)?;
            }
        }
        Ok(contents.iter().count() > before)
    }

    pub(super) fn is_in(&self, contents: &Contents) -> bool {
        let in_archive = |name: &str| without_dots(&format!("{MASTER}{name}"));
        self.found.iter().any(|name| contents.get(&in_archive(name)).is_some())
            || !is_absolute(&self.written)
                && contents.under(&in_archive(&self.written)).next().is_some()
    }
}
