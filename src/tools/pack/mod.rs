//! Checks a ghost and packs it into a .nar.

mod archive;
mod contents;
mod exclusions;
mod layout;
mod manifest;
mod peers;

use std::io::Write;
use std::path::{Path, PathBuf};

use super::distribution::library::{DLL, Library, beside_command};
use super::failure::{Failure, Status};
use super::report::Log;
use crate::diagnostic::messages::{Message, packaging as messages};
use crate::project::Files;
use crate::runtime::{Loaded, Runtime};
use crate::shell::home_of;
use crate::{Diagnostic, Language};
use contents::{Content, Contents};
use exclusions::Exclusions;
use layout::MASTER;

/// The licence asks to go wherever the library goes.
const LICENCE: (&str, &[u8]) =
    ("ghost/master/pasta_rune-license.txt", include_bytes!("../../../LICENSE"));

pub(crate) struct Options {
    pub output: Option<PathBuf>,
    pub libraries: Vec<PathBuf>,
    pub no_library: bool,
}

impl Options {
    /// Gives a summary. Problems and notes go to `log`.
    pub(crate) fn pack(
        &self,
        path: &Path,
        language: Option<Language>,
        log: &mut dyn Write,
    ) -> Result<String, Failure> {
        let files = Files::open(path)?;
        let Some(root) = files.root.as_ref().filter(|_| files.single.is_none()) else {
            return Err(messages::not_a_folder(path.display()).into());
        };
        let checked = super::check::check(&files, language)?;
        let language = checked.runtime.language;
        let packed = self.write(root, &checked, &mut Log(log, language));
        packed.map(|summary| summary.text(language)).map_err(|it| it.in_language(language))
    }

    fn write(&self, root: &Path, checked: &Loaded, log: &mut Log) -> Result<Message, Failure> {
        let (runtime, diagnostics) = (&checked.runtime, &checked.diagnostics);
        log.report(diagnostics);
        if Status::of(diagnostics) != Status::Success {
            return Err(Failure::Message(Status::ScriptError, messages::has_errors()));
        }
        let root =
            root.canonicalize().map_err(|error| messages::unreadable(root.display(), error))?;
        let mut supplied = Vec::new();
        let mut contents = match home_of(&root) {
            Some(home) => layout::whole_ghost(home)?,
            None => layout::bare_dictionary(&root, runtime, &mut supplied)?,
        };
        check_what_is_left(&contents, runtime, log)?;
        pack_peers(&mut contents, &root, runtime, log)?;
        let manifest = manifest::check(&contents, runtime.language)?;
        let output =
            self.output.clone().unwrap_or_else(|| format!("{}.nar", manifest.directory).into());
        if let Ok(earlier) = output.canonicalize() {
            let is_earlier = |path: &PathBuf| path.canonicalize().is_ok_and(|path| path == earlier);
            contents.retain(|it| !matches!(&it.content, Content::OnDisk(path) if is_earlier(path)));
        }
        self.add_libraries(&mut contents, log)?;
        archive::write(&contents, &output)?;

        if !supplied.is_empty() {
            log.note(messages::files_supplied(supplied.join(", ")));
        }
        if !manifest.names_agree {
            log.note(messages::names_differ());
        }
        Ok(messages::packed(contents.iter().count(), output.display()))
    }

    fn add_libraries(&self, contents: &mut Contents, log: &mut Log) -> Result<(), Message> {
        let dll = format!("{MASTER}{DLL}");
        let mut libraries: Vec<_> =
            self.libraries.iter().map(|path| Library::read(path)).collect::<Result<_, _>>()?;
        if self.no_library {
            contents.retain(|entry| !entry.name.eq_ignore_ascii_case(&dll));
        } else if libraries.iter().all(|library| library.name != DLL) {
            match default_dll(contents.get(&dll).map(|entry| &entry.content), log)? {
                None if libraries.is_empty() => return Err(messages::no_dll()),
                found => libraries.extend(found),
            }
        }
        for library in libraries {
            contents.put(library.into_file());
            contents.put((LICENCE.0.to_owned(), LICENCE.1.to_vec()));
        }
        if contents.get(&dll).is_none() {
            log.note(messages::no_dll_packed());
        }
        Ok(())
    }
}

/// The ghost's own comes first, because it is the one that its author has tried.
fn default_dll(own: Option<&Content>, log: &mut Log) -> Result<Option<Library>, Message> {
    let read = |path: &Path| match Library::read(path)? {
        library if library.name == DLL => Ok(library),
        _ => Err(messages::not_32_bit(path.display())),
    };
    let Some(Content::OnDisk(path)) = own else {
        return beside_command().map(|path| read(&path)).transpose();
    };
    let own = read(path)?;
    if beside_command().is_some_and(|path| read(&path).is_ok_and(|it| it.bytes != own.bytes)) {
        log.note(messages::dll_differs());
    }
    Ok(Some(own))
}

/// An author may leave scripts out, but the others must not need them.
fn check_what_is_left(
    contents: &Contents,
    runtime: &Runtime,
    log: &mut Log,
) -> Result<(), Failure> {
    let sources = runtime.sources.iter().map(|(_, file)| file);
    let (kept, left_out): (Vec<_>, Vec<_>) =
        sources.partition(|file| contents.get(&format!("{MASTER}{}", file.name)).is_some());
    if left_out.is_empty() {
        return Ok(());
    }
    let texts = kept.into_iter().map(|file| (file.name.clone(), file.text.clone())).collect();
    if let Ok(mut checked) =
        super::check::check(&Files { texts, ..Files::default() }, Some(runtime.language))
    {
        checked.diagnostics.retain(Diagnostic::is_error);
        if checked.diagnostics.is_empty() {
            return Ok(());
        }
        log.report(&checked.diagnostics);
    }
    let names = left_out.iter().map(|file| file.name.as_str()).collect::<Vec<_>>().join(", ");
    Err(Failure::Message(Status::ScriptError, messages::scripts_excluded(names)))
}

/// A bare dictionary gets the files of its peers here; a whole ghost has them unless it excludes them.
fn pack_peers(
    contents: &mut Contents,
    root: &Path,
    runtime: &Runtime,
    log: &mut Log,
) -> Result<(), Failure> {
    let rules = home_of(root).is_none().then(|| Exclusions::read(root)).transpose()?;
    let (mut added, mut needed, mut absent) = (Vec::new(), Vec::new(), Vec::new());
    for file in peers::named_in(&runtime.config, root) {
        if let Some(rules) = &rules
            && file.add_to(contents, root, rules)?
        {
            added.push(file.written);
        } else if !file.is_in(contents) {
            if file.is_needed { &mut needed } else { &mut absent }.push(file.written);
        }
    }
    let [added, needed, absent] = [added, needed, absent].map(|names| names.join(", "));
    if !needed.is_empty() {
        return Err(Failure::Message(Status::ScriptError, messages::peer_files_excluded(needed)));
    }
    if !added.is_empty() {
        log.note(messages::peer_files_taken(added));
    }
    if !absent.is_empty() {
        log.note(messages::peer_files_absent(absent));
    }
    Ok(())
}
