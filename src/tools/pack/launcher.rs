//! The `pasta` that goes with a game, and the file that a reader opens to start it.

use std::fs;
use std::path::Path;

use super::contents::Contents;
use crate::Language;
use crate::diagnostic::messages::{Message, games, packaging as messages};

/// Its folder also marks an archive as a packed game.
pub(super) const LICENCE: &str = "pasta-player/license.txt";
/// Every `pasta` that can play has this name of a page in it.
const PLAYER_MARK: &str = "play/index.html";

#[derive(Clone, Copy, PartialEq)]
enum Platform {
    Windows,
    MacOs,
    Linux,
}

pub(super) struct Launcher {
    platform: Platform,
    program: Vec<u8>,
}

impl Launcher {
    /// Without a path, for the `pasta` that is running.
    pub(super) fn for_player(given: Option<&Path>) -> Result<Self, Message> {
        let own = || std::env::current_exe().map_err(|error| messages::unreadable("pasta", error));
        let path = given.map_or_else(own, |path| Ok(path.to_owned()))?;
        let (unreadable, refusal) = (
            |error| messages::unreadable(path.display(), error),
            games::not_a_player(path.display()),
        );
        if !fs::metadata(&path).map_err(unreadable)?.is_file() {
            return Err(refusal);
        }
        let program = fs::read(&path).map_err(unreadable)?;
        let platform = match &program[..] {
            [b'M', b'Z', ..] => Platform::Windows,
            [0xcf, 0xfa, 0xed, 0xfe, ..] | [0xca, 0xfe, 0xba, 0xbe, ..] => Platform::MacOs,
            [0x7f, b'E', b'L', b'F', ..] => Platform::Linux,
            _ => return Err(refusal),
        };
        let can_play =
            given.is_none() || program.utf8_chunks().any(|it| it.valid().contains(PLAYER_MARK));
        if can_play { Ok(Self { platform, program }) } else { Err(refusal) }
    }

    pub(super) fn platform(&self) -> &'static str {
        match self.platform {
            Platform::Windows => "Windows",
            Platform::MacOs => "macOS",
            Platform::Linux => "Linux",
        }
    }

    pub(super) fn name(&self) -> &'static str {
        match self.platform {
            Platform::Windows => "Play.bat",
            Platform::MacOs => "Play.command",
            Platform::Linux => "play.sh",
        }
    }

    /// `script` is in `folder`, and is a name that Windows can hold, so it has no `"`.
    pub(super) fn add_to(self, contents: &mut Contents, folder: &str, script: &str) {
        let launcher = self.name();
        let (program, text) = match self.platform {
            Platform::Windows => ("pasta.exe", batch_file(script)),
            _ => ("pasta", shell_script(script)),
        };
        contents.put_program((format!("{folder}/{launcher}"), text.into_bytes()));
        contents.put_program((format!("{folder}/pasta-player/{program}"), self.program));
        contents.put((format!("{folder}/{LICENCE}"), include_bytes!("../../../LICENSE").to_vec()));
        let help =
            [Language::Japanese, Language::English].map(|it| games::how_to_play(launcher).text(it));
        let help = format!("\u{feff}{}\n", help.join("\n\n")).replace('\n', "\r\n");
        contents.put((format!("{folder}/how-to-play.txt"), help.into_bytes()));
    }
}

/// The code page makes cmd read the script's name as UTF-8.
fn batch_file(script: &str) -> String {
    let script = script.replace('%', "%%");
    format!(
        "@echo off\r\nsetlocal DisableDelayedExpansion\r\nchcp 65001 >nul\r\n\
         \"%~dp0pasta-player\\pasta.exe\" play \"%~dp0{script}\" %*\r\nif errorlevel 1 pause\r\n"
    )
}

/// Some unpackers drop the permission to run.
fn shell_script(script: &str) -> String {
    let script = script.replace('\'', r"'\''");
    format!(
        "#!/bin/sh\ncd -- \"$(dirname -- \"$0\")\" || exit\n\
         [ -x pasta-player/pasta ] || chmod +x pasta-player/pasta\n\
         exec pasta-player/pasta play './{script}' \"$@\"\n"
    )
}
