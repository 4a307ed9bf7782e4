//! `pasta test`

mod all;
mod folder;
mod heard;
mod scenario;
mod snapshot;
mod stage;
mod step;

use std::cell::Cell;
use std::io::{self, Write};
use std::path::PathBuf;
use std::rc::Rc;

use clap::Args;

use super::failure::{Failure, Outcome, Status};
use super::paint::{BAD, FAINT, GOOD, NOTICE, paint};
use super::report;
use crate::project::Files;
use crate::{Diagnostic, Error, Ghost, Language, LocalTime, Value, name};
use all::Recorder;
pub(crate) use folder::FOLDER;
use folder::Suite;
use scenario::{Scenario, ScenarioFile};

/// Mid-morning on a Wednesday that is nobody's holiday. Scenarios depend on it: it never changes.
const USUAL_TIME: LocalTime = LocalTime::civil(jiff::civil::datetime(2026, 6, 17, 10, 30, 0, 0));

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

/// What every ghost of one run is loaded with.
struct Settings {
    files: Files,
    seed: u64,
    language: Language,
    update: bool,
    presets: Vec<(String, Value)>,
    at_load: Vec<Diagnostic>,
    /// With `--all`, the lines that scenarios reach count too.
    recorder: Option<Rc<Recorder>>,
}

impl Settings {
    /// `save` is a file of the test's own: the ghost's real save is neither read nor written.
    fn load(
        &self,
        seed: u64,
        clock: &Rc<Cell<LocalTime>>,
        save: Option<PathBuf>,
    ) -> Result<Ghost, Error> {
        let clock = clock.clone();
        let mut builder =
            Ghost::builder().seed(seed).clock(move || clock.get()).language(self.language);
        if let Some(recorder) = &self.recorder {
            builder = builder.observer(recorder.clone());
        }
        if let Some(path) = save {
            builder = builder.save_file(path);
        }
        let mut ghost = builder.load_files(self.files.clone())?;
        self.presets.iter().try_for_each(|(name, value)| ghost.set(name, value.clone()))?;
        Ok(ghost)
    }
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
}

impl Test {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let suite = Suite::find(&self.path)?;
        let mut builder = Ghost::builder().seed(self.seed).clock(|| USUAL_TIME);
        if let Some(language) = language {
            builder = builder.language(language);
        }
        let ghost = builder.load_files(suite.ghost.clone())?;
        let (language, limit) = (ghost.runtime.language, ghost.runtime.config.limits.file_size);
        let settings = Settings {
            files: suite.ghost,
            seed: self.seed,
            language,
            update: self.update,
            presets: self.set.clone(),
            at_load: ghost.diagnostics().to_vec(),
            recorder: self.all.then(Rc::default),
        };
        drop(ghost);
        report::print(&settings.at_load, language);
        let read = |(name, path)| ScenarioFile::read(path, name, limit, language);
        let files: Vec<_> = suite.files.into_iter().map(read).collect();
        self.run(&files, &settings).map_err(|failure| failure.in_language(language))
    }

    fn run(&self, files: &[ScenarioFile], settings: &Settings) -> Outcome {
        let (mut out, language) = (anstream::stdout(), settings.language);
        let mut tally = Tally::default();
        for file in files {
            if !file.mistakes.is_empty() {
                tally.failed += 1;
                writeln!(out, "{} {}", failed(language), report::printable(file.name()))?;
                explain(&mut out, &file.mistakes, "", language)?;
            }
            for scenario in file.scenarios.iter().filter(|scenario| self.wants(scenario)) {
                let has_passed = play(&mut out, scenario, file, settings)?;
                *(if has_passed { &mut tally.passed } else { &mut tally.failed }) += 1;
            }
        }
        let Tally { passed, failed } = tally;
        if passed + failed > 0 {
            let summary = language.pick(
                format!("Scenarios: {passed} passed, {failed} failed."),
                format!("シナリオ: 成功 {passed} 件、失敗 {failed} 件。"),
            );
            writeln!(out, "\n{}", paint(if failed > 0 { BAD } else { GOOD }, summary))?;
        } else if !self.all || self.only.is_some() {
            return Err(self.nothing_to_play());
        }
        let mut status =
            if failed > 0 { Status::ScriptError } else { Status::of(&settings.at_load) };
        if let Some(recorder) = &settings.recorder {
            status = status.max(all::run(&mut out, settings, recorder)?);
        }
        if Status::of(&settings.at_load) != Status::Success {
            let note = language.pick(
                "The ghost did not load without errors; they are shown first.",
                "ゴーストの読み込みでエラーがありました。最初に表示しています。",
            );
            writeln!(out, "{}", paint(BAD, note))?;
        }
        Ok(status)
    }

    fn wants(&self, scenario: &Scenario) -> bool {
        let plain = |text: &str| name::key(text).to_lowercase();
        self.only.as_ref().is_none_or(|text| plain(&scenario.title).contains(&plain(text)))
    }

    fn nothing_to_play(&self) -> Failure {
        match &self.only {
            Some(text) => Failure::usage(
                format!("no scenario has `{text}` in its title"),
                format!("題名に「{text}」を含むシナリオはありません。"),
            ),
            None => Failure::usage(
                format!(
                    "there are no scenarios in {FOLDER}/*.txt; `pasta test --help` shows one, and `pasta test --all` needs none"
                ),
                format!(
                    "{FOLDER} フォルダの .txt ファイルにシナリオがありません。書き方は「pasta test --help」にあります。「pasta test --all」ならシナリオは要りません。"
                ),
            ),
        }
    }
}

fn failed(language: Language) -> String {
    paint(BAD, language.pick("FAILED", "失敗"))
}

/// Says whether it passed.
fn play(
    out: &mut impl Write,
    scenario: &Scenario,
    file: &ScenarioFile,
    settings: &Settings,
) -> io::Result<bool> {
    let language = settings.language;
    let verdict = scenario.mistakes.is_empty().then(|| stage::play(scenario, file, settings));
    let has_passed = verdict.as_ref().is_some_and(|verdict| verdict.failure.is_none());
    let mark =
        if has_passed { paint(GOOD, language.pick("ok    ", "成功")) } else { failed(language) };
    let place = paint(FAINT, format_args!("({}:{})", file.name(), scenario.line));
    writeln!(out, "{mark} {} {place}", report::printable(&scenario.title))?;
    let Some(verdict) = verdict else {
        return explain(out, &scenario.mistakes, "", language).map(|()| false);
    };
    for (name, diff) in &verdict.updates {
        let note = language.pick(format!("wrote {name}"), format!("{name} を書き込みました"));
        writeln!(out, "  {}", paint(NOTICE, note))?;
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
