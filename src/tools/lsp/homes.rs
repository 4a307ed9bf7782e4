//! Which ghost a file belongs to, and which ghosts a folder holds.

use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization as _;

use super::uri;
use crate::limits::Limits;
use crate::project::{
    decode_satori, file_name, has_extension, is_named, read_at_most, relative_name,
};
use crate::tools::ghost_folder::{folder_of_ghost, folder_of_satori, is_satori_mark};
use crate::tools::test::FOLDER as SCENARIOS;

/// From a baseware's own folder down to `ghost/NAME/ghost/master/dic`.
const MAX_DEPTH: usize = 5;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Home {
    /// The folder that holds dic/, or Satori's files.
    Ghost(PathBuf),
    /// A script outside any dic/, by its URI. It is a ghost of its own.
    Alone(String),
}

/// The home of a text and its name there. Nothing for Rune code or settings that belong to no ghost.
pub(super) fn place_of(uri: &str) -> Option<(Home, String)> {
    let path = uri::to_path(uri).unwrap_or_else(|| "untitled.pasta".into());
    let name = path.file_name()?.to_string_lossy();
    let is_companion = has_extension(&name, "rune") || has_extension(&name, "toml");
    let root = if has_extension(&name, "txt") {
        let scenarios = path.ancestors().find(|folder| is_named(folder, SCENARIOS));
        scenarios.and_then(Path::parent).or_else(|| folder_of_satori(&path))
    } else {
        folder_of_ghost(&path).filter(|_| is_companion || has_extension(&name, "pasta"))
    };
    match root {
        Some(root) => Some((Home::Ghost(root.into()), relative_name(root, &path).nfc().collect())),
        None => (!is_companion).then(|| (Home::Alone(uri.to_owned()), name.into_owned())),
    }
}

/// The text on disk, if the editor has read a Satori file in Shift_JIS as UTF-8.
pub(super) fn misread_text(uri: &str, shown: &str) -> Option<String> {
    let is_garbled = |text: &str| text.contains(char::REPLACEMENT_CHARACTER);
    let path = uri::to_path(uri).filter(|_| is_garbled(shown))?;
    folder_of_satori(&path).filter(|_| has_extension(&file_name(&path), "txt"))?;
    let bytes = read_at_most(&path, Limits::default().file_size).ok()??;
    Some(decode_satori(bytes).text).filter(|text| !is_garbled(text))
}

/// Each with the URI of its folder.
pub(super) fn ghosts_in(folder_uri: &str) -> Vec<(Home, String)> {
    let folder_uri = folder_uri.trim_end_matches('/');
    let Some(folder) = uri::to_path(folder_uri) else { return Vec::new() };
    let entries =
        ignore::WalkBuilder::new(&folder).parents(false).max_depth(Some(MAX_DEPTH)).build();
    let ghost = |entry: ignore::DirEntry| {
        let is_mark = is_named(entry.path(), "dic") || is_satori_mark(entry.path());
        let root = entry.path().parent().filter(|_| is_mark)?;
        let above = |_| uri::above(folder_uri, 1).to_owned();
        let uri = root.strip_prefix(&folder).map_or_else(above, |rest| uri::join(folder_uri, rest));
        Some((Home::Ghost(root.into()), uri))
    };
    entries.flatten().filter_map(ghost).collect()
}
