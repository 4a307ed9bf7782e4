//! Which warnings an author may turn off.

use super::Checker;
use crate::diagnostic::{self, Problem, Problems, checking as problems};
use crate::source::Span;
use crate::{Severity, name};

pub(crate) fn allowable(code: &str) -> Result<(), Problem> {
    match diagnostic::codes().find(|(known, _)| known == code) {
        Some((_, Severity::Warning)) => Ok(()),
        Some(_) => Err(problems::allowed_error(code)),
        None => {
            let warnings = warning_codes();
            let nearest = name::nearest(code, warnings.iter().map(String::as_str));
            Err(problems::unknown_code(code).suggest(nearest))
        }
    }
}

pub(super) fn warning_codes() -> Vec<String> {
    let warnings = diagnostic::codes().filter(|(_, severity)| *severity == Severity::Warning);
    warnings.map(|(code, _)| code).collect()
}

pub(super) fn unusable_codes(checker: &Checker<'_>, reports: &mut Problems) {
    let Some((file, source)) = checker.runtime.sources.settings() else { return };
    for code in &checker.runtime.config.check.allow {
        let Err(problem) = allowable(code) else { continue };
        let quoted =
            ['"', '\''].iter().find_map(|quote| source.text.find(&format!("{quote}{code}{quote}")));
        reports.push(match quoted {
            Some(at) => problem.at(file, Span::new(at + 1, at + 1 + code.len())),
            None => problem.in_path(&source.name),
        });
    }
}
