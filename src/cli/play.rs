//! `pasta play`

use std::io::{self, Write as _};
use std::path::PathBuf;

use clap::Args;

use super::options::Determinism;
use crate::Language;
use crate::diagnostic::messages::games as messages;
use crate::tools::failure::{Outcome, Status};
use crate::tools::play::{Player, open_browser};

#[derive(Args)]
pub(super) struct Play {
    /// A story's folder, or its first script
    #[arg(default_value = ".")]
    story: PathBuf,
    /// The port on 127.0.0.1; 0 takes any free one [default: 8643, or any free one if it is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address
    #[arg(long)]
    no_browser: bool,
    #[command(flatten)]
    determinism: Determinism,
}

impl Play {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let builder = self.determinism.builder(language);
        let player = Player::open(&self.story, builder, self.port, &mut anstream::stderr())?;
        let url = player.url();
        writeln!(io::stdout(), "{url}")?;
        writeln!(io::stderr(), "{}", messages::playing().text(player.language))?;
        if !self.no_browser {
            open_browser(&url);
        }
        player.serve();
        Ok(Status::Success)
    }
}
