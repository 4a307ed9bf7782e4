//! The `[renamed]` table of pasta.toml: the names that global variables had in earlier editions.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::name::Name;

/// The new name by the old one.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Renamed(BTreeMap<Name, Name>);

impl Renamed {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn old_names(&self) -> impl Iterator<Item = &Name> {
        self.0.keys()
    }

    /// The name at the end of the chain, and how many renames lead there. Nothing for a name that
    /// was not renamed, or whose renames go round in a circle.
    pub(crate) fn latest(&self, old: &str) -> Option<(usize, &Name)> {
        let names = std::iter::successors(self.0.get(old), |name| self.0.get(name.key()));
        (1..=self.0.len()).zip(names).find(|(_, name)| !self.0.contains_key(name.key()))
    }
}
