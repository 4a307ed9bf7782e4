//! What surfaces.txt says about still pictures. Like baseware, it passes over what it cannot read.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::Serialize;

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
    is_append: bool,
    pub elements: Vec<(u32, Element)>,
    pub regions: Vec<Region>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Element {
    pub method: String,
    /// Relative to the shell, with `/` between its parts.
    pub file: String,
    pub x: i32,
    pub y: i32,
}

/// A part of a character that the mouse can touch.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Region {
    pub name: String,
    /// `rect`, `ellipse`, `circle` or `polygon`.
    pub shape: String,
    pub coordinates: Vec<i32>,
}

impl Definitions {
    pub(super) fn add(&mut self, text: &str) {
        let lines = text.lines().map(|line| line.split("//").next().unwrap_or_default().trim());
        let (mut heading, mut body) = ("", None::<Vec<&str>>);
        for piece in lines.flat_map(|line| line.split_inclusive(['{', '}'])) {
            let content = piece.trim_end_matches(['{', '}']).trim();
            match &mut body {
                _ if content.is_empty() => {}
                Some(body) => body.push(content),
                None => heading = content,
            }
            if piece.ends_with('{') {
                body.get_or_insert_default();
            } else if piece.ends_with('}') {
                self.add_block(std::mem::take(&mut heading), &body.take().unwrap_or_default());
            }
        }
        self.add_block(heading, &body.unwrap_or_default());
    }

    fn add_block(&mut self, heading: &str, lines: &[&str]) {
        let heading = heading.to_ascii_lowercase();
        let entries = lines.iter().filter_map(|line| line.split_once(','));
        if let Some(spot) = heading.strip_suffix(".surface.alias").and_then(spot_named) {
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

    pub(super) fn aliased(&self, alias: &str, spot: Option<u32>) -> Vec<u32> {
        let Some(by_spot) = self.aliases.get(alias) else { return Vec::new() };
        match spot {
            Some(_) => by_spot.get(&spot).or(by_spot.get(&None)).cloned().unwrap_or_default(),
            None => by_spot.values().flatten().copied().collect(),
        }
    }
}

fn spot_named(name: &str) -> Option<u32> {
    match name {
        "sakura" => Some(0),
        "kero" => Some(1),
        _ => name.strip_prefix("char")?.parse().ok(),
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
        let kind = key.trim_end_matches(|c: char| c.is_ascii_digit());
        let Ok(index) = key[kind.len()..].parse() else { return };
        match (kind, fields) {
            ("element", [method, file, offsets @ ..]) => {
                let offset =
                    |at: usize| offsets.get(at).and_then(|it| it.parse().ok()).unwrap_or(0);
                let (method, file) = (method.to_ascii_lowercase(), file.replace(['\\', '¥'], "/"));
                self.elements.push((index, Element { method, file, x: offset(0), y: offset(1) }));
            }
            ("collision", [corners @ .., name]) => {
                self.regions.extend(Region::new(name, "rect", corners));
            }
            ("collisionex", [name, shape, points @ ..]) => {
                self.regions.extend(Region::new(name, shape, points));
            }
            _ => {}
        }
    }
}

impl Element {
    pub(super) fn whole(file: &str) -> Self {
        Self { method: "base".to_owned(), file: file.to_owned(), x: 0, y: 0 }
    }
}

impl Region {
    fn new(name: &str, shape: &str, numbers: &[&str]) -> Option<Self> {
        let coordinates = numbers.iter().map(|it| it.parse().ok()).collect::<Option<_>>()?;
        Some(Self { name: name.to_owned(), shape: shape.to_ascii_lowercase(), coordinates })
    }
}
