//! Gathers a whole ghost from either of the layouts that the commands accept.

use std::path::Path;

use super::contents::Contents;
use super::exclusions::Exclusions;
use super::manifest::DESCRIPT;
use crate::diagnostic::Message;
use crate::project::find_path;
use crate::runtime::Runtime;
use crate::tools::distribution::library::DLL;
use crate::tools::distribution::template::{self, Metadata};
use crate::tools::transcript::names_by_spot;

pub(super) const MASTER: &str = "ghost/master/";

pub(super) fn whole_ghost(home: &Path) -> Result<Contents, Message> {
    let mut contents = Contents::default();
    contents.add(home, "", "", &Exclusions::read(home)?)?;
    Ok(contents)
}

/// A bare dictionary may share its folder with anything, so only what a ghost uses is taken.
/// What it lacks comes from the template, and is listed in `supplied`.
pub(super) fn bare_dictionary(
    root: &Path,
    runtime: &Runtime,
    supplied: &mut Vec<&str>,
) -> Result<Contents, Message> {
    let rules = Exclusions::read(root)?;
    let mut contents = Contents::default();
    let loaded = runtime.sources.iter().map(|(_, file)| file.name.as_str());
    let outside_dic = loaded.filter(|name| !name.to_lowercase().starts_with("dic/"));
    let in_master = ["dic", "saori", "descript.txt", DLL].into_iter().chain(outside_dic);
    let on_top = ["install.txt", "readme.txt", "thumbnail.png", "shell"].map(|name| ("", name));
    for (prefix, name) in in_master.map(|name| (MASTER, name)).chain(on_top) {
        if let Some(path) =
            find_path(root, name).filter(|_| contents.get(&format!("{prefix}{name}")).is_none())
        {
            contents.add(&path, prefix, name, &rules)?;
        }
    }

    let mut metadata = Metadata::of_folder(root, runtime.language);
    for (&spot, name) in names_by_spot(runtime).range(..2) {
        metadata.cast[spot as usize].clone_from(name);
    }
    for (name, file) in
        [("install.txt", metadata.install_txt()), (DESCRIPT, metadata.descript_txt())]
    {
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
