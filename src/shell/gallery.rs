//! Everything that `\s[…]` can name, for an author to choose from.

use std::collections::BTreeSet;

use serde::Serialize;

use super::{Shell, picture_number};

#[derive(Debug, PartialEq, Serialize)]
pub(crate) struct Exhibit {
    /// A number or an alias.
    pub id: String,
    pub title: String,
    /// Whose it is, if the shell says.
    pub spot: Option<u32>,
    /// An eye, a sleeve or the like, which is not meant to be shown alone.
    pub is_part: bool,
}

impl Shell {
    /// Every number, then every alias.
    pub(crate) fn gallery(&self) -> Vec<Exhibit> {
        let parts = self.parts();
        let numbers = self.numbers().into_iter().map(|number| {
            let row = self.table.rows.get(&number);
            let is_hidden = self.table.hides_undefined && !self.definitions.defines(number);
            Exhibit {
                id: number.to_string(),
                title: row.map(|row| row.title.clone()).unwrap_or_default(),
                spot: row.and_then(|row| row.spot),
                is_part: row.map_or(is_hidden || parts.contains(&number), |row| row.is_part),
            }
        });
        let aliases = self.definitions.aliases().filter_map(|(alias, spot)| {
            let numbers = self.numbers_of(alias, spot);
            let title = numbers.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
            (!numbers.is_empty()).then(|| Exhibit { id: alias.into(), title, spot, is_part: false })
        });
        numbers.chain(aliases).collect()
    }

    /// The surfaces that are laid over others, and have no regions to make them characters.
    fn parts(&self) -> BTreeSet<u32> {
        let mut parts = BTreeSet::new();
        for block in self.definitions.blocks() {
            let upper = block.elements.iter().filter(|(index, _)| *index > 0);
            parts.extend(upper.filter_map(|(_, it)| picture_number(&it.file.to_ascii_lowercase())));
            let patterns = block.animations.values().flat_map(|it| it.patterns.values());
            let laid = patterns.filter(|it| !matches!(&*it.method, "base" | "move" | "scaling"));
            parts.extend(laid.filter_map(|pattern| self.number_named(&pattern.source)));
        }
        parts.retain(|number| {
            !matches!(number, 0 | 10)
                && self.definitions.blocks_of(*number).all(|block| block.regions.is_empty())
        });
        parts
    }
}
