//! Which files of a ghost are Satori's, and their text.

use encoding_rs::SHIFT_JIS;

use crate::project::decode::{Decoded, clean, decode};
use crate::project::files::Entry;
use crate::project::{Files, has_extension, list_files, relative_name};
use crate::satori::files::{Naming, SATORI_CONF, SCRAMBLED};

/// Entries looked at in the search for dictionary folders.
const MAX_LISTED: usize = 20_000;

impl Files {
    /// Sorted by name. A scrambled one hides the plain one that it was made from.
    pub(crate) fn satori_dictionaries(&self, naming: &Naming, with_folders: bool) -> Vec<String> {
        let mut names: Vec<_> = self.texts.keys().cloned().collect();
        if let Some(root) = self.root.as_ref().filter(|_| self.single.is_none()) {
            let paths = list_files(root, MAX_LISTED, |folder| with_folders && folder != "profile");
            names.extend(paths.iter().map(|path| relative_name(root, path)));
        }
        names.retain(|name| naming.takes(name) && (with_folders || !name.contains('/')));
        names.sort();
        names.dedup();
        let scrambled =
            |name: &String| format!("{}.{SCRAMBLED}", name.rsplit_once('.').unwrap_or_default().0);
        let is_hidden = |name: &String| {
            *name != scrambled(name) && names.binary_search(&scrambled(name)).is_ok()
        };
        names.iter().filter(|name| !is_hidden(name)).cloned().collect()
    }

    /// Whether the ghost's folder has Satori's files, read or not.
    pub(crate) fn has_satori(&self) -> bool {
        self.single.is_none()
            && (self.find(SATORI_CONF).is_some()
                || !self.satori_dictionaries(&Naming::default(), false).is_empty())
    }

    pub(super) fn find_satori(&self, name: &str) -> Option<Entry> {
        let stem = name.strip_suffix(".txt");
        stem.and_then(|stem| self.find(&format!("{stem}.{SCRAMBLED}"))).or_else(|| self.find(name))
    }
}

/// A `.sat` file has each line shuffled twice: its bytes taken in turn from the front and the back.
pub(crate) fn unscrambled(name: &str, bytes: Vec<u8>) -> Vec<u8> {
    if !has_extension(name, SCRAMBLED) {
        return bytes;
    }
    let once = |line: &[u8]| -> Vec<u8> {
        line.iter().step_by(2).chain(line.iter().skip(1).step_by(2).rev()).copied().collect()
    };
    let lines = bytes.split(|byte| *byte == b'\n').map(|it| it.strip_suffix(b"\r").unwrap_or(it));
    lines.map(|line| once(&once(line))).collect::<Vec<_>>().join(&b'\n')
}

/// Satori knows Shift_JIS and UTF-8 alone, so there is less to guess than for a Pasta script.
pub(crate) fn decode_satori(bytes: Vec<u8>) -> Decoded {
    let legacy = (std::str::from_utf8(&bytes).is_err() && !bytes.contains(&0))
        .then(|| SHIFT_JIS.decode_without_bom_handling_and_without_replacement(&bytes))
        .flatten();
    match legacy {
        Some(text) => Decoded { text: clean(text.into_owned()), is_damaged: false },
        None => decode(bytes),
    }
}
