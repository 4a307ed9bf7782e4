//! The folder that an author uploads for network updates.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::contents::{Contents, Entry, is_within};
use super::deletions::{DELETE, Deletions, is_delete_list};
use super::exclusions::{Exclusions, SITE_RECORD};
use super::manifest::Manifest;
use super::script_lists;
use super::updates::{self, md5};
use crate::diagnostic::messages::{Message, packaging as messages};
use crate::project::decode;
use crate::tools::distribution::names::is_portable;
use crate::tools::output;

/// What the last pack wrote. Nothing else in the folder is ever replaced or deleted.
#[derive(Default, Deserialize, Serialize)]
struct Record {
    ghost: String,
    /// The MD5 of each, by its name.
    files: BTreeMap<String, String>,
}

pub(super) struct Site<'a> {
    folder: &'a Path,
    manifest: &'a Manifest,
    rules: Exclusions,
    earlier: Record,
}

/// Nothing if there is no such file.
fn read(path: &Path) -> Result<Option<Vec<u8>>, Message> {
    match fs::read(path) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(messages::unreadable(path.display(), error)),
    }
}

fn has_checksum(path: &Path, checksum: &str) -> bool {
    path.is_file() && fs::read(path).is_ok_and(|bytes| md5(&bytes) == checksum)
}

/// Where the folder is, or would be once it is made.
pub(super) fn real_path(folder: &Path) -> PathBuf {
    let whole = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
    let resolve =
        |above: &Path| Some(above.canonicalize().ok()?.join(whole.strip_prefix(above).ok()?));
    whole.ancestors().find_map(resolve).unwrap_or(whole.clone())
}

impl<'a> Site<'a> {
    pub(super) fn open(
        folder: &'a Path,
        home: &Path,
        manifest: &'a Manifest,
    ) -> Result<Self, Message> {
        let path = folder.join(SITE_RECORD);
        let parse = |bytes| {
            let record = serde_json::from_str::<Record>(&decode(bytes).text).ok();
            record
                .filter(|it| it.files.keys().all(|name| name.split('/').all(is_portable)))
                .ok_or_else(|| messages::site_record_damaged(path.display()))
        };
        let earlier = read(&path)?.map(parse).transpose()?;
        if let Some(other) = earlier.as_ref().filter(|it| it.ghost != manifest.directory) {
            return Err(messages::site_of_another(folder.display(), &other.ghost, SITE_RECORD));
        }
        let rules = Exclusions::for_updates(home)?;
        Ok(Self { folder, manifest, rules, earlier: earlier.unwrap_or_default() })
    }

    /// Adds what the site has held and the ghost no longer has.
    pub(super) fn extend(
        &self,
        deletions: &mut Deletions,
        contents: &Contents,
    ) -> Result<(), Message> {
        let list = self.folder.join(DELETE);
        let listed = Deletions::parse(&list.to_string_lossy(), read(&list)?.unwrap_or_default())?;
        // A file that updates leave alone may hold users' data, and --no-library takes no engine away.
        let held = self.earlier.files.keys().map(String::as_str).filter(|name| {
            self.rules.admits_file(name)
                && !is_bookkeeping(name)
                && !super::libraries::is_library(name)
        });
        let gone = listed.iter().chain(held).filter(|path| contents.under(path).next().is_none());
        gone.for_each(|path| deletions.add(path));
        Ok(())
    }

    /// A balloon is installed outside the ghost, where the ghost's update does not reach.
    pub(super) fn holds(&self, entry: &Entry) -> bool {
        let is_bundled = self.manifest.bundles.iter().any(|it| is_within(&entry.name, &it.source));
        is_bookkeeping(&entry.name) || !is_bundled && self.rules.admits_file(&entry.name)
    }

    /// Makes sure, before anything is written, that only our own files are in the way.
    pub(super) fn check(&self, contents: &Contents) -> Result<(), Message> {
        for entry in contents.iter().filter(|entry| self.holds(entry)) {
            // Baseware cannot tell such a name from one that is encoded for a URL.
            let is_escape =
                |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
            if entry.name.split('%').skip(1).any(is_escape) {
                return Err(messages::name_like_url(&entry.name));
            }
            let path = self.folder.join(&entry.name);
            let is_ours = |(name, checksum): (&String, &String)| {
                *name == entry.name
                    || name.to_lowercase() == entry.name.to_lowercase()
                        && has_checksum(&path, checksum)
            };
            if path.symlink_metadata().is_ok_and(|found| !found.is_dir())
                && !self.earlier.files.iter().any(is_ours)
                && !has_checksum(&path, &md5(&entry.bytes()?))
            {
                return Err(messages::site_file_foreign(path.display()));
            }
        }
        Ok(())
    }

    /// Gives the number of files. The record comes last, so a pack that fails can be repeated.
    pub(super) fn write(&self, contents: &Contents) -> Result<usize, Message> {
        let mut entries: Vec<_> = contents.iter().filter(|entry| self.holds(entry)).collect();
        entries.sort_by_key(|entry| updates::NAMES.contains(&&*entry.name));
        for (name, checksum) in &self.earlier.files {
            if !contents.get(name).is_some_and(|entry| entry.name == *name && self.holds(entry)) {
                self.remove(name, checksum)?;
            }
        }
        let mut record = Record { ghost: self.manifest.directory.clone(), files: BTreeMap::new() };
        for entry in entries {
            let (path, bytes) = (self.folder.join(&entry.name), entry.bytes()?);
            let checksum = md5(&bytes);
            // An unchanged file keeps its date, and upload tools pass over it.
            if !has_checksum(&path, &checksum) {
                path.parent().map_or(Ok(()), output::make_folder)?;
                output::write(&path, &bytes)?;
            }
            record.files.insert(entry.name.clone(), checksum);
        }
        let json = serde_json::to_vec_pretty(&record).map_err(Message::verbatim)?;
        output::write(&self.folder.join(SITE_RECORD), &json)?;
        Ok(record.files.len())
    }

    /// A file that was changed since is somebody's work, and stays.
    fn remove(&self, name: &str, checksum: &str) -> Result<(), Message> {
        let path = self.folder.join(name);
        if has_checksum(&path, checksum) {
            fs::remove_file(&path).map_err(|error| output::unwritable(&path, &error))?;
            for (slash, _) in name.rmatch_indices('/') {
                let _unless_it_holds_more = fs::remove_dir(self.folder.join(&name[..slash]));
            }
        }
        Ok(())
    }
}

/// What an update needs in order to work, whatever the author excludes.
fn is_bookkeeping(name: &str) -> bool {
    is_delete_list(name)
        || updates::NAMES.contains(&name)
        || is_within(name, &script_lists::folder())
}
