//! `pasta test --all`: plays every label and every choice.
//!
//! A label is played in a scene that can really come about: an event with its references, or the
//! arguments and variables of a call that was seen. Where a condition keeps lines out of reach, the
//! scene is varied. The more of it is invented, the less a failure is held against the script.

mod conditions;
mod coverage;
mod explorer;
mod plan;
mod recorder;
mod references;
mod scene;
mod survey;
mod triage;
mod variation;

use std::cell::Cell;
use std::io::Write;
use std::rc::Rc;

use super::{Settings, USUAL_TIME};
use crate::diagnostic::messages::testing as messages;
use crate::runtime::Runtime;
use crate::tools::failure::{Outcome, Status};
use crate::tools::report::Log;
use crate::tools::style::{BAD, GOOD, styled};
use explorer::Explorer;
pub(super) use recorder::Recorder;
use survey::Survey;

pub(super) fn run(
    out: &mut impl Write,
    log: &mut dyn Write,
    settings: &Settings,
    recorder: &Rc<Recorder>,
) -> Outcome {
    let (clock, language) = (Rc::new(Cell::new(USUAL_TIME)), settings.language);
    let ghost = settings.load(settings.options.seed, &clock, None, Rc::default())?;
    let runtime = ghost.runtime.clone();
    if !runtime.has_trees() {
        return Err(messages::all_needs_scripts().into());
    }
    let survey = Survey::of(&Runtime::load(&ghost.files, runtime.world.clone(), None)?);
    let mut explorer = Explorer::new(ghost, clock, recorder, &survey);
    plan::play_everything(&mut explorer, settings.options.seed);

    explorer.wipe_progress();
    let (plays, choices) = (explorer.plays, explorer.choices_taken());
    let mut findings = explorer.triage.findings;
    settings.at_load.iter().for_each(|known| _ = findings.remove(&triage::key_of(known)));
    let findings: Vec<_> = findings.into_values().collect();
    writeln!(out)?;
    Log(log, language).report(&findings);
    let (reached, lines) = coverage::report(out, &runtime, recorder)?;
    let errors = findings.iter().filter(|finding| finding.is_error()).count();
    let dictionary = &runtime.dictionary;
    let labels = dictionary.labels().filter(|label| dictionary.is_authors(*label)).count();
    let warnings = findings.len() - errors;
    let summary = messages::all_summary(labels, choices, plays, errors, warnings, reached, lines)
        .text(language);
    writeln!(out, "{}", styled(if errors > 0 { BAD } else { GOOD }, summary))?;
    Ok(Status::of(&findings))
}
