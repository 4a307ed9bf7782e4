//! The folder beside a story's save, with a file for each slot and one for what has been read.

use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;

use super::bookmark::StorySave;
use super::format::{self, SaveData};
use super::store::{Owner, Store};
use super::{SaveFile, StorySaver};
use crate::Diagnostic;
use crate::diagnostic::{Problem, saving as problems};
use crate::identity::Identity;
use crate::runtime::Runtime;

const MAX_NAME_LENGTH: usize = 64;
const MAX_PICTURE_BYTES: usize = 1 << 20;
/// Far more than the longest novel has. Only text with values in it can reach this.
const MAX_READ: usize = 200_000;
/// Keeps a slot called `con` or `nul` from being a device on Windows.
const SLOT_PREFIX: &str = "slot-";

type Outcome<T> = Result<T, Box<Diagnostic>>;

/// The messages that have been shown. Their file is opened only for a host that asks about them.
#[derive(Default)]
pub(crate) struct ReadMessages {
    known: HashSet<Identity>,
    oldest_first: Vec<Identity>,
    is_opened: bool,
    is_changed: bool,
}

impl ReadMessages {
    /// False if it was known.
    pub(crate) fn add(&mut self, message: Identity) -> bool {
        let is_new = self.known.insert(message);
        if is_new {
            self.oldest_first.push(message);
            self.is_changed = true;
        }
        if self.oldest_first.len() > MAX_READ {
            self.oldest_first.drain(..MAX_READ / 4).for_each(|it| _ = self.known.remove(&it));
        }
        is_new
    }
}

fn is_slot_name(name: &str) -> bool {
    let is_allowed = |c| matches!(c, 'a'..='z' | '0'..='9' | '-' | '_');
    (1..=MAX_NAME_LENGTH).contains(&name.len()) && name.chars().all(is_allowed)
}

impl StorySaver {
    fn folder(&self) -> Option<PathBuf> {
        let path = &self.file.as_ref().filter(|_| self.of_another_story.is_none())?.store.path;
        Some(super::store::with_suffix(path, ".slots"))
    }

    /// Trouble that does not keep the file from being used goes to the reports.
    fn open_beside(&self, name: &str, runtime: &Runtime) -> Outcome<(SaveFile, StorySave)> {
        let no_folder =
            || self.of_another_story.clone().unwrap_or_else(problems::no_save_for_slots);
        let path = self.folder().ok_or_else(|| self.word(no_folder(), runtime))?.join(name);
        let mut notes = Vec::new();
        let (store, data) = Store::open(path, Owner::Story, &runtime.config.limits, &mut notes);
        let (refusal, mut reports) = (store.refusal.clone(), Vec::new());
        let file = SaveFile::new(store, notes, runtime, &mut reports);
        if let Some(refusal) = refusal {
            return Err(file.word(refusal, runtime).into());
        }
        reports.into_iter().for_each(|report| runtime.world.report(report));
        Ok((file, data.and_then(|data| data.story).unwrap_or_default()))
    }

    fn open_slot(&self, name: &str, runtime: &Runtime) -> Outcome<(SaveFile, StorySave)> {
        match is_slot_name(name) {
            true => self.open_beside(&format!("{SLOT_PREFIX}{name}.json"), runtime),
            false => Err(self.word(problems::bad_slot_name(name, MAX_NAME_LENGTH), runtime)),
        }
    }

    pub(crate) fn slot_names(&self) -> BTreeSet<String> {
        let entries = self.folder().and_then(|it| it.read_dir().ok()).into_iter().flatten();
        let slot_name = |file: &str| {
            let file = file.strip_suffix(".bak").unwrap_or(file);
            Some(file.strip_prefix(SLOT_PREFIX)?.strip_suffix(".json")?.to_owned())
        };
        let names = entries.filter_map(|entry| slot_name(entry.ok()?.file_name().to_str()?));
        names.filter(|name| is_slot_name(name)).collect()
    }

    pub(crate) fn read_slot(&self, name: &str, runtime: &Runtime) -> Outcome<StorySave> {
        Ok(self.open_slot(name, runtime)?.1)
    }

    pub(crate) fn write_slot(&self, name: &str, save: StorySave, runtime: &Runtime) -> Outcome<()> {
        let (mut file, _) = self.open_slot(name, runtime)?;
        if save.picture.as_ref().is_some_and(|picture| picture.len() > MAX_PICTURE_BYTES) {
            return Err(file
                .word(problems::picture_too_large(MAX_PICTURE_BYTES >> 20), runtime)
                .into());
        }
        file.write(&data(save), runtime)
    }

    pub(crate) fn delete_slot(&self, name: &str, runtime: &Runtime) -> Outcome<()> {
        let (file, _) = self.open_slot(name, runtime)?;
        file.store.delete().map_err(|problem: Problem| file.word(problem, runtime).into())
    }

    /// Takes in what was read in earlier runs. Gives those of `latest` that were not.
    pub(crate) fn open_read_messages(&mut self, latest: &mut Vec<Identity>, runtime: &Runtime) {
        if std::mem::replace(&mut self.read.is_opened, true) || self.folder().is_none() {
            return;
        }
        match self.open_beside("read.json", runtime) {
            Ok((_, StorySave { read, .. })) => {
                latest.retain(|message| !read.contains(message));
                let of_this_run = std::mem::take(&mut self.read).oldest_first;
                read.into_iter().for_each(|message| _ = self.read.add(message));
                (self.read.is_opened, self.read.is_changed) = (true, false);
                of_this_run.into_iter().for_each(|message| _ = self.read.add(message));
            }
            Err(report) => runtime.world.report(*report),
        }
    }

    pub(crate) fn write_read_messages(&mut self, runtime: &Runtime) -> Outcome<()> {
        if !self.read.is_opened || !self.read.is_changed || self.folder().is_none() {
            return Ok(());
        }
        let (mut file, _) = self.open_beside("read.json", runtime)?;
        let read = self.read.oldest_first.clone();
        file.write(&data(StorySave { read, ..StorySave::default() }), runtime)?;
        self.read.is_changed = false;
        Ok(())
    }
}

pub(super) fn data(story: StorySave) -> SaveData {
    SaveData { version: format::VERSION, story: Some(story), ..SaveData::default() }
}
