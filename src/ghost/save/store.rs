//! The save file and its backup, replaced so that a crash at any moment leaves a whole one.

use std::io::{self, ErrorKind, Write as _};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, thread};

use super::format::{self, SaveData, Unfit};
use crate::diagnostic::{Problem, saving as problems, story};

/// How long to wait before each new try while a virus scanner or an indexer holds a file.
const RETRY_DELAYS_MS: [u64; 6] = [10, 20, 50, 100, 300, 500];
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
    /// Why nothing may be written: the save exists and is not in use.
    pub refusal: Option<Problem>,
}

impl Store {
    pub(super) fn open(
        path: PathBuf,
        owner: Owner,
        notes: &mut Vec<Problem>,
    ) -> (Self, Option<SaveData>) {
        // A link stays a link, and a later change of the working folder does not matter.
        let path = if path.is_symlink() { path.canonicalize() } else { std::path::absolute(&path) }
            .unwrap_or(path);
        let backup = with_suffix(&path, ".bak");
        remove_abandoned_temporaries(&path);
        let found = read(&path, notes).and_then(|found| match found {
            Some(found) => Ok(Some(found)),
            None => {
                let found = read(&backup, notes)?;
                notes.extend(found.as_ref().map(|_| problems::save_restored(file_name(&backup))));
                Ok(found)
            }
        });
        let found = found.and_then(|found| found.map(|(data, _)| owner.claim(data)).transpose());
        let refusal = found.as_ref().err().cloned();
        notes.extend(refusal.clone());
        (Self { path, refusal }, found.ok().flatten())
    }

    /// What the file held until now becomes the backup, if it is sound.
    pub(super) fn write(&self, data: &SaveData, notes: &mut Vec<Problem>) -> Result<(), Problem> {
        if let Some(refusal) = &self.refusal {
            return Err(refusal.clone());
        }
        let backup = with_suffix(&self.path, ".bak");
        let mut bytes = serde_json::to_vec_pretty(data).map_err(problems::save_failed)?;
        bytes.push(b'\n');
        fs::create_dir_all(folder_of(&self.path)).map_err(problems::save_failed)?;
        let previous = read(&self.path, notes)?.map(|(_, bytes)| bytes);
        if previous.is_none() && self.path.exists() {
            return Err(problems::save_failed("the damaged save could not be set aside"));
        }
        replace(&self.path, &bytes).map_err(problems::save_failed)?;
        match previous {
            _ if fs::read(&backup).is_ok_and(format::is_newer) => Ok(()),
            Some(previous) => replace(&backup, &previous),
            None if !backup.exists() => replace(&backup, &bytes),
            None => Ok(()),
        }
        .map_err(problems::save_failed)
    }
}

/// Nothing if the file is missing, or was damaged and has been set aside.
fn read(path: &Path, notes: &mut Vec<Problem>) -> Result<Option<(SaveData, Vec<u8>)>, Problem> {
    let bytes = match with_retries(|| fs::read(path)) {
        Ok(bytes) => bytes,
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            return Ok(None);
        }
        Err(error) => return Err(problems::save_unreadable(error)),
    };
    match SaveData::parse(bytes.clone()) {
        Ok(data) => Ok(Some((data, bytes))),
        Err(Unfit::Newer(version)) => Err(problems::save_too_new(version)),
        Err(Unfit::Damaged(reason)) => {
            let mut names = (1..).map(|number| with_suffix(path, &format!(".damaged{number}")));
            let aside = names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default();
            // If it cannot be moved, writing will find it again and refuse.
            match with_retries(|| fs::rename(path, &aside)) {
                Ok(()) => notes.push(problems::save_damaged(reason, file_name(&aside))),
                Err(error) => {
                    notes.push(problems::save_unreadable(format_args!("{reason}; {error}")))
                }
            }
            Ok(None)
        }
    }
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

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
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
