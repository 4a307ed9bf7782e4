//! Resources: short plain texts that a host asks for by name.

use super::log::Log;
use super::response::ENGINE_NAME;
use crate::Ghost;

pub(super) fn of_engine(id: &str, log: &Log) -> Option<String> {
    Some(match id {
        "version" => env!("CARGO_PKG_VERSION").to_owned(),
        "name" => ENGINE_NAME.to_owned(),
        "craftman" | "craftmanw" => format!("The {ENGINE_NAME} project"),
        "log_path" => log.path.to_string_lossy().into_owned(),
        _ => return None,
    })
}

/// A name can hold neither the dot of `sakura.portalsites` nor the backslash of `\ms`.
pub(super) fn of_ghost(id: &str, ghost: &mut Ghost) -> Option<String> {
    let value = ghost.word(&id.trim_start_matches('\\').replace('.', "_"))?;
    // Hosts put the name into scripts for `%username`, some before reading the tags and some
    // after, so no escape is right for all of them.
    Some(if id == "username" { value.replace('\\', "＼").replace('%', "％") } else { value })
}
