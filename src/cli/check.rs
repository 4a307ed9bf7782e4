//! `pasta check`

use std::io::{self, Write as _};

use clap::{Args, ValueEnum};

use super::failure::{Outcome, Status};
use super::options::GhostPath;
use super::report;
use crate::Language;

#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    ghost: GhostPath,
    /// `json` prints one object a line to standard output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

impl Check {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let checked = crate::check::check(&self.ghost.files()?, language)?;
        let (diagnostics, language) = (&checked.diagnostics, checked.runtime.language);
        let mut stdout = io::BufWriter::new(io::stdout().lock());
        match self.format {
            Format::Json => {
                for diagnostic in diagnostics {
                    serde_json::to_writer(&mut stdout, diagnostic).map_err(io::Error::from)?;
                    writeln!(stdout)?;
                }
                // Standard output has nothing but diagnostics here.
                let reach = super::reach::describe(&checked.runtime);
                let _nowhere_else_to_say = write!(io::stderr(), "{reach}");
            }
            Format::Text => {
                report::print(diagnostics, language);
                let labels = checked.runtime.dictionary.tables.labels.len();
                let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
                let warnings = diagnostics.len() - errors;
                let summary = language.pick(
                    format!("Checked {labels} label(s): {errors} error(s), {warnings} warning(s)."),
                    format!(
                        "ラベル {labels} 個を調べました。エラー {errors} 件、警告 {warnings} 件。"
                    ),
                );
                write!(stdout, "{}", super::reach::describe(&checked.runtime))?;
                writeln!(stdout, "{summary}")?;
            }
        }
        stdout.flush()?;
        Ok(Status::of(diagnostics))
    }
}
