//! Gathers a whole ghost from either of the layouts that the commands accept.

use std::fs;
use std::path::Path;

use encoding_rs::{SHIFT_JIS, UTF_8};

use super::contents::{Contents, MASTER};
use super::deletions::is_delete_list;
use super::exclusions::Exclusions;
use super::manifest::readme_name;
use super::settings::{DESCRIPT, INSTALL, Settings, is_written_in};
use crate::diagnostic::Message;
use crate::project::{file_name, find_path};
use crate::runtime::Runtime;
use crate::tools::distribution::library::DLL;
use crate::tools::distribution::names::is_portable;
use crate::tools::distribution::template::{self, Metadata};
use crate::tools::transcript::names_by_spot;

/// What baseware looks for in a ghost's top folder.
const ON_TOP: [&str; 7] =
    [INSTALL, "readme.txt", "terms.txt", "terms.md", "thumbnail.png", "thumbnail.pnr", "shell"];

pub(super) fn whole_ghost(home: &Path, rules: &Exclusions) -> Result<Contents, Message> {
    let mut contents = Contents::default();
    contents.add(home, "", "", rules)?;
    Ok(contents)
}

/// A bare dictionary may share its folder with anything, so only what a ghost uses is taken.
/// What it lacks comes from the template, and is listed in `supplied`.
pub(super) fn bare_dictionary(
    root: &Path,
    rules: &Exclusions,
    runtime: &Runtime,
    supplied: &mut Vec<&str>,
) -> Result<Contents, Message> {
    let mut contents = Contents::default();
    let loaded = runtime.sources.iter().map(|(_, file)| file.name.as_str());
    let outside_dic = loaded.filter(|name| !name.to_lowercase().starts_with("dic/"));
    let take = |contents: &mut Contents, prefix: &str, name: &str| {
        let is_new = contents.under(&format!("{prefix}{name}")).next().is_none();
        let path = find_path(root, name).filter(|_| is_new && name.split('/').all(is_portable));
        path.map_or(Ok(()), |path| contents.add(&path, prefix, name, rules))
    };
    for name in ["dic", "saori", "descript.txt", DLL].into_iter().chain(outside_dic) {
        take(&mut contents, MASTER, name)?;
    }
    ON_TOP.into_iter().try_for_each(|name| take(&mut contents, "", name))?;
    let beside = fs::read_dir(root).into_iter().flatten().flatten();
    let mut named: Vec<_> = beside.map(|entry| file_name(&entry.path())).collect();
    named.retain(|name| is_delete_list(name));
    // A file that cannot be read is reported with the rest of the manifest.
    if let Ok(install) = Settings::read(&contents, INSTALL) {
        named.extend(install.bundles().map(|bundle| bundle.source));
    }
    named.extend(Settings::read(&contents, DESCRIPT).map(|descript| readme_name(&descript)));
    named.iter().try_for_each(|name| take(&mut contents, "", name))?;

    let mut metadata = Metadata::of_folder(root, runtime.language);
    if let Some(readme) = contents.get("readme.txt") {
        let bytes = readme.bytes()?;
        let fitting = [UTF_8, SHIFT_JIS].into_iter().find(|it| is_written_in(&bytes, Some(it)));
        metadata.readme_charset = fitting.map(|encoding| encoding.name());
    }
    for (&spot, name) in names_by_spot(runtime).range(..2) {
        metadata.cast[spot as usize].clone_from(name);
    }
    for (name, file) in [(INSTALL, metadata.install_txt()), (DESCRIPT, metadata.descript_txt())] {
        if contents.get(name).is_none() {
            contents.put(file);
            supplied.push(name);
        }
    }
    if !contents.iter().any(|entry| entry.name.starts_with("shell/")) {
        template::shell().for_each(|file| contents.put(file));
        supplied.push("shell/master");
    }
    Ok(contents)
}
