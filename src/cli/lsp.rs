//! `pasta lsp`

use clap::Args;

use crate::Language;
use crate::tools::failure::{Outcome, Status};
use crate::tools::lsp;

#[derive(Args)]
pub(super) struct Lsp {
    /// Talk on standard input and output, as it always does; some editors pass this
    #[arg(long)]
    stdio: bool,
}

impl Lsp {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let was_shut_down = lsp::serve(language)?;
        // The protocol asks for 1 if the editor leaves without `shutdown`.
        Ok(Status::failed_if(!was_shut_down))
    }
}
