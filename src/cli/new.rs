//! `pasta new`

use std::io::{self, Write as _};
use std::path::PathBuf;

use clap::Args;

use crate::Language;
use crate::diagnostic::messages::packaging as messages;
use crate::tools::failure::{Outcome, Status};
use crate::tools::new;
use crate::tools::style::printable;

#[derive(Args)]
pub(super) struct New {
    /// A new or empty folder
    dir: PathBuf,
    /// The ghost's name [default: the folder's]
    #[arg(long, value_parser = clap::builder::NonEmptyStringValueParser::new())]
    name: Option<String>,
}

impl New {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let language = language.unwrap_or_else(Language::of_locale);
        let created = new::create(&self.dir, self.name, language)?;
        let mut text = messages::ghost_made(created.name, self.dir.display()).text(language);
        if !created.has_library {
            text += &messages::dll_still_needed().text(language);
        }
        io::stdout().write_all(printable(&text).as_bytes())?;
        Ok(Status::Success)
    }
}
