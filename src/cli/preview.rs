//! `pasta preview`

use std::io::{self, Write as _};

use clap::Args;

use super::options::GhostPath;
use crate::Language;
use crate::diagnostic::messages::commands as messages;
use crate::tools::failure::{Outcome, Status};
use crate::tools::preview;

#[derive(Args)]
pub(super) struct Preview {
    #[command(flatten)]
    ghost: GhostPath,
    /// The port on 127.0.0.1; 0 takes any free one [default: 8642, or any free one if it is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

impl Preview {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let preview = preview::Preview::open(self.ghost.files()?, language, self.port)?;
        writeln!(io::stdout(), "{}", preview.url())?;
        writeln!(io::stderr(), "{}", messages::open_in_browser().text(preview.language))?;
        preview.serve();
        Ok(Status::Success)
    }
}
