//! Finds the mistakes that would otherwise show only when a line runs. Nothing of the ghost runs.

mod labels;

use std::rc::Rc;

use crate::project::Files;
use crate::runtime::{Loaded, Runtime};
use crate::{Error, Ghost, Language};

/// The ghost, with every problem of loading and of these checks in its diagnostics.
pub(crate) fn check(files: &Files, language: Option<Language>) -> Result<Loaded, Error> {
    let mut loaded = Runtime::load(files, Rc::new(Ghost::builder().into_world()), language)?;
    let mut reports = labels::unknown_targets(&loaded);
    reports.append(&mut loaded.dead_ends);
    loaded.diagnostics.extend(reports.iter().map(|report| loaded.runtime.word(report)));
    crate::Diagnostic::sort(&mut loaded.diagnostics);
    Ok(loaded)
}
