//! Plays a ghost's scenarios, or every label and choice, and writes what fails.

mod all;
mod folder;
mod link;
mod names;
mod output;
mod runner;
mod scenario;
mod snapshot;
mod step;

use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::failure::{Outcome, Status};
use super::report::{self, Log};
use super::style::{BAD, FAINT, GOOD, NOTICE, printable, styled};
use crate::config::{CannedAnswers, Config};
use crate::diagnostic::messages::testing as messages;
use crate::project::Files;
use crate::{Diagnostic, Error, Ghost, Language, LocalTime, Value, name};
use all::Recorder;
use folder::Suite;
pub(crate) use folder::{FOLDER, folder_has_dictionaries, is_scenario_name, scenario_files};
pub(crate) use names::{Named, names_in};
use scenario::{Scenario, ScenarioFile};

/// Mid-morning on a Wednesday that is nobody's holiday. Scenarios depend on it: it never changes.
const USUAL_TIME: LocalTime = LocalTime::civil(jiff::civil::datetime(2026, 6, 17, 10, 30, 0, 0));

pub(crate) struct Options {
    /// Whether every label and every choice is played too.
    pub all: bool,
    /// Whether snapshots are written.
    pub update: bool,
    /// What a scenario's title must have.
    pub only: Option<String>,
    pub seed: u64,
    /// Global variables to set after each load.
    pub presets: Vec<(String, Value)>,
}

/// What every ghost of one run is loaded with.
struct Settings {
    files: Files,
    config: Config,
    options: Options,
    language: Language,
    at_load: Vec<Diagnostic>,
    /// With `--all`, the lines that scenarios reach count too.
    recorder: Option<Rc<Recorder>>,
}

/// The results go to `out`, and the ghost's own problems to `log`.
pub(crate) fn run(
    path: &Path,
    options: Options,
    language: Option<Language>,
    out: &mut impl Write,
    log: &mut dyn Write,
) -> Outcome {
    let suite = Suite::find(path)?;
    let mut builder = Ghost::builder().seed(options.seed).clock(|| USUAL_TIME);
    builder.language = language;
    builder.canned_answers = Some(Rc::default());
    let ghost = builder.load_files(suite.ghost.clone())?;
    let (language, limit) = (ghost.runtime.language, ghost.runtime.config.limits.file_size);
    let (at_load, recorder) = (ghost.diagnostics().to_vec(), options.all.then(Rc::default));
    let config = ghost.runtime.config.clone();
    drop(ghost);
    Log(log, language).report(&at_load);
    let read = |(name, path)| ScenarioFile::read(path, name, limit, language);
    let files: Vec<_> = suite.files.into_iter().map(read).collect();
    let settings = Settings { files: suite.ghost, config, options, language, at_load, recorder };
    play_all(&files, &settings, out, log).map_err(|failure| failure.in_language(language))
}

impl Settings {
    /// `save` is a file of the test's own: the ghost's real save is neither read nor written.
    fn load(
        &self,
        seed: u64,
        clock: &Rc<Cell<LocalTime>>,
        save: Option<PathBuf>,
        canned: Rc<RefCell<CannedAnswers>>,
    ) -> Result<Ghost, Error> {
        let clock = clock.clone();
        let mut builder =
            Ghost::builder().seed(seed).clock(move || clock.get()).language(self.language);
        builder.canned_answers = Some(canned);
        if let Some(recorder) = &self.recorder {
            builder = builder.observer(recorder.clone());
        }
        if let Some(path) = save {
            builder = builder.save_file(path);
        }
        let mut ghost = builder.load_files(self.files.clone())?;
        self.options.presets.iter().try_for_each(|(name, value)| ghost.set(name, value.clone()))?;
        Ok(ghost)
    }
}

fn play_all(
    files: &[ScenarioFile],
    settings: &Settings,
    out: &mut impl Write,
    log: &mut dyn Write,
) -> Outcome {
    let (options, language) = (&settings.options, settings.language);
    let (mut passed, mut failed) = (0, 0);
    let plain = |text: &str| name::key(text).to_lowercase();
    let is_wanted = |scenario: &&Scenario| {
        options.only.as_ref().is_none_or(|text| plain(&scenario.title).contains(&plain(text)))
    };
    for file in files {
        if !file.errors.is_empty() {
            failed += 1;
            writeln!(out, "{} {}", failed_mark(language), printable(file.name()))?;
            explain(out, &file.errors, "", language)?;
        }
        for scenario in file.scenarios.iter().filter(is_wanted) {
            let has_passed = play(out, scenario, file, settings)?;
            *(if has_passed { &mut passed } else { &mut failed }) += 1;
        }
    }
    if passed + failed > 0 {
        let summary = messages::summary(passed, failed).text(language);
        writeln!(out, "\n{}", styled(if failed > 0 { BAD } else { GOOD }, summary))?;
    } else if let Some(text) = &options.only {
        return Err(messages::no_such_title(text).into());
    } else if !options.all {
        return Err(messages::no_scenarios(FOLDER).into());
    }
    let mut status = if failed > 0 { Status::ScriptError } else { Status::of(&settings.at_load) };
    if let Some(recorder) = &settings.recorder {
        status = status.max(all::run(out, log, settings, recorder)?);
    }
    if Status::of(&settings.at_load) != Status::Success {
        let note = messages::load_had_errors().text(language);
        writeln!(out, "{}", styled(BAD, note))?;
    }
    Ok(status)
}

fn failed_mark(language: Language) -> String {
    styled(BAD, messages::failed().text(language))
}

/// Says whether it passed.
fn play(
    out: &mut impl Write,
    scenario: &Scenario,
    file: &ScenarioFile,
    settings: &Settings,
) -> io::Result<bool> {
    let language = settings.language;
    let verdict = scenario.errors.is_empty().then(|| runner::play(scenario, file, settings));
    let has_passed = verdict.as_ref().is_some_and(|verdict| verdict.failure.is_none());
    let mark = if has_passed {
        styled(GOOD, messages::passed().text(language))
    } else {
        failed_mark(language)
    };
    let place = styled(FAINT, format_args!("({}:{})", file.name(), scenario.line));
    writeln!(out, "{mark} {} {place}", printable(&scenario.title))?;
    let Some(verdict) = verdict else {
        return explain(out, &scenario.errors, "", language).map(|()| false);
    };
    for (name, diff) in &verdict.updates {
        let note = messages::snapshot_written(name).text(language);
        writeln!(out, "  {}", styled(NOTICE, note))?;
        explain(out, &[], diff, language)?;
    }
    if let Some((diagnostic, details)) = verdict.failure {
        explain(out, &[diagnostic], &details, language)?;
    }
    Ok(has_passed)
}

fn explain(
    out: &mut impl Write,
    diagnostics: &[Diagnostic],
    details: &str,
    language: Language,
) -> io::Result<()> {
    for diagnostic in diagnostics {
        writeln!(out, "{}\n", report::render(diagnostic, language))?;
    }
    for line in details.lines() {
        writeln!(out, "{}{line}", if line.is_empty() { "" } else { "    " })?;
    }
    if details.is_empty() { Ok(()) } else { writeln!(out) }
}
