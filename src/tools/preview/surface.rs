//! A surface, as pictures for the page to put together.

use serde_json::{Value as Json, json};

use super::folder::Folder;
use crate::project::find_path;
use crate::shell::{Element, Shell};

/// Baseware shows one of them at random. There is none if the shell lacks the surface.
pub(super) fn candidates(shell: &Shell, folder: &Folder, id: &str, spot: u32) -> Vec<Json> {
    let is_opaque = shell.descript.get("seriko.use_self_alpha") == Some("full");
    let layer = |element: &Element| {
        let file = Some(element.file.trim_start_matches('/')).filter(|it| !it.contains(':'))?;
        let find = |file: &str| folder.name_of(&find_path(&shell.folder, file)?);
        let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
        Some(json!({
            "picture": find(file)?,
            "mask": find(&format!("{stem}.pna")),
            "keyed": !is_opaque && element.method != "asis",
            "method": element.method,
            "x": element.x,
            "y": element.y,
        }))
    };
    let describe = |number| {
        let surface = shell.surface(number);
        let layers: Vec<_> = surface.elements.iter().filter_map(layer).collect();
        json!({ "layers": layers, "regions": surface.regions })
    };
    shell.numbers_of(id, Some(spot)).into_iter().map(describe).collect()
}
