//! A list of problems that keeps the first few of each file and counts the rest.
//!
//! A problem takes hundreds of bytes, and a file that is no script at all has one on every line.

use std::collections::BTreeMap;

use super::{Diagnostic, Language, Problem, Severity, loading as problems};
use crate::source::{FileId, Sources};

/// Errors and warnings are counted apart, so that warnings never crowd an error out.
const MAX_IN_A_FILE: usize = 100;
const MAX_IN_ALL: usize = 1000;

/// Says how many were left out.
type Note = fn(usize) -> Problem;

#[derive(Debug, Default)]
pub(crate) struct Problems {
    kept: Vec<Problem>,
    errors: Tallies,
    warnings: Tallies,
    /// The codes of warnings that are neither kept nor counted from now on.
    pub muted: Vec<String>,
}

#[derive(Debug, Default)]
struct Tallies {
    kept: usize,
    by_file: BTreeMap<Option<FileId>, Tally>,
}

#[derive(Debug, Default)]
struct Tally {
    kept: usize,
    left_out: usize,
}

impl Problems {
    pub(crate) fn push(&mut self, problem: Problem) {
        let tallies = match problem.severity() {
            Severity::Error => &mut self.errors,
            Severity::Warning if self.muted.contains(&problem.code()) => return,
            Severity::Warning => &mut self.warnings,
        };
        let tally = tallies.by_file.entry(problem.file()).or_default();
        if tally.kept < MAX_IN_A_FILE && tallies.kept < MAX_IN_ALL {
            tally.kept += 1;
            tallies.kept += 1;
            self.kept.push(problem);
        } else {
            tally.left_out += 1;
        }
    }

    pub(crate) fn append(&mut self, other: &mut Self) {
        let Self { kept, errors, warnings, .. } = std::mem::take(other);
        self.extend(kept);
        for (ours, theirs) in [(&mut self.errors, errors), (&mut self.warnings, warnings)] {
            for (file, tally) in theirs.by_file {
                ours.by_file.entry(file).or_default().left_out += tally.left_out;
            }
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Problem> {
        self.kept.iter()
    }

    /// Sorted. How many were left out is said after each file, and once for the files not shown.
    pub(crate) fn to_diagnostics(&self, sources: &Sources, language: Language) -> Vec<Diagnostic> {
        let word = |report: &Problem| report.to_diagnostic(sources, language);
        let mut diagnostics: Vec<_> = self.kept.iter().map(word).collect();
        let kinds: [(_, Note); 2] = [
            (&self.errors, problems::too_many_errors),
            (&self.warnings, problems::too_many_warnings),
        ];
        for (tallies, problem) in kinds {
            let mut note = |file: Option<FileId>, left_out| {
                let name = file.map_or("", |file| &sources[file].name);
                diagnostics.push(Diagnostic { left_out, ..word(&problem(left_out).in_path(name)) });
            };
            let mut elsewhere = None;
            for (file, tally) in tallies.by_file.iter().filter(|(_, tally)| tally.left_out > 0) {
                match tally.kept {
                    0 => elsewhere.get_or_insert((*file, 0)).1 += tally.left_out,
                    _ => note(*file, tally.left_out),
                }
            }
            elsewhere.into_iter().for_each(|(first, left_out)| note(first, left_out));
        }
        Diagnostic::sort(&mut diagnostics);
        diagnostics
    }
}

impl Extend<Problem> for Problems {
    fn extend<I: IntoIterator<Item = Problem>>(&mut self, problems: I) {
        problems.into_iter().for_each(|problem| self.push(problem));
    }
}
