//! Writes the .nar, which is a zip file.

use std::fs;
use std::io::{self, Write as _};
use std::path::Path;

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::contents::Contents;
use crate::diagnostic::messages::{Message, packaging as messages};

/// The archive appears whole or not at all, and replaces nothing but an earlier one.
pub(super) fn write(contents: &Contents, output: &Path) -> Result<(), Message> {
    if output.symlink_metadata().is_ok() && !is_replaceable(output) {
        return Err(messages::not_an_archive(output.display()));
    }
    let unwritable = |error: io::Error| messages::unwritable(output.display(), error);
    let folder =
        output.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Unlike a temporary file's, these permissions suit a file that is to be handed out.
    let file = tempfile::Builder::new()
        .make_in(folder, |path| fs::File::create_new(path))
        .map_err(unwritable)?;

    // With one fixed date, the same ghost always packs to the same bytes.
    let options = SimpleFileOptions::DEFAULT;
    let mut zip = ZipWriter::new(file);
    for entry in contents.iter() {
        let permissions = if entry.is_executable() { 0o755 } else { 0o644 };
        zip.start_file(&entry.name, options.unix_permissions(permissions))
            .map_err(|error| unwritable(error.into()))?;
        zip.write_all(&entry.bytes()?).map_err(unwritable)?;
    }
    let file = zip.finish().map_err(|error| unwritable(error.into()))?;
    file.as_file().sync_all().map_err(unwritable)?;
    file.persist(output).map(drop).map_err(|failure| unwritable(failure.error))
}

fn is_replaceable(path: &Path) -> bool {
    let Some(Ok(file)) = path.is_file().then(|| fs::File::open(path)) else { return false };
    file.metadata().is_ok_and(|metadata| metadata.len() == 0)
        || ZipArchive::new(file).is_ok_and(|zip| zip.index_for_name("install.txt").is_some())
}
