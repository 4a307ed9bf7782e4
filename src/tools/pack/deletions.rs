//! delete.txt, the files that baseware removes after each network update.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

use super::contents::{Contents, is_within};
use crate::diagnostic::messages::{Message, packaging as messages};
use crate::project::decode;
use crate::tools::distribution::names::{is_absolute, without_dots};

pub(super) const DELETE: &str = "delete.txt";

const SAVES: [&str; 2] = ["ghost/master/profile/save.json", "ghost/master/profile/save.json.bak"];

/// SSP also reads delete1.txt and so on.
pub(super) fn is_delete_list(name: &str) -> bool {
    let name = name.to_lowercase();
    let number = name.strip_prefix("delete").and_then(|rest| rest.strip_suffix(".txt"));
    number.is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Paths with `/` between their parts and after a folder, by their lower case.
#[derive(Default)]
pub(super) struct Deletions(BTreeMap<String, String>);

impl Deletions {
    /// The author's own lists, which must not take away what the ghost has.
    pub(super) fn written_in(contents: &Contents) -> Result<Self, Message> {
        let mut all = Self::default();
        for list in contents.iter().filter(|entry| is_delete_list(&entry.name)) {
            for path in Self::parse(&list.name, list.bytes()?.into_owned())?.iter() {
                if let Some(entry) = contents.under(path).next() {
                    return Err(messages::deletes_packed_file(&list.name, &entry.name));
                }
                all.add(path);
            }
        }
        Ok(all)
    }

    pub(super) fn parse(file: &str, bytes: Vec<u8>) -> Result<Self, Message> {
        let text: String = decode(bytes).text.nfc().collect();
        let is_path = |line: &&str| {
            !line.is_empty() && !line.starts_with("//") && !line.starts_with("charset,")
        };
        let mut deletions = Self::default();
        for line in text.lines().map(str::trim).filter(is_path) {
            let path = without_dots(line);
            if is_absolute(line) || is_within(&path, "..") {
                return Err(messages::deletes_outside(file, line));
            }
            if path.is_empty() || SAVES.iter().any(|save| is_within(save, &path)) {
                return Err(messages::deletes_save(file, line));
            }
            deletions.add(&if line.ends_with(['/', '\\']) { path + "/" } else { path });
        }
        Ok(deletions)
    }

    pub(super) fn add(&mut self, path: &str) {
        self.0.insert(path.to_lowercase(), path.to_owned());
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.values().map(String::as_str)
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let lines: String = self.iter().map(|path| path.replace('/', "\\") + "\r\n").collect();
        // Only SSP knows this line, so it is left out where every encoding agrees.
        let charset = if lines.is_ascii() { "" } else { "charset,UTF-8\r\n" };
        // ninix fails on an empty download.
        let end = if lines.is_empty() { "\r\n" } else { "" };
        format!("{charset}{lines}{end}").into_bytes()
    }
}
