//! install.txt and descript.txt, the files of `key,value` lines.

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8};

use super::contents::Contents;
use crate::diagnostic::messages::{Message, packaging as messages};
use crate::project::decode;

pub(super) const INSTALL: &str = "install.txt";
pub(super) const DESCRIPT: &str = "ghost/master/descript.txt";

/// The folders that install.txt may bring along with a ghost. A number may follow each kind.
const BUNDLED_KINDS: [&str; 5] =
    ["balloon", "headline", "plugin", "calendar.skin", "calendar.plugin"];

pub(super) struct Settings {
    file: String,
    text: String,
}

/// A balloon or the like, which is installed beside the ghost.
pub(super) struct Bundle {
    /// The key in install.txt, less `.directory`.
    pub kind: String,
    pub installed_as: String,
    /// Its folder in the archive.
    pub source: String,
}

/// Whether a host that reads `bytes` in that encoding sees what the author wrote.
pub(super) fn is_written_in(bytes: &[u8], encoding: Option<&'static Encoding>) -> bool {
    let is_utf8 = !bytes.is_ascii() && str::from_utf8(bytes).is_ok();
    let fits = |encoding: &'static Encoding| !encoding.decode_without_bom_handling(bytes).1;
    !bytes.contains(&0) && (!is_utf8 || encoding == Some(UTF_8)) && encoding.is_none_or(fits)
}

impl Settings {
    pub(super) fn read(contents: &Contents, file: &str) -> Result<Self, Message> {
        let entry = contents.get(file).ok_or_else(|| messages::file_missing(file))?;
        let bytes = entry.bytes()?;
        let settings = Self { file: file.to_owned(), text: decode(bytes.to_vec()).text };
        // Baseware believes the charset line, and shows garbled names if an editor saved otherwise.
        let declared = match settings.get("charset") {
            Some(label) => Encoding::for_label(label.as_bytes()),
            None => Some(Encoding::for_bom(&bytes).map_or(SHIFT_JIS, |(marked, _)| marked)),
        };
        if !is_written_in(&bytes, declared) {
            return Err(messages::wrong_encoding(file));
        }
        // What stands before the charset is read in another, which does no harm to a comment.
        let is_skipped = |line: &&str| {
            file != INSTALL && (line.trim().is_empty() || line.trim_start().starts_with("//"))
        };
        let mut lines = settings.text.lines().skip_while(is_skipped);
        let is_charset = |line: &str| line.split(',').next().map(str::trim) == Some("charset");
        if !lines.next().is_some_and(is_charset) && lines.any(is_charset) {
            return Err(messages::charset_not_first(file));
        }
        Ok(settings)
    }

    pub(super) fn pairs(&self) -> impl DoubleEndedIterator<Item = (&str, &str)> {
        let pairs = self.text.lines().filter_map(|line| line.split_once(','));
        pairs.map(|(key, value)| (key.trim(), value.trim()))
    }

    pub(super) fn get(&self, key: &str) -> Option<&str> {
        let (_, value) = self.pairs().rfind(|(found, _)| *found == key)?;
        Some(value).filter(|value| !value.is_empty())
    }

    fn needs(&self, key: &str, value: &str) -> Message {
        messages::setting_missing(&self.file, format!("{key},{value}"))
    }

    pub(super) fn require(&self, key: &str, example: &str) -> Result<&str, Message> {
        self.get(key).ok_or_else(|| self.needs(key, example))
    }

    pub(super) fn require_exactly(&self, key: &str, value: &str) -> Result<(), Message> {
        let fits = self.get(key).is_some_and(|found| found.eq_ignore_ascii_case(value));
        if fits { Ok(()) } else { Err(self.needs(key, value)) }
    }

    pub(super) fn bundles(&self) -> impl Iterator<Item = Bundle> {
        self.pairs().filter_map(|(key, _)| {
            let kind = key.strip_suffix(".directory")?;
            let is_known = BUNDLED_KINDS.contains(&kind.trim_end_matches(char::is_numeric));
            let installed_as = self.get(key).filter(|_| is_known)?;
            let source = self.get(&format!("{kind}.source.directory")).unwrap_or(installed_as);
            Some(Bundle {
                kind: kind.to_owned(),
                installed_as: installed_as.to_owned(),
                source: source.replace('\\', "/").trim_end_matches('/').to_owned(),
            })
        })
    }
}
