//! Which speaker stands on which spot during one talk.

use std::collections::HashSet;

use crate::dictionary::{Dictionary, Speaker};
use crate::name::{self, Name};
use crate::runtime::guard;

/// Those set by `％` lines, or given to speakers that the dictionary does not know.
#[derive(Default)]
pub(super) struct Spots(Vec<Speaker>);

impl Spots {
    /// A new name gets the spot that it spells, or else the first that is free.
    pub(super) fn named(&mut self, written: &str, dictionary: &Dictionary) -> Speaker {
        let key = name::key(written);
        let moved = self.0.iter().find(|speaker| speaker.name.key() == key);
        if let Some(known) = moved.or(dictionary.speaker(&key)) {
            return known.clone();
        }
        let everyone = dictionary.tables.speakers.iter().chain(&self.0);
        let taken: HashSet<_> = everyone.map(|speaker| speaker.spot).collect();
        let spot = key.parse().ok().or_else(|| (0..).find(|spot| !taken.contains(spot)));
        self.place(written, spot.unwrap_or(0), dictionary)
    }

    pub(super) fn place(&mut self, written: &str, spot: u32, dictionary: &Dictionary) -> Speaker {
        let name = Name::new(written);
        let name = dictionary.speaker(name.key()).map_or(name, |known| known.name.clone());
        guard::spend(self.0.len() + name.key().len());
        self.0.retain(|speaker| speaker.name != name);
        self.0.push(Speaker { name: name.clone(), spot });
        Speaker { name, spot }
    }

    /// The actor on a spot; if there is none, a speaker named after its number.
    pub(super) fn on(&self, spot: u32, dictionary: &Dictionary) -> Speaker {
        let has_stayed = |speaker: &&Speaker| self.0.iter().all(|other| other.name != speaker.name);
        let stayed = dictionary.tables.speakers.iter().filter(has_stayed);
        let found = self.0.iter().rev().chain(stayed).find(|speaker| speaker.spot == spot);
        found.cloned().unwrap_or_else(|| Speaker { name: Name::new(&spot.to_string()), spot })
    }
}
