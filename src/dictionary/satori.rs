//! What the tables hold for Satori dictionaries beside their labels and words.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Dictionary;
use crate::name::Name;
use crate::source::FileId;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct SatoriTables {
    /// Sorted. Those of every folder are loaded, and `＄辞書フォルダ` chooses among them.
    pub files: Vec<SatoriFile>,
    /// Sorted by name.
    #[serde(default)]
    pub words: Vec<WordBlock>,
    /// The lines of `＠SAORI`.
    pub plugins: Vec<Plugin>,
    /// The rules of replace_after.txt.
    pub replacements: Vec<(String, String)>,
    /// The `base-surface` of each character in characters.ini.
    pub surface_offsets: Vec<(u32, String)>,
    /// Whether Pasta scripts stand beside them.
    pub is_mixed: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SatoriFile {
    pub file: FileId,
    /// Empty for the ghost's own folder. Nothing for satori_conf.txt, whose blocks last only while it runs.
    pub folder: Option<String>,
    pub has_anchors: bool,
    /// The lines of its blocks, and the brackets in them.
    pub lines: u32,
    pub brackets: u32,
}

/// One `＠` block. Satori tells apart names that differ in width, which share a word here.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct WordBlock {
    pub name: Name,
    pub file: FileId,
    /// Among the values of the global word of that name, where Pasta's come first.
    pub values: Range<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Plugin {
    pub name: String,
    /// Present if it is ssu under another name: what comes before the caller's arguments.
    pub ssu_arguments: Option<Vec<String>>,
    /// It is declared by `load_saori`, and exists once that has run.
    pub is_late: bool,
}

impl SatoriTables {
    pub(crate) fn file(&self, file: FileId) -> Option<&SatoriFile> {
        self.files.get(self.files.binary_search_by_key(&file, |it| it.file).ok()?)
    }

    /// In any spelling of this [`crate::name::key`].
    pub(crate) fn word_blocks(&self, key: &str) -> &[WordBlock] {
        let rest = &self.words[self.words.partition_point(|block| block.name.key() < key)..];
        &rest[..rest.partition_point(|block| block.name.key() == key)]
    }
}

impl Dictionary {
    pub(crate) fn satori(&self) -> Option<&SatoriTables> {
        self.tables.satori.as_ref()
    }

    pub(crate) fn is_satori(&self, file: FileId) -> bool {
        self.satori().is_some_and(|satori| satori.file(file).is_some())
    }
}
