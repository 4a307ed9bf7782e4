//! Which file names survive the trip to Windows, and which are litter.

use unicode_normalization::UnicodeNormalization;

use crate::project::is_side_file;

const LITTER: [&str; 8] = [
    "__macosx",
    "thumbs.db",
    "desktop.ini",
    "folder.htt",
    "mscreate.dir",
    "_catalog.vix",
    "xtrastuf.mac",
    "icon\r",
];
const LITTER_EXTENSIONS: [&str; 6] = ["bak", "swp", "tmp", "orig", "rej", "nar"];

/// Whether an editor, a file manager or an earlier packing left this here.
pub(crate) fn is_litter(name: &str) -> bool {
    let name = name.to_lowercase();
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    is_side_file(&name) || LITTER.contains(&&*name) || LITTER_EXTENSIONS.contains(&extension)
}

pub(crate) fn is_forbidden(c: char) -> bool {
    c.is_control() || matches!(c, '<' | '>' | ':' | '"' | '/' | '\\' | '|' | '?' | '*')
}

/// Whether Windows can have a file or folder of this name.
pub(crate) fn is_portable(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let is_device = matches!(
        stem.as_bytes(),
        b"CON"
            | b"PRN"
            | b"AUX"
            | b"NUL"
            | [b'C', b'O', b'M', b'1'..=b'9']
            | [b'L', b'P', b'T', b'1'..=b'9']
    );
    !(name.is_empty() || is_device || name.contains(is_forbidden) || name.ends_with(['.', ' ']))
}

/// On any system, since the ghost may have been written on another.
pub(crate) fn is_absolute(path: &str) -> bool {
    path.starts_with(['/', '\\']) || path.get(1..2) == Some(":")
}

/// Composed and with `/`. Only a leading `..` is left.
pub(crate) fn without_dots(path: &str) -> String {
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

#[cfg(test)]
mod tests {
    use super::is_portable;

    #[test]
    fn windows_refuses_devices_and_some_signs() {
        for name in ["", "..", "aux.pasta", "COM1", "a?.png", "a\\b", "end.", "end "] {
            assert!(!is_portable(name), "{name}");
        }
        for name in ["会話？.pasta", "auxiliary.pasta", "com10", "a b.txt"] {
            assert!(is_portable(name), "{name}");
        }
    }
}
