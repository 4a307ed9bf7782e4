//! replace.txt, replace_after.txt and characters.ini.

use std::collections::BTreeMap;

use encoding_rs::SHIFT_JIS;

use crate::satori::marks;

/// Satori applies the rules in the order of their keys' bytes in Shift_JIS, not in the file's.
#[derive(Default)]
pub(super) struct Replacements(BTreeMap<Vec<u8>, (String, String)>);

impl Replacements {
    /// A line without a tab deletes its text.
    pub(super) fn parse(text: &str) -> Self {
        let mut rules = Self::default();
        for line in marks::unmarked(text).lines().filter(|line| !line.starts_with('#')) {
            let (old, new) = line.split_once('\t').unwrap_or((line, ""));
            rules.add(old, new);
        }
        rules
    }

    fn add(&mut self, old: &str, new: &str) {
        if !old.is_empty() {
            self.0.insert(SHIFT_JIS.encode(old).0.into(), (old.to_owned(), new.to_owned()));
        }
    }

    pub(super) fn in_order(self) -> Vec<(String, String)> {
        self.0.into_values().collect()
    }

    /// Adds a rule for each name in characters.ini, and gives the characters' surface offsets.
    pub(super) fn add_characters(&mut self, ini: &str) -> Vec<(u32, String)> {
        let (mut scope, mut offsets) = (None, Vec::new());
        for line in marks::unmarked(ini).lines().map(str::trim) {
            if let Some(section) = line.strip_prefix('[') {
                scope = section.trim_end_matches(']').trim().parse().ok();
            }
            let (Some(scope), Some((key, value))) = (scope, line.split_once('=')) else { continue };
            match (key.trim(), value.trim()) {
                (_, "") => {}
                ("popular-name" | "initial-letter", name) => {
                    self.add(&format!("{name}："), &marks::marked(marks::SCOPE, scope));
                }
                ("base-surface", offset) => offsets.push((scope, offset.to_owned())),
                _ => {}
            }
        }
        offsets
    }
}
