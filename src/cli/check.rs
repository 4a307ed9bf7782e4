//! `pasta check`

use std::io::{self, Write as _};

use clap::{Args, ValueEnum};

use super::options::GhostPath;
use super::{peer_list, report};
use crate::diagnostic::messages::{Message, commands as messages};
use crate::tools::check::{self, allowable};
use crate::tools::failure::{Failure, Outcome, Status};
use crate::tools::serve::write_line;
use crate::{Language, Severity};

#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    ghost: GhostPath,
    /// `json` prints one object a line to standard output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Turn off the warnings with this code, as `allow` under [check] in pasta.toml does
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<String>,
    /// Print every code with its severity, and check nothing
    #[arg(long)]
    list_codes: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

impl Check {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        if self.list_codes {
            return list_codes();
        }
        let (mut checked, _) = check::analyse(&self.ghost.files()?, language, &self.allow)?;
        for code in &self.allow {
            let refusal = |problem| Message::from(problem).prefixed(&format!("--allow {code}: "));
            allowable(code)
                .map_err(|it| Failure::from(refusal(it)).in_language(checked.runtime.language))?;
        }
        check::silence(&mut checked.diagnostics, &self.allow);
        let (diagnostics, language) = (&checked.diagnostics, checked.runtime.language);
        let mut stdout = io::BufWriter::new(io::stdout().lock());
        match self.format {
            Format::Json => {
                diagnostics.iter().try_for_each(|found| write_line(&mut stdout, found))?;
                // Standard output has nothing but diagnostics here.
                let peers = peer_list::describe(&checked.runtime);
                let _nowhere_else_to_say = write!(io::stderr(), "{peers}");
            }
            Format::Text => {
                report::print(diagnostics, language);
                let dictionary = &checked.runtime.dictionary;
                let labels = dictionary.labels().filter(|id| dictionary.is_authors(*id)).count();
                let [errors, warnings] = [Severity::Error, Severity::Warning].map(|severity| {
                    let found = diagnostics.iter().filter(|it| it.severity == severity);
                    found.map(|it| it.left_out.max(1)).sum::<usize>()
                });
                let summary = messages::checked(labels, errors, warnings).text(language);
                write!(stdout, "{}", peer_list::describe(&checked.runtime))?;
                writeln!(stdout, "{summary}")?;
            }
        }
        stdout.flush()?;
        Ok(Status::of(diagnostics))
    }
}

fn list_codes() -> Outcome {
    let mut stdout = io::stdout().lock();
    for (code, severity) in crate::diagnostic::codes() {
        let severity = if severity == Severity::Error { "error" } else { "warning" };
        writeln!(stdout, "{severity:7} {code}")?;
    }
    Ok(Status::Success)
}
