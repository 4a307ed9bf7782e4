//! `pasta pack`

use std::io::{self, Write as _};
use std::path::PathBuf;

use clap::Args;

use crate::Language;
use crate::tools::failure::{Outcome, Status};
use crate::tools::pack;
use crate::tools::style::printable;

#[derive(Args)]
pub(super) struct Pack {
    /// A ghost's or a story's folder
    #[arg(default_value = ".")]
    path: PathBuf,
    /// The archive to write [default: the `directory` of install.txt, with .nar; for a story its folder's name, with .zip]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write a folder to upload for network updates; give the same one for every version
    #[arg(long, value_name = "DIR")]
    site: Option<PathBuf>,
    /// The SHIORI library to include [default: pasta_rune.dll from ghost/master, else from beside this command]
    #[arg(long, value_name = "FILE")]
    library: Vec<PathBuf>,
    /// Include no library, for hosts that have their own, as ninix does
    #[arg(long, conflicts_with = "library")]
    no_library: bool,
    /// The `pasta` command to include with a story, which decides the game's platform [default: this one]
    #[arg(long, value_name = "FILE")]
    player: Option<PathBuf>,
}

impl Pack {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let Self { path, output, site, library: libraries, no_library, player } = self;
        let options = pack::Options { output, site, libraries, no_library, player };
        let summary = options.pack(&path, language, &mut anstream::stderr())?;
        writeln!(io::stdout(), "{}", printable(&summary))?;
        Ok(Status::Success)
    }
}
