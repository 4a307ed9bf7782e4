//! Checks what baseware reads before it will install and start a ghost.

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8};

use super::contents::Contents;
use crate::Language;
use crate::diagnostic::messages::{Message, packaging as messages};
use crate::project::decode;
use crate::tools::distribution::library::DLL;
use crate::tools::distribution::names::is_portable;

const INSTALL: &str = "install.txt";
pub(super) const DESCRIPT: &str = "ghost/master/descript.txt";

/// A file of `key,value` lines.
struct Settings {
    file: &'static str,
    text: String,
}

impl Settings {
    fn read(contents: &Contents, file: &'static str) -> Result<Self, Message> {
        let entry = contents.get(file).ok_or_else(|| messages::file_missing(file))?;
        let bytes = entry.bytes()?.into_owned();
        let settings = Self { file, text: decode(bytes.clone()).text };
        // Baseware believes the charset line, and shows garbled names if an editor saved otherwise.
        let declared = match settings.get("charset") {
            Some(label) => Encoding::for_label(label.as_bytes()),
            None => Some(Encoding::for_bom(&bytes).map_or(SHIFT_JIS, |(marked, _)| marked)),
        };
        let is_utf8 = !bytes.is_ascii() && str::from_utf8(&bytes).is_ok();
        let fits = |encoding: &'static Encoding| !encoding.decode_without_bom_handling(&bytes).1;
        if bytes.contains(&0) || (is_utf8 && declared != Some(UTF_8)) || !declared.is_none_or(fits)
        {
            return Err(messages::wrong_encoding(file));
        }
        Ok(settings)
    }

    fn get(&self, key: &str) -> Option<&str> {
        let pairs = self.text.lines().filter_map(|line| line.split_once(','));
        let mut values =
            pairs.filter(|(found, _)| found.trim() == key).map(|(_, value)| value.trim());
        values.next_back().filter(|value| !value.is_empty())
    }

    fn needs(&self, key: &str, value: &str) -> Message {
        messages::setting_missing(self.file, format!("{key},{value}"))
    }

    fn require(&self, key: &str, example: &str) -> Result<&str, Message> {
        self.get(key).ok_or_else(|| self.needs(key, example))
    }

    fn require_exactly(&self, key: &str, value: &str) -> Result<(), Message> {
        let fits = self.get(key).is_some_and(|found| found.eq_ignore_ascii_case(value));
        if fits { Ok(()) } else { Err(self.needs(key, value)) }
    }
}

pub(super) struct Manifest {
    /// The folder that the ghost is installed as.
    pub directory: String,
    /// Baseware cannot switch to a ghost it has just installed unless its two names are the same.
    pub names_agree: bool,
}

pub(super) fn check(contents: &Contents, language: Language) -> Result<Manifest, Message> {
    let a_name = &messages::name_placeholder().text(language);
    let install = Settings::read(contents, INSTALL)?;
    install.require_exactly("type", "ghost")?;
    let name = install.require("name", a_name)?;
    let directory = install.require("directory", &messages::folder_placeholder().text(language))?;
    if !is_portable(directory) {
        return Err(messages::bad_name(format!("{INSTALL}: directory,{directory}")));
    }

    let descript = Settings::read(contents, DESCRIPT)?;
    let names_agree = descript.require("name", name)? == name;
    descript.require("sakura.name", a_name)?;
    descript.require_exactly("shiori", DLL)?;

    let shell = descript.get("seriko.defaultsurfacedirectoryname").unwrap_or("master");
    let shell = format!("shell/{shell}/descript.txt");
    contents.get(&shell).ok_or_else(|| messages::file_missing(&shell))?;
    Ok(Manifest { directory: directory.to_owned(), names_agree })
}
