//! `pasta completions`

use std::io::{self, Write as _};

use clap::Args;
use clap_complete::Shell;

use super::help;
use crate::Language;
use crate::tools::failure::{Outcome, Status};

#[derive(Args)]
pub(super) struct Completions {
    /// The shell to print a script for
    shell: Shell,
}

impl Completions {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        // Windows PowerShell reads a program's output in the legacy code page, which garbles Japanese.
        let mut command = help::command(language.unwrap_or(Language::English));
        // Generating straight to a closed pipe would panic.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "pasta", &mut script);
        io::stdout().write_all(&script)?;
        Ok(Status::Success)
    }
}
