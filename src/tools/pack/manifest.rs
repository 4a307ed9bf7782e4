//! Checks what baseware reads before it will install and start a ghost.

use std::path::Path;

use encoding_rs::{Encoding, SHIFT_JIS};

use super::contents::{Content, Contents};
use super::settings::{Bundle, DESCRIPT, INSTALL, Settings, is_written_in};
use crate::Language;
use crate::diagnostic::messages::{Message, packaging as messages};
use crate::project::{Files, has_extension, relative_name};
use crate::shell::{Shell, ghost_descript};
use crate::tools::distribution::library::DLL;
use crate::tools::distribution::names::is_portable;

const SAVE: &str = "save.json";
const SATORI_SAVE: &str = "satori_savedata.txt";

pub(super) struct Manifest {
    /// The folder that the ghost is installed as.
    pub directory: String,
    /// The name that the DLL has in this ghost.
    pub library: String,
    pub homeurl: Option<String>,
    pub bundles: Vec<Bundle>,
    /// What is amiss without breaking the ghost.
    pub notes: Vec<Message>,
}

pub(super) fn check(
    contents: &Contents,
    files: &Files,
    language: Language,
) -> Result<Manifest, Message> {
    let a_name = &messages::name_placeholder().text(language);
    let install = Settings::read(contents, INSTALL)?;
    install.require_exactly("type", "ghost")?;
    let name = install.require("name", a_name)?;
    let directory = install.require("directory", &messages::folder_placeholder().text(language))?;
    if !is_portable(directory) {
        return Err(messages::bad_name(format!("{INSTALL}: directory,{directory}")));
    }
    let has_satori = files.has_satori();
    check_refresh(&install, has_satori)?;
    let bundles: Vec<_> = install.bundles().collect();
    bundles.iter().try_for_each(|bundle| check_bundle(contents, bundle))?;

    let descript = Settings::read(contents, DESCRIPT)?;
    // Baseware cannot switch to a ghost it has just installed unless its two names are the same.
    let mut notes =
        Vec::from_iter((descript.require("name", name)? != name).then(messages::names_differ));
    descript.require("sakura.name", a_name)?;
    // A Satori ghost keeps the name of the library that ours replaces.
    let own_name = descript
        .get("shiori")
        .filter(|name| has_satori && is_portable(name) && has_extension(name, "dll"));
    let library = own_name
        .map_or_else(|| descript.require_exactly("shiori", DLL).map(|()| DLL), Ok)?
        .to_owned();
    notes.extend(check_readme(contents, &descript)?);

    let shell = descript.get("seriko.defaultsurfacedirectoryname").unwrap_or("master");
    check_shell(contents, files, &format!("shell/{shell}"))?;
    let homeurl = descript.get("homeurl").map(str::to_owned);
    Ok(Manifest { directory: directory.to_owned(), library, homeurl, bundles, notes })
}

/// A refresh empties the installed ghost, but for the files that its mask names without a path.
fn check_refresh(install: &Settings, has_satori: bool) -> Result<(), Message> {
    // SSP takes only 1 for yes, and ninix any number but 0.
    let is_on = |value: &str| {
        value.trim_start_matches(['+', '-', '0']).starts_with(|c: char| c.is_ascii_digit())
    };
    let refreshes =
        install.pairs().any(|(key, value)| key.eq_ignore_ascii_case("refresh") && is_on(value));
    let mask = install.get("refreshundeletemask").unwrap_or_default();
    let has = |wanted: &str| mask.split(':').any(|name| name.eq_ignore_ascii_case(wanted));
    // Those who come from a version on Satori have nothing else yet.
    let of_satori =
        (has_satori && !has(SATORI_SAVE) && !has("satori_savedata.sat")).then_some(SATORI_SAVE);
    if !refreshes || has(SAVE) && of_satori.is_none() {
        return Ok(());
    }
    let kept =
        mask.split(':').map(str::trim).filter(|name| !name.is_empty() && !name.contains(SAVE));
    let mask: Vec<_> = kept.chain([SAVE, "save.json.bak"]).chain(of_satori).collect();
    Err(messages::refresh_erases_save(mask.join(":")))
}

fn check_bundle(contents: &Contents, bundle: &Bundle) -> Result<(), Message> {
    let Bundle { kind, installed_as, source } = bundle;
    if !is_portable(installed_as) {
        return Err(messages::bad_name(format!("{INSTALL}: {kind}.directory,{installed_as}")));
    }
    let descript = format!("{source}/descript.txt");
    contents.get(&descript).ok_or_else(|| messages::bundle_missing(kind, &descript))?;
    Settings::read(contents, &descript).map(drop)
}

pub(super) fn readme_name(descript: &Settings) -> String {
    descript.get("readme").unwrap_or("readme.txt").replace('\\', "/")
}

/// A false label is refused. No label only gets a note, since hosts then guess.
fn check_readme(contents: &Contents, descript: &Settings) -> Result<Option<Message>, Message> {
    let name = readme_name(descript);
    let Some(entry) = contents.get(&name) else { return Ok(None) };
    let bytes = entry.bytes()?;
    if Encoding::for_bom(&bytes).is_some() {
        return Ok(None);
    }
    let first_line = bytes.split(|byte| *byte == b'\n').next().unwrap_or_default();
    let label = first_line.strip_prefix(b"charset,");
    match label.or(descript.get("readme.charset").map(str::as_bytes)) {
        Some(label) if !is_written_in(&bytes, Encoding::for_label(label)) => {
            Err(messages::readme_mislabelled(name, String::from_utf8_lossy(label).trim()))
        }
        None if !is_written_in(&bytes, Some(SHIFT_JIS)) => {
            Ok(Some(messages::readme_unlabelled(name)))
        }
        _ => Ok(None),
    }
}

/// Without the first picture of the main character there is nothing to see or click.
fn check_shell(contents: &Contents, files: &Files, folder: &str) -> Result<(), Message> {
    let descript = format!("{folder}/descript.txt");
    Settings::read(contents, &descript)?;
    let is_supplied =
        contents.get(&descript).is_some_and(|it| matches!(it.content, Content::Made(_)));
    let Some(root) = files.root.as_ref().filter(|_| !is_supplied) else { return Ok(()) };

    let is_packed = |name: &str| contents.get(&format!("{folder}/{name}")).is_some();
    let is_allowed =
        |path: &Path| path.parent().is_some_and(|it| is_packed(&relative_name(it, path)));
    let settings = ghost_descript(root);
    let id = settings.default_surface(0);
    let shell = Shell::read_only(files, is_allowed);
    let surfaces = shell.iter().flat_map(|shell| {
        shell.numbers_of(id, Some(0)).into_iter().map(|number| shell.surface(number))
    });
    let bases: Vec<_> = surfaces.filter_map(|it| it.elements.into_iter().next()).collect();
    // Baseware adds the extension that an element leaves out.
    let is_there = |file: &str| is_packed(file) || is_packed(&format!("{file}.png"));
    let missing = match bases.iter().find(|base| !is_there(&base.file)) {
        Some(base) => base.file.clone(),
        None if bases.is_empty() && id != "-1" => format!("surface{id}.png"),
        None => return Ok(()),
    };
    Err(messages::surface_missing(format!("{folder}/{missing}")))
}
