//! Finds the SHIORI library, and makes sure that baseware could load it.

use std::fs;
use std::path::{Path, PathBuf};

use super::template::File;
use crate::diagnostic::messages::{Message, packaging as messages};

pub(crate) const DLL: &str = "pasta_rune.dll";

pub(crate) struct Library {
    /// What hosts expect it to be called in ghost/master.
    pub name: &'static str,
    pub bytes: Vec<u8>,
}

impl Library {
    pub(crate) fn read(path: &Path) -> Result<Self, Message> {
        let unreadable = |error| messages::unreadable(path.display(), error);
        if !fs::metadata(path).map_err(unreadable)?.is_file() {
            return Err(messages::not_a_library(path.display()));
        }
        let bytes = fs::read(path).map_err(unreadable)?;
        let name = match &bytes[..] {
            [0x7f, b'E', b'L', b'F', ..] => "libpasta_rune.so",
            [0xcf, 0xfa, 0xed, 0xfe, ..] | [0xca, 0xfe, 0xba, 0xbe, ..] => "libpasta_rune.dylib",
            _ => match dll_machine(&bytes) {
                Some(I386) => DLL,
                Some(_) => return Err(messages::not_32_bit(path.display())),
                None => return Err(messages::not_a_library(path.display())),
            },
        };
        Ok(Self { name, bytes })
    }

    pub(crate) fn into_file(self) -> File {
        (format!("ghost/master/{}", self.name), self.bytes)
    }
}

/// A download has the DLL in the same folder as the command.
pub(crate) fn beside_command() -> Option<PathBuf> {
    let command = std::env::current_exe().ok()?;
    let linked = command.canonicalize().ok();
    let mut candidates =
        std::iter::once(command).chain(linked).map(|path| path.with_file_name(DLL));
    candidates.find(|path| path.is_file())
}

const I386: u16 = 0x014c;

/// The processor that a whole Portable Executable DLL is for.
fn dll_machine(file: &[u8]) -> Option<u16> {
    const IS_DLL: u16 = 0x2000;
    const SECTION_ENTRY: usize = 40;
    let half = |bytes: &[u8], at: usize| Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
    let word = |bytes: &[u8], at: usize| {
        Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
    };

    let start = word(file, 0x3c).filter(|_| file.starts_with(b"MZ"))?;
    let header = file.get(start..)?.strip_prefix(b"PE\0\0")?;
    let table = header.get(20 + usize::from(half(header, 16)?)..)?;
    let table = table.get(..usize::from(half(header, 2)?) * SECTION_ENTRY)?;
    // A download that broke off has its headers but not its last sections.
    let section_end = |entry| word(entry, 20)?.checked_add(word(entry, 16)?);
    let is_whole = table
        .chunks(SECTION_ENTRY)
        .all(|entry| section_end(entry).is_some_and(|end| end <= file.len()));
    half(header, 0)
        .filter(|_| is_whole && half(header, 18).is_some_and(|flags| flags & IS_DLL != 0))
}
