//! Makes a ghost or a story to start from.

use std::fs;
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};

use super::distribution::library::{Library, beside_command};
use super::distribution::names::is_litter;
use super::distribution::template::{self, File, Metadata};
use crate::Language;
use crate::diagnostic::messages::{Message, packaging as messages};
use crate::syntax::story::Dialect;

pub(crate) struct Created {
    pub name: String,
    pub has_library: bool,
}

/// Without a name, the ghost takes its folder's.
pub(crate) fn create(
    dir: &Path,
    name: Option<String>,
    language: Language,
) -> Result<Created, Message> {
    let mut metadata = Metadata::of_folder(dir, language);
    if let Some(name) = name.filter(|name| !name.trim().is_empty()) {
        metadata.name = name;
    }
    let mut files = template::ghost(&metadata);
    let library = beside_command().and_then(|path| Library::read(&path).ok());
    let has_library = library.is_some();
    files.extend(library.map(Library::into_file));
    write_all(dir, &files)?;
    Ok(Created { name: metadata.name, has_library })
}

/// Gives its title, which without a name is its folder's.
pub(crate) fn create_story(
    dir: &Path,
    name: Option<String>,
    dialect: Dialect,
    language: Language,
) -> Result<String, Message> {
    let name = name.filter(|name| !name.trim().is_empty());
    let title = name.unwrap_or_else(|| Metadata::of_folder(dir, language).name);
    write_all(dir, &template::story(&title, dialect, language))?;
    Ok(title)
}

/// Writes all of the files or none, and never over an existing one.
fn write_all(dir: &Path, files: &[File]) -> Result<(), Message> {
    if dir.symlink_metadata().is_ok() && !is_vacant(dir)? {
        return Err(messages::folder_not_empty(dir.display()));
    }
    let mut made = Vec::new();
    let outcome = files.iter().try_for_each(|(name, bytes)| {
        let path = name.split('/').fold(dir.to_owned(), |path, part| path.join(part));
        write_new(&path, bytes, &mut made)
            .map_err(|error| messages::unwritable(path.display(), error))
    });
    if outcome.is_err() {
        for path in made.iter().rev() {
            let _best_effort = fs::remove_file(path).or_else(|_| fs::remove_dir(path));
        }
    }
    outcome
}

/// A folder with only such things as .git counts as empty.
fn is_vacant(dir: &Path) -> Result<bool, Message> {
    if !dir.is_dir() {
        return Ok(false);
    }
    let entries = fs::read_dir(dir).map_err(|error| messages::unreadable(dir.display(), error))?;
    Ok(entries.flatten().all(|entry| is_litter(&entry.file_name().to_string_lossy())))
}

fn write_new(path: &Path, bytes: &[u8], made: &mut Vec<PathBuf>) -> io::Result<()> {
    let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
    let missing: Vec<_> = path.ancestors().skip(1).take_while(is_missing).collect();
    for folder in missing.into_iter().rev() {
        fs::create_dir_all(folder)?;
        made.push(folder.to_owned());
    }
    let mut file = fs::File::create_new(path)?;
    made.push(path.to_owned());
    file.write_all(bytes)
}
