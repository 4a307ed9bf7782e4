//! The blocks of surfaces.txt. Like baseware, it passes over what it cannot read.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::animation::{Animation, Key, numbered};
use super::element::Element;
use super::region::Region;
use crate::baseware::spot_named;

#[derive(Default)]
pub(super) struct Definitions {
    blocks: Vec<Block>,
    /// By alias, then by the spot that it holds for. A `name` line holds for all.
    aliases: BTreeMap<String, BTreeMap<Option<u32>, Vec<u32>>>,
}

#[derive(Default)]
pub(super) struct Block {
    included: Vec<RangeInclusive<u32>>,
    excluded: Vec<RangeInclusive<u32>>,
    /// `surface.append` adds to surfaces and creates none.
    pub is_append: bool,
    pub elements: Vec<(u32, Element)>,
    pub regions: Vec<Region>,
    pub animations: BTreeMap<u32, Animation>,
    pub sorting: Sorting,
}

/// What the `descript` block of a file says comes in front.
#[derive(Clone, Copy, Default)]
pub(super) struct Sorting {
    pub regions: Option<Order>,
    pub animations: Option<Order>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    Ascending,
    Descending,
}

impl Definitions {
    pub(super) fn add(&mut self, text: &str) {
        let lines = text.lines().map(|line| line.split("//").next().unwrap_or_default().trim());
        let (mut heading, mut body) = ("", None::<Vec<&str>>);
        let (first_block, mut sorting) = (self.blocks.len(), Sorting::default());
        for piece in lines.flat_map(|line| line.split_inclusive(['{', '}'])) {
            let content = piece.trim_end_matches(['{', '}']).trim();
            match &mut body {
                _ if content.is_empty() => {}
                Some(body) => body.push(content),
                None if is_heading(content) => heading = content,
                None => {}
            }
            if piece.ends_with('{') {
                body.get_or_insert_default();
            } else if piece.ends_with('}') {
                let lines = body.take().unwrap_or_default();
                self.add_block(std::mem::take(&mut heading), &lines, &mut sorting);
            }
        }
        self.add_block(heading, &body.unwrap_or_default(), &mut sorting);
        self.blocks[first_block..].iter_mut().for_each(|block| block.sorting = sorting);
    }

    fn add_block(&mut self, heading: &str, lines: &[&str], sorting: &mut Sorting) {
        let heading = heading.to_ascii_lowercase();
        let entries = lines.iter().filter_map(|line| line.split_once(','));
        if heading == "descript" {
            entries.for_each(|(key, value)| sorting.add_line(key, value));
        } else if let Some(spot) = heading.strip_suffix(".surface.alias").and_then(spot_named) {
            for (alias, list) in entries {
                let numbers = list.split(['[', ',', ']']).filter_map(|it| it.trim().parse().ok());
                self.add_alias(alias, Some(spot), numbers.collect());
            }
        } else if let Some(mut block) = Block::headed(&heading) {
            for (key, rest) in entries {
                let key = key.trim().to_ascii_lowercase();
                if key == "name" {
                    self.add_alias(rest, None, block.numbers(1).collect());
                }
                block.add_line(&key, &rest.split(',').map(str::trim).collect::<Vec<_>>());
            }
            self.blocks.push(block);
        }
    }

    fn add_alias(&mut self, alias: &str, spot: Option<u32>, numbers: Vec<u32>) {
        self.aliases.entry(alias.trim().to_owned()).or_default().insert(spot, numbers);
    }

    pub(super) fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    pub(super) fn blocks_of(&self, number: u32) -> impl Iterator<Item = &Block> {
        self.blocks.iter().filter(move |block| block.covers(number))
    }

    pub(super) fn defines(&self, number: u32) -> bool {
        self.blocks_of(number).any(|block| !block.is_append)
    }

    pub(super) fn numbers(&self, max_of_a_range: usize) -> impl Iterator<Item = u32> {
        let defining = self.blocks.iter().filter(|block| !block.is_append);
        defining.flat_map(move |block| block.numbers(max_of_a_range))
    }

    pub(super) fn alias_names(&self) -> impl Iterator<Item = &str> {
        self.aliases.keys().map(String::as_str)
    }

    /// Each alias, once for every spot that it holds for.
    pub(super) fn aliases(&self) -> impl Iterator<Item = (&str, Option<u32>)> {
        let all = self.aliases.iter();
        all.flat_map(|(alias, by_spot)| by_spot.keys().map(|spot| (alias.as_str(), *spot)))
    }

    pub(super) fn aliased(&self, alias: &str, spot: Option<u32>) -> Vec<u32> {
        let Some(by_spot) = self.aliases.get(alias) else { return Vec::new() };
        match spot {
            Some(_) => by_spot.get(&spot).or(by_spot.get(&None)).cloned().unwrap_or_default(),
            None => by_spot.values().flatten().copied().collect(),
        }
    }
}

/// Any other line between two blocks is a comment.
fn is_heading(line: &str) -> bool {
    let line = line.to_ascii_lowercase();
    line == "descript" || line.starts_with("surface") || line.ends_with(".surface.alias")
}

impl Sorting {
    fn add_line(&mut self, key: &str, value: &str) {
        let order = match &*value.trim().to_ascii_lowercase() {
            "ascend" => Some(Order::Ascending),
            "descend" => Some(Order::Descending),
            _ => None,
        };
        match &*key.trim().to_ascii_lowercase() {
            "collision-sort" => self.regions = order,
            "animation-sort" => self.animations = order,
            _ => {}
        }
    }
}

impl Block {
    /// Reads `surface1,surface2`, `surface1-30,!15` or `surface.append1-3`.
    fn headed(heading: &str) -> Option<Self> {
        heading.strip_prefix("surface")?;
        let mut block =
            Self { is_append: heading.starts_with("surface.append"), ..Self::default() };
        let number = |text: &str| {
            text.trim().trim_start_matches("surface").trim_start_matches(".append").trim().parse()
        };
        for item in heading.split(',').map(str::trim) {
            let (list, item) = match item.strip_prefix('!') {
                Some(item) => (&mut block.excluded, item),
                None => (&mut block.included, item),
            };
            let (first, last) = item.split_once('-').unwrap_or((item, item));
            if let (Ok(first), Ok(last)) = (number(first), number(last)) {
                list.push(first..=last);
            }
        }
        Some(block)
    }

    fn covers(&self, number: u32) -> bool {
        let holds = |range: &RangeInclusive<u32>| range.contains(&number);
        self.included.iter().any(holds) && !self.excluded.iter().any(holds)
    }

    fn numbers(&self, max_of_a_range: usize) -> impl Iterator<Item = u32> {
        let all = self.included.iter().flat_map(move |range| range.clone().take(max_of_a_range));
        all.filter(|number| self.covers(*number))
    }

    fn add_line(&mut self, key: &str, fields: &[&str]) {
        if let Some(key) = Key::parse(key) {
            let animation = self.animations.entry(key.id).or_default();
            animation.id = key.id;
            animation.add_line(&key, fields);
        } else if let Some(("element", index)) = numbered(key) {
            self.elements.extend(Element::parse(fields).map(|element| (index, element)));
        } else if let Some((kind, id)) = numbered(key) {
            self.regions.extend(Region::parse(kind, id, fields));
        }
    }
}
