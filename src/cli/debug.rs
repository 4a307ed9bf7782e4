//! `pasta debug`

use std::io::{self, IsTerminal as _};
use std::rc::Rc;

use clap::Args;

use super::options::{GhostPath, Setup, TalkOptions};
use crate::Language;
use crate::tools::debug::{Console, Debugger, use_copy_of_save};
use crate::tools::failure::Outcome;

#[derive(Args)]
#[command(mut_arg("save", |save| save.help("Start from a copy of this save file; it is never written")))]
pub(super) struct Debug {
    #[command(flatten)]
    ghost: GhostPath,
    /// Stop at FILE:LINE or at a label, even while the ghost loads
    #[arg(long = "break", short, value_name = "PLACE")]
    breakpoints: Vec<String>,
    #[command(flatten)]
    start: TalkOptions,
    #[command(flatten)]
    setup: Setup,
}

impl Debug {
    pub(super) fn execute(mut self, language: Option<Language>) -> Outcome {
        let _save_folder = use_copy_of_save(&mut self.setup.save)?;
        let console = Console::new(Box::new(anstream::stdout()), Box::new(anstream::stderr()));
        let (input, is_interactive) = (Box::new(io::stdin().lock()), io::stdin().is_terminal());
        let debugger =
            Rc::new(Debugger::with_prompt(input, is_interactive, console, self.breakpoints));
        let mut ghost = self.setup.load(&self.ghost, language, Some(debugger.clone()))?;
        debugger.run(&mut ghost, self.start.into())
    }
}
