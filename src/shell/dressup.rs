//! The dress-up parts that a shell's descript.txt declares.

use std::collections::BTreeMap;

use serde::Serialize;

use super::animation::numbered;
use crate::baseware::{Descript, spot_named};

#[derive(Debug, Default, PartialEq, Serialize)]
pub(crate) struct DressUpPart {
    pub spot: u32,
    /// The animation that draws it.
    pub id: u32,
    /// Empty for a part that only `default` or `addid` puts on.
    pub category: String,
    pub name: String,
    pub is_default: bool,
    /// The parts that are worn along with it.
    pub added: Vec<u32>,
    /// Its category keeps one part on.
    pub is_required: bool,
    /// It can be worn with others of its category.
    pub allows_others: bool,
}

/// Reads every line, since shells give many `bindoption` lines one number.
pub(super) fn parts(descript: &str) -> Vec<DressUpPart> {
    let mut parts = BTreeMap::<_, DressUpPart>::new();
    let mut options = BTreeMap::<_, Vec<String>>::new();
    for (key, value) in Descript::entries(descript) {
        let [character, group, property] = key.split('.').collect::<Vec<_>>()[..] else { continue };
        let Some(spot) = spot_named(character) else { continue };
        let mut fields = value.split(',').map(str::trim);
        let mut next = || fields.next().unwrap_or_default().to_owned();
        if group.starts_with("bindoption") && property == "group" {
            let (category, words) = (next(), next().to_ascii_lowercase());
            let words = words.split('+').map(|word| word.trim().to_owned());
            options.entry((spot, category)).or_default().extend(words);
        } else if let Some(("bindgroup", id)) = numbered(group) {
            let part = parts.entry((spot, id)).or_default();
            (part.spot, part.id) = (spot, id);
            match property {
                "name" => (part.category, part.name) = (next(), next()),
                "default" => part.is_default = next() == "1",
                "addid" => part.added.extend(fields.filter_map(|id| id.parse::<u32>().ok())),
                _ => {}
            }
        }
    }
    for part in parts.values_mut() {
        let Some(words) = options.get(&(part.spot, part.category.clone())) else { continue };
        part.is_required = words.iter().any(|word| word == "mustselect");
        part.allows_others = words.iter().any(|word| word == "multiple");
    }
    parts.into_values().collect()
}
