//! Which copies of the engine go with the ghost.

use std::path::{Path, PathBuf};

use super::contents::{Content, Contents, Entry, MASTER};
use crate::diagnostic::messages::{Message, packaging as messages};
use crate::tools::distribution::library::{DLL, Library, beside_command};
use crate::tools::report::Log;

/// The licence asks to go wherever the library goes.
const LICENCE: (&str, &[u8]) =
    ("ghost/master/pasta_rune-license.txt", include_bytes!("../../../LICENSE"));
/// What every copy of the library holds, since it names itself in each reply.
const ENGINE: &[u8] = env!("CARGO_PKG_NAME").as_bytes();

pub(super) fn is_library(name: &str) -> bool {
    let stem = name.strip_prefix(MASTER).and_then(|name| name.split('.').next());
    name == LICENCE.0 || matches!(stem, Some("pasta_rune" | "libpasta_rune"))
}

/// `name` is what descript.txt calls the DLL.
pub(super) fn add(
    contents: &mut Contents,
    name: &str,
    given: &[PathBuf],
    no_library: bool,
    log: &mut Log,
) -> Result<(), Message> {
    let dll = format!("{MASTER}{name}");
    // Under another name it may still be Satori itself.
    let is_ours = |entry: &Entry| {
        entry.bytes().is_ok_and(|it| it.windows(ENGINE.len()).any(|it| it == ENGINE))
    };
    contents
        .retain(|entry| name == DLL || !entry.name.eq_ignore_ascii_case(&dll) || is_ours(entry));
    let mut libraries: Vec<_> =
        given.iter().map(|path| Library::read(path)).collect::<Result<_, _>>()?;
    if no_library {
        contents.retain(|entry| !entry.name.eq_ignore_ascii_case(&dll));
    } else if libraries.iter().all(|library| library.name != DLL) {
        match default_dll(contents.get(&dll).map(|entry| &entry.content), log)? {
            None if libraries.is_empty() => return Err(messages::no_dll()),
            found => libraries.extend(found),
        }
    }
    for library in libraries {
        contents.put(if library.name == DLL {
            (dll.clone(), library.bytes)
        } else {
            library.into_file()
        });
        contents.put((LICENCE.0.to_owned(), LICENCE.1.to_vec()));
    }
    if contents.get(&dll).is_none() {
        log.note(messages::no_dll_packed());
    }
    Ok(())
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
