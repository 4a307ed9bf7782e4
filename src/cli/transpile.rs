//! `pasta transpile`

use std::io::{self, Write as _};
use std::path::PathBuf;
use std::rc::Rc;

use clap::Args;

use super::failure::{Failure, Outcome, Status};
use super::options::GhostPath;
use super::report;
use crate::runtime::{Loaded, Runtime};
use crate::{Ghost, Language};

#[derive(Args)]
pub(super) struct Transpile {
    #[command(flatten)]
    ghost: GhostPath,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Transpile {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let files = self.ghost.files()?;
        let Loaded { runtime, diagnostics, .. } =
            Runtime::load(&files, Rc::new(Ghost::builder().into_world()), language)?;
        report::print(&diagnostics, runtime.language);
        let program = runtime.transpile();
        let Some(path) = &self.output else {
            io::stdout().write_all(program.as_bytes())?;
            return Ok(Status::of(&diagnostics));
        };
        let shown = path.display();
        let is_output = |name: &str| {
            let source = files.root.as_ref().and_then(|root| root.join(name).canonicalize().ok());
            source.is_some() && source == path.canonicalize().ok()
        };
        let written =
            if path.exists() && runtime.sources.iter().any(|(_, file)| is_output(&file.name)) {
                Err(Failure::usage(
                    format!("{shown} is one of the ghost's own files; choose another name"),
                    format!("{shown} はゴースト自身のファイルです。別の名前を指定してください。"),
                ))
            } else {
                std::fs::write(path, program).map_err(|error| {
                    Failure::usage(
                        format!("cannot write {shown}: {error}"),
                        format!("{shown} に書き込めません: {error}"),
                    )
                })
            };
        written
            .map(|()| Status::of(&diagnostics))
            .map_err(|failure| failure.in_language(runtime.language))
    }
}
