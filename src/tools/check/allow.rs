//! Which warnings an author may turn off.

use super::Checker;
use crate::diagnostic::{self, Problem, Problems, checking as problems};
use crate::source::Span;
use crate::{Severity, name};

pub(crate) fn allowable(code: &str) -> Result<(), Problem> {
    let (warnings, errors): (Vec<_>, Vec<_>) =
        diagnostic::codes().partition(|(_, severity)| *severity == Severity::Warning);
    if warnings.iter().any(|(known, _)| known == code) {
        Ok(())
    } else if errors.iter().any(|(known, _)| known == code) {
        Err(problems::allowed_error(code))
    } else {
        let nearest = name::nearest(code, warnings.iter().map(|(known, _)| known.as_str()));
        Err(problems::unknown_code(code).suggest(nearest))
    }
}

pub(super) fn unusable_codes(checker: &Checker<'_>, reports: &mut Problems) {
    let mut sources = checker.runtime.sources.iter();
    let Some((file, source)) =
        sources.find(|(_, file)| file.name.eq_ignore_ascii_case("pasta.toml"))
    else {
        return;
    };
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
