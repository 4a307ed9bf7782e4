//! Variables set in the debugger would spoil a ghost's memories or a story's replay, so it
//! works on a copy of the save.

use std::path::PathBuf;

use tempfile::TempDir;

use crate::Error;
use crate::tools::failure::Failure;

/// Points `save` at a copy, which lasts as long as the folder that this gives.
pub(crate) fn use_copy_of_save(save: &mut Option<PathBuf>) -> Result<Option<TempDir>, Failure> {
    let Some(path) = save.take() else { return Ok(None) };
    let folder = TempDir::new()?;
    let copy = save.insert(folder.path().join(path.file_name().unwrap_or_default()));
    // Copying from a pipe could wait for ever.
    let copied = path.metadata().and_then(|metadata| match metadata.is_file() {
        true => std::fs::copy(&path, copy),
        false => Err(std::io::Error::other("not a regular file")),
    });
    copied.map_err(|source| Error::Open { path, source })?;
    Ok(Some(folder))
}
