//! The save file and its backup, replaced so that a crash at any moment leaves a whole one.

use std::io::{self, ErrorKind, Write as _};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, thread};

use super::format::{self, SaveData, SizeLimit, Unfit};
use crate::diagnostic::{Problem, saving as problems, story};
use crate::limits::Limits;
use crate::project::{has_extension, is_source_name, read_at_most};

/// How long to wait before each new try while a virus scanner or an indexer holds a file.
const RETRY_DELAYS_MS: [u64; 6] = [10, 20, 50, 100, 300, 500];
/// The name of a save in a profile. Whatever such a file holds, it was meant to be one.
pub(super) const PROFILE_SAVE: &str = "save.json";
const TEMPORARY_SUFFIX: &str = ".tmp";
/// A temporary file this old was left by a crash, not by another process that is saving.
const ABANDONED_AFTER: Duration = Duration::from_secs(600);

/// Ghosts and stories have the same kind of file, but cannot share one.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Ghost,
    Story,
}

impl Owner {
    fn claim(self, data: SaveData) -> Result<SaveData, Problem> {
        match (self, &data.story) {
            (Self::Ghost, Some(_)) => Err(story::save_of_a_story()),
            (Self::Story, None) => Err(story::save_of_a_ghost()),
            _ => Ok(data),
        }
    }
}

pub(super) struct Store {
    pub path: PathBuf,
    backup: PathBuf,
    limit: SizeLimit,
    /// Why nothing may be written: the file exists and is not in use, or is no place for a save.
    pub refusal: Option<Problem>,
}

impl Store {
    pub(super) fn open(
        path: PathBuf,
        owner: Owner,
        limits: &Limits,
        notes: &mut Vec<Problem>,
    ) -> (Self, Option<SaveData>) {
        // A link stays a link, and a later change of the working folder does not matter.
        let path = if path.is_symlink() { path.canonicalize() } else { std::path::absolute(&path) }
            .unwrap_or(path);
        let (backup, limit) = (with_suffix(&path, ".bak"), SizeLimit(limits.save_size()));
        let mut store = Self { path, backup, limit, refusal: None };
        let found = store.read_either(notes);
        let found = found.and_then(|found| found.map(|data| owner.claim(data)).transpose());
        store.refusal = found.as_ref().err().cloned();
        notes.extend(store.refusal.clone());
        if store.refusal.is_none() {
            remove_abandoned_temporaries(&store.path);
        }
        (store, found.ok().flatten())
    }

    fn read_either(&self, notes: &mut Vec<Problem>) -> Result<Option<SaveData>, Problem> {
        if let Some((data, _)) = self.read(&self.path, notes)? {
            return Ok(Some(data));
        }
        if self.is_named_like_a_script() {
            return Err(problems::not_a_save(file_name(&self.path)));
        }
        let found = self.read(&self.backup, notes)?;
        notes.extend(found.as_ref().map(|_| problems::save_restored(file_name(&self.backup))));
        Ok(found.map(|(data, _)| data))
    }

    /// What the file held until now becomes the backup, if it is sound and more than time has passed.
    pub(super) fn write(&self, data: &SaveData, notes: &mut Vec<Problem>) -> Result<(), Problem> {
        if let Some(refusal) = &self.refusal {
            return Err(refusal.clone());
        }
        let mut bytes = serde_json::to_vec_pretty(data).map_err(problems::save_failed)?;
        bytes.push(b'\n');
        if !self.limit.allows(&bytes) {
            // The indentation of deeply nested lists can be many times their size.
            bytes = serde_json::to_vec(data).map_err(problems::save_failed)?;
        }
        if !self.limit.allows(&bytes) {
            return Err(self.too_large());
        }
        fs::create_dir_all(folder_of(&self.path)).map_err(problems::save_failed)?;
        let previous = self.read(&self.path, notes)?;
        if previous.is_none() && self.path.exists() {
            return Err(problems::save_failed("the damaged save could not be set aside"));
        }
        replace(&self.path, &bytes).map_err(problems::save_failed)?;
        let must_stay = |backup: Option<Vec<u8>>| {
            backup.is_none_or(|bytes| format::may_be_newer(bytes, self.limit))
        };
        match previous {
            _ if read_at_most(&self.backup, self.limit.on_disk()).is_ok_and(must_stay) => Ok(()),
            Some((old, _)) if old.is_same_but_for_idling(data) && self.backup.exists() => Ok(()),
            Some((_, previous)) => replace(&self.backup, &previous),
            None if !self.backup.exists() => replace(&self.backup, &bytes),
            None => Ok(()),
        }
        .map_err(problems::save_failed)
    }

    /// The backup goes first, or else a crash in between would bring an older save back.
    pub(super) fn delete(&self) -> Result<(), Problem> {
        [&self.backup, &self.path].into_iter().try_for_each(|path| {
            match with_retries(|| fs::remove_file(path)) {
                Err(error) if error.kind() != ErrorKind::NotFound => {
                    Err(problems::save_failed(error))
                }
                _ => Ok(()),
            }
        })
    }

    /// Nothing if the file is missing, or was damaged and has been set aside.
    fn read(
        &self,
        path: &Path,
        notes: &mut Vec<Problem>,
    ) -> Result<Option<(SaveData, Vec<u8>)>, Problem> {
        let bytes = match with_retries(|| read_at_most(path, self.limit.on_disk())) {
            Ok(bytes) => bytes.ok_or_else(|| self.too_large())?,
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                return Ok(None);
            }
            Err(error) => return Err(problems::save_unreadable(error)),
        };
        let reason = match SaveData::parse(&bytes, self.limit) {
            Ok(data) => return Ok(Some((data, bytes))),
            Err(Unfit::Newer(version)) => return Err(problems::save_too_new(version)),
            Err(Unfit::TooLarge) => return Err(self.too_large()),
            Err(Unfit::Damaged(reason)) => Some(reason),
            Err(Unfit::Foreign { reason, is_json }) => self.was_a_save(is_json).then_some(reason),
        };
        let reason = reason.filter(|_| !self.is_named_like_a_script());
        set_aside(path, reason.ok_or_else(|| problems::not_a_save(file_name(path)))?, notes);
        Ok(None)
    }

    fn is_named_like_a_script(&self) -> bool {
        let name = file_name(&self.path);
        is_source_name(&name) || has_extension(&name, "rune")
    }

    /// Where the content says nothing, the name or a sound backup may.
    fn was_a_save(&self, is_other_json: bool) -> bool {
        let name = file_name(&self.path);
        let backup = || read_at_most(&self.backup, self.limit.on_disk()).ok().flatten();
        name == PROFILE_SAVE
            || has_extension(&name, "json") && !is_other_json
            || backup().is_some_and(|bytes| SaveData::parse(&bytes, self.limit).is_ok())
    }

    fn too_large(&self) -> Problem {
        problems::save_too_large(self.limit.0 >> 20, self.limit.values())
    }
}

fn set_aside(path: &Path, reason: String, notes: &mut Vec<Problem>) {
    let mut names = (1..).map(|number| with_suffix(path, &format!(".damaged{number}")));
    let aside = names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default();
    // If it cannot be moved, writing will find it again and refuse.
    notes.push(match with_retries(|| fs::rename(path, &aside)) {
        Ok(()) => problems::save_damaged(reason, file_name(&aside)),
        Err(error) => problems::save_unreadable(format_args!("{reason}; {error}")),
    });
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (folder, prefix) = (folder_of(path), file_name(path) + ".");
    let mut file =
        tempfile::Builder::new().prefix(&prefix).suffix(TEMPORARY_SUFFIX).tempfile_in(folder)?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    let mut temporary = Some(file.into_temp_path());
    with_retries(|| match temporary.take().map(|temporary| temporary.persist(path)) {
        Some(Err(failure)) => {
            temporary = Some(failure.path);
            Err(failure.error)
        }
        _ => Ok(()),
    })?;
    // This makes the rename itself durable. Windows cannot open a folder, and some file systems
    // cannot sync one.
    let _where_possible = fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

fn with_retries<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    // Windows reports a file in use as access denied, or as a sharing or lock violation.
    let is_held = |error: &io::Error| {
        matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ResourceBusy)
            || cfg!(windows) && matches!(error.raw_os_error(), Some(32 | 33))
    };
    for delay in RETRY_DELAYS_MS {
        match attempt() {
            Err(error) if is_held(&error) => thread::sleep(Duration::from_millis(delay)),
            outcome => return outcome,
        }
    }
    attempt()
}

fn remove_abandoned_temporaries(path: &Path) {
    let prefix = file_name(path) + ".";
    for entry in fs::read_dir(folder_of(path)).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if name.starts_with(&prefix)
            && name.ends_with(TEMPORARY_SUFFIX)
            && age().is_some_and(|age| age > ABANDONED_AFTER)
        {
            let _only_litter = fs::remove_file(entry.path());
        }
    }
}

pub(super) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_held_file_is_tried_again_and_other_failures_are_not() {
        let tries_until = |last: ErrorKind| {
            let mut errors =
                [ErrorKind::PermissionDenied, ErrorKind::ResourceBusy, last].into_iter();
            with_retries(|| errors.next().map_or(Ok(()), |kind| Err(kind.into())))
                .map_err(|error| error.kind())
        };
        assert_eq!(tries_until(ErrorKind::PermissionDenied), Ok(()));
        assert_eq!(tries_until(ErrorKind::StorageFull), Err(ErrorKind::StorageFull));
    }
}
