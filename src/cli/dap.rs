//! `pasta dap`

use clap::Args;

use crate::Language;
use crate::tools::debug::dap;
use crate::tools::failure::{Outcome, Status};

#[derive(Args)]
pub(super) struct Dap {}

impl Dap {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        dap::serve(language);
        Ok(Status::Success)
    }
}
