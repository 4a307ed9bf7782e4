//! `pasta transpile`

use std::io::{self, Write as _};
use std::path::{Path, PathBuf, is_separator};

use clap::Args;

use super::report;
use crate::Language;
use crate::diagnostic::Problem;
use crate::diagnostic::messages::commands as messages;
use crate::diagnostic::transpiling as problems;
use crate::source::Sources;
use crate::tools::failure::{Failure, Outcome, Status};
use crate::tools::progress::Progress;
use crate::tools::style::{printable, shortened};
use crate::tools::transpile::{Input, Transpiler, find_inputs, is_single};

#[derive(Args)]
pub(super) struct Transpile {
    /// Ghosts, scripts and stories; folders to search for them; or patterns such as ghosts/*
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write to this file instead of standard output, or NAME.rune for each input into this folder
    #[arg(short, long, value_name = "FILE|DIR")]
    output: Option<PathBuf>,
    /// Write a file for each source, in a folder for each input
    #[arg(long)]
    split: bool,
}

impl Transpile {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let is_folder =
            |path: &Path| path.is_dir() || path.to_string_lossy().ends_with(is_separator);
        let only = Some(&self.paths[0]).filter(|_| self.paths.len() == 1 && !self.split);
        match (only, self.output.as_deref()) {
            (Some(path), output) if is_single(path) && !output.is_some_and(is_folder) => {
                single(path, output, language)
            }
            (_, Some(folder)) if !folder.is_file() => self.batch(folder, language),
            // With nothing to find either, it is one ghost that is not there.
            (Some(path), output) if find_inputs(&self.paths).iter().all(|it| it.path == *path) => {
                single(path, output, language)
            }
            _ => Err(problems::needs_output_folder().into()),
        }
    }

    fn batch(&self, folder: &Path, language: Option<Language>) -> Outcome {
        let inputs = find_inputs(&self.paths);
        // `faulty` counts the inputs that were written although they have errors.
        let (mut written, mut files, mut faulty, mut skipped) = (0, 0, 0, 0);
        let (total, usual) = (inputs.len(), language.unwrap_or_else(Language::of_locale));
        for (number, Input { path, name }) in (1..).zip(inputs) {
            let shown = shortened(&printable(name.as_deref().unwrap_or_default()), 30);
            let progress = Progress::show(&format!("[{number}/{total}] {shown}"));
            let outcome = name.and_then(|name| {
                let transpiler = Transpiler::open(&path, language)
                    .map_err(|error| problems::cannot_load(error.message(usual)))?;
                let write =
                    if self.split { Transpiler::write_split } else { Transpiler::write_whole };
                Ok((write(&transpiler, folder, &name), transpiler))
            });
            drop(progress);
            let outcome = outcome.and_then(|(written, transpiler)| {
                report::print(&transpiler.diagnostics_in_place(), transpiler.language());
                Ok((written?, Status::of(transpiler.diagnostics())))
            });
            match outcome {
                Ok((count, status)) => {
                    written += 1;
                    files += count;
                    faulty += usize::from(status != Status::Success);
                }
                Err(problem) => {
                    print_refusal(problem, &path, usual);
                    skipped += 1;
                }
            }
        }
        let summary =
            messages::transpiled(written, total, files, folder.display(), faulty, skipped);
        writeln!(io::stdout(), "{}", printable(&summary.text(usual)))?;
        Ok(Status::failed_if(faulty + skipped > 0))
    }
}

fn single(path: &Path, output: Option<&Path>, language: Option<Language>) -> Outcome {
    let transpiler = Transpiler::open(path, language)?;
    let language = transpiler.language();
    report::print(transpiler.diagnostics(), language);
    match output {
        Some(path) => {
            transpiler.write_file(path).map_err(|it| Failure::from(it).in_language(language))?
        }
        None => io::stdout().write_all(transpiler.program().as_bytes())?,
    }
    Ok(Status::of(transpiler.diagnostics()))
}

fn print_refusal(problem: Problem, input: &Path, language: Language) {
    let report = problem.in_path(input.to_string_lossy());
    report::print(&[report.to_diagnostic(&Sources::default(), language)], language);
}
