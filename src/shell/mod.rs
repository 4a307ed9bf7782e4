//! The ghost's shell: which surfaces it has, and what each is made of.

mod animation;
mod definitions;
mod dressup;
mod element;
mod gallery;
mod region;
mod table;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

pub(crate) use animation::{Animation, Pattern};
pub(crate) use element::Element;
pub(crate) use region::Region;

use crate::baseware::Descript;
use crate::project::{Files, decode, find_path, is_named, read_at_most};
use definitions::{Definitions, Order, Sorting};
use dressup::DressUpPart;
use table::Table;

const MAX_TEXT_FILE_BYTES: usize = 16 << 20;
/// `surface0-99999999` is legal, and no use in a list.
const MAX_NAMES_OF_A_RANGE: usize = 1000;

#[derive(Default)]
pub(crate) struct Shell {
    pub folder: PathBuf,
    /// The file of each number, such as `surface0003.png`.
    pictures: BTreeMap<u32, String>,
    definitions: Definitions,
    table: Table,
    pub descript: Descript,
    pub dress_up: Vec<DressUpPart>,
}

pub(crate) struct Surface {
    /// From the bottom up.
    pub elements: Vec<Element>,
    /// Where two overlap, the first wins.
    pub regions: Vec<Region>,
    /// From the bottom up.
    pub animations: Vec<Animation>,
}

/// The folder that holds the whole ghost: two above an installed ghost/master, else `root` itself.
pub(crate) fn ghost_folder(root: &Path) -> PathBuf {
    let root = root.canonicalize().unwrap_or_else(|_| root.to_owned());
    home_of(&root).unwrap_or(&root).to_owned()
}

/// The top folder of an installed ghost, if `root`, the folder with dic/, is its ghost/master.
pub(crate) fn home_of(root: &Path) -> Option<&Path> {
    let ghost = root.parent().filter(|_| is_named(root, "master"))?;
    ghost.parent().filter(|_| is_named(ghost, "ghost"))
}

/// The descript.txt beside a ghost's dictionary.
pub(crate) fn ghost_descript(root: &Path) -> Descript {
    Descript::parse(&find_path(root, "descript.txt").map(|path| text_of(&path)).unwrap_or_default())
}

/// Empty if it cannot be read.
fn text_of(path: &Path) -> String {
    decode(read_at_most(path, MAX_TEXT_FILE_BYTES).ok().flatten().unwrap_or_default()).text
}

impl Shell {
    /// Nothing if the ghost has no shell, or one without surfaces.
    pub(crate) fn read(files: &Files) -> Option<Self> {
        Self::read_only(files, |_| true)
    }

    /// As [`Self::read`], passing over the files that are not allowed.
    pub(crate) fn read_only(files: &Files, is_allowed: impl Fn(&Path) -> bool) -> Option<Self> {
        let root = files.root.as_ref().filter(|_| files.single.is_none())?;
        let named = |name: &str| {
            let path = format!("shell/{name}");
            find_path(root, &path).or_else(|| find_path(&ghost_folder(root), &path))
        };
        let folder = named(ghost_descript(root).default_shell()).or_else(|| named("master"))?;
        let entries = fs::read_dir(&folder).ok()?.flatten();
        let mut names: Vec<_> =
            entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        names.retain(|name| is_allowed(&folder.join(name)));
        names.sort_by_key(|name| name.to_ascii_lowercase());

        let mut shell = Self { folder, ..Self::default() };
        names.into_iter().for_each(|name| shell.add_file(name));
        (!shell.pictures.is_empty() || shell.definitions.numbers(1).next().is_some())
            .then_some(shell)
    }

    fn add_file(&mut self, name: String) {
        let lower = name.to_ascii_lowercase();
        if lower == "descript.txt" {
            let text = text_of(&self.folder.join(name));
            (self.descript, self.dress_up) = (Descript::parse(&text), dressup::parts(&text));
        } else if lower == "surfacetable.txt" {
            self.table = Table::parse(&text_of(&self.folder.join(name)));
        } else if lower == "alias.txt" || lower.starts_with("surfaces") && lower.ends_with(".txt") {
            self.definitions.add(&text_of(&self.folder.join(name)));
        } else if let Some(number) = picture_number(&lower) {
            self.pictures.insert(number, name);
        }
    }

    /// Whether `\s[id]` means anything on this spot, or without one on any. `-1` hides a character.
    pub(crate) fn has_surface(&self, id: &str, spot: Option<u32>) -> bool {
        id.trim() == "-1" || !self.numbers_of(id, spot).is_empty()
    }

    fn numbers(&self) -> BTreeSet<u32> {
        let defined = self.definitions.numbers(MAX_NAMES_OF_A_RANGE);
        self.pictures.keys().copied().chain(defined).collect()
    }

    /// Every number, then every alias.
    pub(crate) fn surface_names(&self) -> Vec<String> {
        let aliases = self.definitions.alias_names().map(str::to_owned);
        self.numbers().iter().map(u32::to_string).chain(aliases).collect()
    }

    /// Those of every surface, animation and dress-up part.
    pub(crate) fn region_names(&self) -> BTreeSet<&str> {
        let regions = self.definitions.blocks().iter().flat_map(|block| {
            block.regions.iter().chain(block.animations.values().flat_map(|it| &it.regions))
        });
        regions.map(|region| region.name.as_str()).collect()
    }

    /// The surface that a pattern draws. Unlike `\s[1]`, its `1` is never an alias.
    pub(crate) fn number_named(&self, name: &str) -> Option<u32> {
        name.parse().ok().or_else(|| self.definitions.aliased(name, None).first().copied())
    }

    /// The surfaces that baseware picks from for `\s[id]`.
    pub(crate) fn numbers_of(&self, id: &str, spot: Option<u32>) -> Vec<u32> {
        let mut numbers = self.definitions.aliased(id.trim(), spot);
        if numbers.is_empty() {
            numbers.extend(id.trim().parse::<u32>());
        }
        numbers.retain(|number| {
            self.pictures.contains_key(number) || self.definitions.defines(*number)
        });
        numbers
    }

    /// Element 0 takes the place of the number's own picture; the others lie on top.
    pub(crate) fn surface(&self, number: u32) -> Surface {
        let own = self.pictures.get(&number).map(|file| (0, Element::whole(file)));
        let mut elements: BTreeMap<_, _> = own.into_iter().collect();
        let (mut regions, mut sorting) = (Vec::new(), Sorting::default());
        let mut animations = BTreeMap::<_, Animation>::new();
        let has_picture = !elements.is_empty();
        // `surface.append` reaches only what exists by then.
        for block in
            self.definitions.blocks_of(number).skip_while(|it| it.is_append && !has_picture)
        {
            elements.extend(block.elements.iter().cloned());
            regions.extend(block.regions.iter().cloned());
            for (id, animation) in &block.animations {
                animations.entry(*id).or_default().merge(animation);
            }
            sorting.regions = block.sorting.regions.or(sorting.regions);
            sorting.animations = block.sorting.animations.or(sorting.animations);
        }
        let mut animations: Vec<_> = animations.into_values().collect();
        if sorting.animations == Some(Order::Ascending) {
            animations.reverse();
        }
        for regions in animations.iter_mut().map(|it| &mut it.regions).chain([&mut regions]) {
            match sorting.regions {
                Some(Order::Ascending) => regions.sort_by_key(|region| region.id),
                Some(Order::Descending) => regions.sort_by_key(|region| Reverse(region.id)),
                None => {}
            }
        }
        Surface { elements: elements.into_values().collect(), regions, animations }
    }
}

fn picture_number(lower_name: &str) -> Option<u32> {
    let (digits, extension) = lower_name.strip_prefix("surface")?.split_once('.')?;
    let is_picture = matches!(extension, "png" | "apng" | "gif" | "webp" | "jpg" | "jpeg" | "bmp");
    digits.parse().ok().filter(|_| is_picture)
}

#[cfg(test)]
mod tests;
