//! `pasta test --all`: plays every label and every choice.
//!
//! A label is played in a scene that can really come about: an event with its references, or the
//! arguments and variables of a call that was seen. Where a condition keeps lines out of reach, the
//! scene is varied. The more of it is invented, the less a failure is held against the script.

mod blame;
mod conditions;
mod coverage;
mod explorer;
mod plan;
mod recorder;
mod references;
mod scene;
mod survey;
mod variation;

use std::cell::Cell;
use std::io::Write;
use std::rc::Rc;

use super::{Settings, USUAL_TIME};
use crate::cli::failure::{Failure, Outcome, Status};
use crate::cli::paint::{BAD, GOOD, paint};
use crate::cli::report;
use crate::runtime::Runtime;
use explorer::Explorer;
pub(super) use recorder::Recorder;
use survey::Survey;

pub(super) fn run(out: &mut impl Write, settings: &Settings, recorder: &Rc<Recorder>) -> Outcome {
    let (clock, language) = (Rc::new(Cell::new(USUAL_TIME)), settings.language);
    let ghost = settings.load(settings.seed, &clock, None)?;
    let runtime = ghost.runtime.clone();
    if !runtime.has_trees() {
        return Err(Failure::usage(
            "--all needs the scripts, not a transpiled program",
            "--all には、変換後のプログラムではなく元のスクリプトが必要です。",
        ));
    }
    let survey = Survey::of(&Runtime::load(&ghost.files, runtime.world.clone(), None)?);
    let mut explorer = Explorer::new(ghost, clock, recorder, &survey);
    plan::play_everything(&mut explorer, settings.seed);

    let (plays, choices) = (explorer.plays, explorer.choices_taken());
    let mut findings = explorer.blame.into_findings();
    findings.retain(|finding| {
        let key = blame::key_of(finding);
        !settings.at_load.iter().any(|known| blame::key_of(known) == key)
    });
    writeln!(out)?;
    report::print(&findings, language);
    let (reached, lines) = coverage::report(out, &runtime, recorder)?;
    let errors = findings.iter().filter(|finding| finding.is_error()).count();
    let dictionary = &runtime.dictionary;
    let labels = dictionary.labels().filter(|label| dictionary.is_authors(*label)).count();
    let warnings = findings.len() - errors;
    let summary = language.pick(
        format!(
            "Played {labels} label(s) and {choices} choice(s) in {plays} talk(s): \
             {errors} error(s), {warnings} warning(s); {reached} of {lines} line(s) reached."
        ),
        format!(
            "ラベル {labels} 個と選択肢 {choices} 個を、{plays} 回のトークで試しました。\
             エラー {errors} 件、警告 {warnings} 件。{lines} 行のうち {reached} 行を通りました。"
        ),
    );
    writeln!(out, "{}", paint(if errors > 0 { BAD } else { GOOD }, summary))?;
    Ok(Status::of(&findings))
}
