//! surfacetable.txt, in which a shell names its surfaces for tools.

use std::collections::BTreeMap;

#[derive(Default)]
pub(super) struct Table {
    pub rows: BTreeMap<u32, Row>,
    /// `DisableNoDefineSurfaces`: a picture alone does not make a surface worth listing.
    pub hides_undefined: bool,
}

pub(super) struct Row {
    pub title: String,
    pub spot: Option<u32>,
    pub is_part: bool,
}

impl Table {
    pub(super) fn parse(text: &str) -> Self {
        let mut table = Self::default();
        let (mut spot, mut is_disabled) = (None, false);
        for line in text.lines().map(str::trim) {
            let (key, value) = line.split_once(',').unwrap_or((line, ""));
            let (key, value) = (key.trim().to_ascii_lowercase(), value.trim());
            match (&*key, key.parse()) {
                ("group" | "}", _) => (spot, is_disabled) = (None, value == "__disabled"),
                ("scope", _) => spot = value.parse().ok(),
                ("option", _) => {
                    let is_it =
                        |it: &str| it.trim().eq_ignore_ascii_case("DisableNoDefineSurfaces");
                    table.hides_undefined |= value.split(',').any(is_it);
                }
                (_, Ok(number)) => {
                    let title = if value == "__parts" { "" } else { value }.to_owned();
                    let is_part = is_disabled || value == "__parts";
                    table.rows.insert(number, Row { title, spot, is_part });
                }
                _ => {}
            }
        }
        table
    }
}
