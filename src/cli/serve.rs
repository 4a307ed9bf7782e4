//! `pasta serve`

use std::io::{self, Write as _};

use clap::Args;

use super::options::{GhostPath, Setup};
use crate::tools::failure::{Outcome, Status};
use crate::tools::serve::serve;
use crate::{Language, Token};

#[derive(Args)]
pub(super) struct Serve {
    #[command(flatten)]
    ghost: GhostPath,
    #[command(flatten)]
    setup: Setup,
    /// Print the JSON Schema of a token instead
    #[arg(long)]
    schema: bool,
}

impl Serve {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let mut output = io::stdout().lock();
        if self.schema {
            writeln!(output, "{:#}", schemars::schema_for!(Token).to_value())?;
            return Ok(Status::Success);
        }
        let ghost = self.setup.load(&self.ghost, language, None)?;
        serve(ghost, self.setup.save.is_some(), io::stdin().lock(), output)
    }
}
