//! `pasta new`

pub(super) mod template;

use std::fs;
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};

use clap::Args;

use super::pack::{Library, Obstacle, beside_command, is_litter};
use crate::Language;
use crate::cli::failure::{Outcome, Status};
use crate::cli::report::printable;
use template::{File, Identity};

#[derive(Args)]
pub(crate) struct New {
    /// A new or empty folder
    dir: PathBuf,
    /// The ghost's name [default: the folder's]
    #[arg(long, value_parser = clap::builder::NonEmptyStringValueParser::new())]
    name: Option<String>,
}

impl New {
    pub(crate) fn execute(self, language: Option<Language>) -> Outcome {
        let language = language.unwrap_or_else(Language::of_locale);
        let mut identity = Identity::of_folder(&self.dir, language);
        if let Some(name) = self.name.filter(|name| !name.trim().is_empty()) {
            identity.name = name;
        }
        let mut files = template::ghost(&identity);
        let library = beside_command().and_then(|path| Library::read(&path).ok());
        let has_library = library.is_some();
        files.extend(library.map(Library::into_file));
        create(&self.dir, &files)?;

        let (name, dir) = (&identity.name, self.dir.display());
        let mut message = language.pick(
            format!(
                "Made the ghost \"{name}\" in {dir}. In that folder:\n\n  \
                 ghost/master/dic/talk.pasta   write your talks here\n  \
                 pasta run                     hear one\n  \
                 pasta check                   find mistakes\n  \
                 pasta pack                    make a .nar to hand out\n"
            ),
            format!(
                "ゴースト「{name}」を {dir} に作りました。そのフォルダに移って、次へ進みましょう。\n\n  \
                 ghost/master/dic/talk.pasta   トークを書くファイル\n  \
                 pasta run                     喋らせてみる\n  \
                 pasta check                   間違いを探す\n  \
                 pasta pack                    配布用の .nar を作る\n"
            ),
        );
        if !has_library {
            message += language.pick(
                "\nTo run on Windows it still needs pasta_rune.dll; `pasta pack` says how to get it.\n",
                "\nWindows で動かすには、あと pasta_rune.dll が必要です。入手方法は pasta pack が案内します。\n",
            );
        }
        io::stdout().write_all(printable(&message).as_bytes())?;
        Ok(Status::Success)
    }
}

/// Writes all of the files or none, and never over an existing one.
fn create(dir: &Path, files: &[File]) -> Result<(), Obstacle> {
    if dir.symlink_metadata().is_ok() && !is_vacant(dir)? {
        return Err(Obstacle::Occupied(dir.to_owned()));
    }
    let mut made = Vec::new();
    let outcome = files.iter().try_for_each(|(name, bytes)| {
        let path = name.split('/').fold(dir.to_owned(), |path, part| path.join(part));
        write_new(&path, bytes, &mut made).map_err(|error| Obstacle::Unwritable(path, error))
    });
    if outcome.is_err() {
        for path in made.iter().rev() {
            let _best_effort = fs::remove_file(path).or_else(|_| fs::remove_dir(path));
        }
    }
    outcome
}

/// A folder with only such things as .git counts as empty.
fn is_vacant(dir: &Path) -> Result<bool, Obstacle> {
    if !dir.is_dir() {
        return Ok(false);
    }
    let entries = fs::read_dir(dir).map_err(|error| Obstacle::Unreadable(dir.to_owned(), error))?;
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
