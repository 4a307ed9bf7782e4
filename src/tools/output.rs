//! Writes files so that each appears whole or not at all.

use std::fs;
use std::io::{self, ErrorKind, Write as _};
use std::path::Path;

use crate::diagnostic::messages::{Message, packaging as messages};

pub(super) fn write(path: &Path, bytes: &[u8]) -> Result<(), Message> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let attempt = || {
        // Unlike a temporary file's, these permissions suit a file that is to be handed out.
        let file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
        file.as_file().write_all(bytes)?;
        file.as_file().sync_all()?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| unwritable(path, &error))
}

pub(super) fn make_folder(path: &Path) -> Result<(), Message> {
    fs::create_dir_all(path).map_err(|error| unwritable(path, &error))
}

pub(super) fn unwritable(path: &Path, error: &io::Error) -> Message {
    match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
            messages::disk_full(path.display())
        }
        _ => messages::unwritable(path.display(), error),
    }
}
