//! Makes the zip file that a .nar or a game is.

use std::fs;
use std::io::{self, Write as _};
use std::path::Path;

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::contents::Contents;
use crate::diagnostic::messages::Message;
use crate::tools::output::unwritable;

/// The bytes for `output`.
pub(super) fn make(contents: &Contents, output: &Path) -> Result<Vec<u8>, Message> {
    let failed = |error: io::Error| unwritable(output, &error);
    // With one fixed date, the same ghost always packs to the same bytes.
    let options = SimpleFileOptions::DEFAULT;
    // In memory, because a writer whose disk fills up prints a message of its own.
    let mut zip = ZipWriter::new(io::Cursor::new(Vec::new()));
    for entry in contents.iter() {
        let permissions = if entry.is_executable() { 0o755 } else { 0o644 };
        zip.start_file(&entry.name, options.unix_permissions(permissions))
            .map_err(|error| failed(error.into()))?;
        zip.write_all(&entry.bytes()?).map_err(failed)?;
    }
    zip.finish().map(io::Cursor::into_inner).map_err(|error| failed(error.into()))
}

/// Only nothing, an empty file or an earlier archive, which has an entry that `is_mark`.
pub(super) fn is_replaceable(path: &Path, is_mark: impl Fn(&str) -> bool) -> bool {
    if path.symlink_metadata().is_err() {
        return true;
    }
    let Some(Ok(file)) = path.is_file().then(|| fs::File::open(path)) else { return false };
    file.metadata().is_ok_and(|metadata| metadata.len() == 0)
        || ZipArchive::new(file).is_ok_and(|zip| zip.file_names().flatten().any(|it| is_mark(&it)))
}
