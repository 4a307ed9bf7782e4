//! The files that a story may mean by a name. None is outside its folder.

use super::Dialect;
use crate::diagnostic::{Problem, story as problems};
use crate::name;

/// Stories are written on Windows, where letter case does not matter.
pub(crate) fn same_file(first: &str, second: &str) -> bool {
    name::key(first).to_lowercase() == name::key(second).to_lowercase()
}

/// The paths to try for a name written in the file `from`: from the story's folder, and then
/// from that file's own.
pub(crate) fn file_names(
    from: &str,
    written: &str,
    dialect: Dialect,
) -> Result<Vec<String>, Problem> {
    let is_absolute = written.starts_with(['/', '\\']) || written.contains(':');
    let beside = from.rsplit_once('/').map(|(folder, _)| format!("{folder}/{written}"));
    let paths = std::iter::once(written).chain(beside.as_deref()).filter_map(inside);
    let mut names = Vec::new();
    for path in paths.filter(|_| !is_absolute) {
        if Dialect::of_file(&path) != Some(dialect) {
            names.push(format!("{path}.{}", dialect.extension()));
        }
        names.push(path);
    }
    if names.is_empty() { Err(problems::outside_story_folder(written)) } else { Ok(names) }
}

/// The path without `.` and `..`, unless it climbs out.
fn inside(path: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in path.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}
