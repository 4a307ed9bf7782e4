//! A file of scenarios: titles, and steps under each.

use std::collections::HashSet;
use std::path::PathBuf;

use super::step::{Action, Expectation, Step};
use crate::diagnostic::{Problem, loading, testing as problems};
use crate::project::decode;
use crate::source::{FileId, Location, SourceFile, Sources};
use crate::{Diagnostic, Language};

pub(super) struct ScenarioFile {
    pub path: PathBuf,
    pub scenarios: Vec<Scenario>,
    /// Those that belong to no scenario.
    pub errors: Vec<Diagnostic>,
    /// Holds this file alone.
    sources: Sources,
    language: Language,
}

pub(super) struct Scenario {
    pub title: String,
    pub line: u32,
    /// With their lines.
    pub steps: Vec<(u32, Step)>,
    /// A scenario that has any fails without being played.
    pub errors: Vec<Diagnostic>,
}

impl ScenarioFile {
    /// `name` is the path that messages show.
    pub(super) fn read(path: PathBuf, name: String, limit: usize, language: Language) -> Self {
        let bytes = match std::fs::metadata(&path) {
            Ok(metadata) if metadata.len() > limit as u64 => Err(loading::file_too_large(limit)),
            _ => std::fs::read(&path).map_err(loading::unreadable_file),
        };
        let unreadable = bytes.as_ref().err().cloned();
        let decoded = decode(bytes.unwrap_or_default());
        let mut sources = Sources::default();
        sources.add(SourceFile::new(name, decoded.text.clone()));
        let mut file = Self { path, scenarios: Vec::new(), errors: Vec::new(), sources, language };
        let lines = || (1..).zip(decoded.text.lines().map(str::trim));
        let damaged = lines().find(|(_, text)| decoded.is_damaged && text.contains('\u{fffd}'));
        match (unreadable, damaged) {
            (Some(problem), _) => file.errors.push(file.diagnostic(problem, 1)),
            (_, Some((line, _))) => {
                file.errors.push(file.diagnostic(loading::bad_encoding(), line))
            }
            _ => file.parse(lines()),
        }
        file
    }

    pub(super) fn name(&self) -> &str {
        &self.sources[FileId(0)].name
    }

    pub(super) fn diagnostic(&self, problem: Problem, line: u32) -> Diagnostic {
        let at = Location { file: FileId(0), line };
        problem.on_line(at).to_diagnostic(&self.sources, self.language)
    }

    fn parse<'a>(&mut self, lines: impl Iterator<Item = (u32, &'a str)>) {
        let mut scenarios: Vec<Scenario> = Vec::new();
        let mut snapshots = HashSet::new();
        for (line, text) in
            lines.filter(|(_, text)| !text.is_empty() && !text.starts_with(['#', '＃']))
        {
            if let Some(title) = text.strip_prefix(['*', '＊']) {
                let title = title.trim().to_owned();
                scenarios.push(Scenario { title, line, steps: Vec::new(), errors: Vec::new() });
            } else if let Some(scenario) = scenarios.last_mut() {
                let step = Step::read(text, self.language);
                match step.and_then(|step| scenario.admit(step, &mut snapshots)) {
                    Ok(step) => scenario.steps.push((line, step)),
                    Err(problem) => scenario.errors.push(self.diagnostic(problem, line)),
                }
            } else if self.errors.is_empty() {
                self.errors.push(self.diagnostic(problems::scenario_without_title(), line));
            }
        }
        for scenario in &mut scenarios {
            if scenario.errors.is_empty() && !scenario.has(|step| matches!(step, Step::Expect(_))) {
                let problem = problems::scenario_expects_nothing();
                scenario.errors.push(self.diagnostic(problem, scenario.line));
            }
        }
        self.scenarios = scenarios;
    }
}

impl Scenario {
    pub(super) fn has(&self, is_wanted: impl Fn(&Step) -> bool) -> bool {
        self.steps.iter().any(|(_, step)| is_wanted(step))
    }

    /// Whether the step makes sense after those so far.
    fn admit(&self, step: Step, snapshots: &mut HashSet<String>) -> Result<Step, Problem> {
        // The line that could not be read may have been the action.
        let has_acted = || {
            let mut since_restart =
                self.steps.iter().rev().take_while(|(_, step)| !matches!(step, Step::Restart));
            !self.errors.is_empty() || since_restart.any(|(_, step)| matches!(step, Step::Act(_)))
        };
        match &step {
            Step::Seed(_) if self.has(|step| !matches!(step, Step::Time(_) | Step::Set(..))) => {
                Err(problems::scenario_late_seed())
            }
            Step::Expect(Expectation::Saved(..)) => Ok(step),
            Step::Expect(_) | Step::Act(Action::Choose(_)) if !has_acted() => {
                Err(problems::scenario_too_early())
            }
            // Windows and macOS would give `Boot` and `boot` one file.
            Step::Expect(Expectation::Snapshot(name)) if !snapshots.insert(name.to_lowercase()) => {
                Err(problems::scenario_repeated_snapshot(name))
            }
            _ => Ok(step),
        }
    }
}
