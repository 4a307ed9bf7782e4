//! `pasta test`

use std::path::PathBuf;

use clap::Args;

use crate::tools::failure::Outcome;
use crate::tools::test;
use crate::{Language, Value};

#[derive(Args)]
pub(super) struct Test {
    /// A ghost's folder, one script file, or one file under scenarios/
    #[arg(default_value = ".")]
    path: PathBuf,
    /// Also play every label and every choice; list errors and the lines never reached
    #[arg(long)]
    all: bool,
    /// Write the snapshots that are missing or differ
    #[arg(long)]
    update: bool,
    /// Play only the scenarios whose title has this text
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
    /// The seed for --all and for scenarios that name none
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Set a global variable after each load, as a host would
    #[arg(long, value_name = "NAME=VALUE", value_parser = super::options::assignment)]
    set: Vec<(String, Value)>,
}

impl Test {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let Self { path, all, update, only, seed, set } = self;
        let options = test::Options { all, update, only, seed, presets: set };
        test::run(&path, options, language, &mut anstream::stdout(), &mut anstream::stderr())
    }
}
