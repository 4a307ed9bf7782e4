//! What a ghost with Satori dictionaries keeps between its replies.

mod memory;
mod picker;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};

pub(crate) use memory::{Memory, SavedMemory};
pub(crate) use picker::Picker;

use super::Runtime;
use crate::dictionary::{LabelEntry, LabelId, SatoriFile, SatoriTables, Scope};
use crate::name::{self, Name};
use crate::satori::script::{Anchors, Choice};
use crate::satori::{SEPARATORS, Setting};
use crate::source::FileId;
use crate::syntax::story::same_file;

#[derive(Default)]
pub(crate) struct SatoriState {
    pub memory: Memory,
    /// Starts anew whenever the dictionaries are loaded.
    pub session: Session,
    /// What the baseware has told, by the ID of its NOTIFY.
    pub lists: HashMap<&'static str, Vec<String>>,
    /// The surfaces on show, and those at the end of the last talk.
    pub surfaces: BTreeMap<u32, String>,
    pub last_surfaces: BTreeMap<u32, String>,
    /// The host's latest request, for its headers.
    pub request: String,
    /// The name of the ghost itself and of its partner.
    pub own_names: Vec<String>,
    pub folder: String,
    /// What `セーブデータ読み込み` gives.
    pub save_state: &'static str,
    /// The host wants SakuraScript, so a reply need not be cut into tokens.
    pub gives_scripts: bool,
}

#[derive(Default)]
pub(crate) struct Session {
    /// The files whose talks and words exist at present.
    active: HashSet<FileId>,
    /// The list that chose them.
    folders: Option<String>,
    pub anchors: Anchors,
    /// Those that were emptied, which is not the same as never set.
    pub cleared: HashSet<Setting>,
    /// Nothing until a dictionary changes them.
    pub separators: Option<Vec<String>>,
    pub talk_pickers: Pickers,
    pub word_pickers: Pickers,
    /// `Ｓ０` and the rest.
    pub values: Vec<String>,
    /// Of the latest response, or 0 if none came.
    pub sstp_status: u16,
    /// The names of their variables.
    pub timers: BTreeSet<String>,
    /// Ticks until the next random talk. Nothing when it has yet to be drawn.
    pub countdown: Option<i32>,
    pub quiet_seconds: u32,
    /// The latest scripts, the newest first.
    pub replies: VecDeque<String>,
    /// Those of the latest reply that had any.
    pub choices: Vec<Choice>,
    /// The calls that `sync` has put off. No other is run when the event for them comes.
    pub deferred: VecDeque<Vec<String>>,
    pub late_plugins: HashSet<String>,
    /// Each is reported once.
    pub reported: HashSet<String>,
    /// These three are done once the reply is made.
    pub wants_save: bool,
    pub wants_restart: bool,
    pub wants_reload: bool,
}

#[derive(Default)]
pub(crate) struct Pickers {
    /// What `「＊」の重複回避` has set.
    pub common: Option<Picker>,
    pub by_name: HashMap<String, Picker>,
}

impl Session {
    pub(crate) fn is_active(&self, file: FileId) -> bool {
        self.active.contains(&file)
    }

    /// The first separator in the text, and where it is.
    pub(crate) fn separator_in<'a>(&self, text: &'a str) -> Option<(usize, &'a str)> {
        match &self.separators {
            None => text.match_indices(SEPARATORS).next(),
            Some(all) => all.iter().filter_map(|it| text.match_indices(&**it).next()).min(),
        }
    }
}

impl Runtime {
    /// Whether the labels and words of this file exist at present. Only Satori's come and go.
    pub(crate) fn is_active(&self, file: FileId) -> bool {
        !self.dictionary.is_satori(file) || self.world.satori.borrow().session.is_active(file)
    }

    /// Satori's own talks of exactly this spelling that exist at present.
    pub(crate) fn satori_talks(&self, name: &str) -> impl Iterator<Item = LabelId> + use<'_> {
        let labels = self.dictionary.labels_named(None, &name::key(name));
        let spelt = (!labels.is_empty()).then(|| Name::new(name));
        labels.iter().copied().filter(move |label| {
            let LabelEntry { name, at, .. } = &self.dictionary[*label];
            spelt.as_ref().is_some_and(|spelt| spelt.written() == name.written())
                && self.world.satori.borrow().session.is_active(at.file)
        })
    }

    /// Whether this value of a word exists at present.
    pub(crate) fn has_value(&self, word: usize, value: u32) -> bool {
        let name = self.dictionary.tables.words[word].name.key();
        let blocks = self.dictionary.satori().map_or(&[][..], |satori| satori.word_blocks(name));
        self.dictionary.tables.words[word].scope != Scope::Global
            || blocks
                .iter()
                .all(|block| !block.values.contains(&value) || self.is_active(block.file))
    }

    /// For a tool that plays every talk: the folders that the variables choose, and that of this file.
    pub(crate) fn activate_with(&self, file: FileId) {
        let Some(tables) = self.dictionary.satori() else { return };
        let chosen = self.world.satori_setting(Setting::Folders);
        let own = tables.file(file).and_then(|it| it.folder.as_deref()).unwrap_or_default();
        let folders = format!("{},./{own}", if chosen.is_empty() { "." } else { &chosen });
        if self.world.satori.borrow().session.folders.as_ref() != Some(&folders) {
            self.activate(tables, Some(&folders));
        }
    }

    /// `folders` is the value of `＄辞書フォルダ`. Without it, only satori_conf.txt is there.
    pub(crate) fn activate(&self, tables: &SatoriTables, folders: Option<&str>) {
        let is_listed = |folder: &str, written: &str| {
            let parts = written.trim().split(['/', '\\']).filter(|it| !matches!(*it, "" | "."));
            same_file(folder, &parts.collect::<Vec<_>>().join("/"))
        };
        let is_active = |file: &&SatoriFile| match (&file.folder, folders) {
            (Some(folder), Some("")) => folder.is_empty(),
            (Some(folder), Some(list)) => {
                list.split(',').any(|it| !it.is_empty() && is_listed(folder, it))
            }
            (folder, folders) => folder.is_none() && folders.is_none(),
        };
        let files = tables.files.iter().filter(is_active);
        let with_anchors: Vec<_> =
            files.clone().filter(|it| it.has_anchors).map(|it| it.file).collect();
        let labels =
            self.dictionary.tables.labels.iter().filter(|it| with_anchors.contains(&it.at.file));
        let session = &mut self.world.satori.borrow_mut().session;
        session.anchors = labels.map(|label| label.name.written()).collect();
        session.folders = folders.map(str::to_owned);
        session.active = files.map(|file| file.file).collect();
    }
}
