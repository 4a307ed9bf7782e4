//! Plays one scenario on a ghost of its own.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::PathBuf;
use std::rc::Rc;

use serde::Deserialize;
use tempfile::TempDir;

use super::Settings;
use super::link::{Click, Link, links_in};
use super::output::Output;
use super::scenario::{Scenario, ScenarioFile};
use super::snapshot::{self, Snapshot};
use super::step::{Action, Expectation, Step};
use crate::config::CannedAnswers;
use crate::diagnostic::messages::testing as messages;
use crate::diagnostic::{Problem, running, testing as problems};
use crate::runtime::{global_key, operators};
use crate::syntax::Operator;
use crate::tools::input::{self, find_choice};
use crate::tools::report;
use crate::tools::start::{Start, fire};
use crate::tools::style::printable;
use crate::{Diagnostic, Ghost, LocalTime, Talk, TalkState, Token, Value, name};

/// Each click renews a talk's limits, and here nobody tires of clicking.
const MAX_TOKENS: usize = 3_000_000;

/// Why a step failed, and what to show under that.
struct StepFailure(Problem, String);

type Checked<T = ()> = Result<T, StepFailure>;

impl From<Problem> for StepFailure {
    fn from(problem: Problem) -> Self {
        Self(problem, String::new())
    }
}

fn aborted(reason: impl Display) -> StepFailure {
    problems::test_cannot_go_on(reason).into()
}

pub(super) struct Verdict {
    /// With the transcript, the difference or the errors that explain it.
    pub failure: Option<(Diagnostic, String)>,
    /// The file name and the difference of each snapshot that was written.
    pub updates: Vec<(String, String)>,
}

struct Runner<'a> {
    settings: &'a Settings,
    file: &'a ScenarioFile,
    seed: u64,
    clock: Rc<Cell<LocalTime>>,
    canned: Rc<RefCell<CannedAnswers>>,
    /// What the clock said before the `time` steps that have just been taken.
    earlier_time: Option<LocalTime>,
    /// The talk that waits for an answer, and its choices.
    question: Option<(Talk, Vec<String>)>,
    /// Loaded by the first step that needs it.
    ghost: Option<Ghost>,
    output: Output,
    updates: Vec<(String, String)>,
    /// After the ghost, which saves into it when it is dropped.
    save_folder: Option<TempDir>,
    needs_save: bool,
}

/// Stops at the first step that fails, since those after it build on it.
pub(super) fn play(scenario: &Scenario, file: &ScenarioFile, settings: &Settings) -> Verdict {
    let (mut seed, mut now) = (None, super::USUAL_TIME);
    // The ghost starts at the time given before its first action, even if `set` comes first.
    for (_, step) in &scenario.steps {
        match step {
            Step::Seed(given) => seed = seed.or(Some(*given)),
            Step::Time(time) => now = *time,
            Step::Set(..) | Step::Canned(..) => {}
            _ => break,
        }
    }
    let mut runner = Runner {
        settings,
        file,
        seed: seed.unwrap_or(settings.options.seed),
        clock: Rc::new(Cell::new(now)),
        canned: Rc::default(),
        earlier_time: None,
        question: None,
        ghost: None,
        output: Output::default(),
        updates: Vec::new(),
        save_folder: None,
        needs_save: scenario
            .has(|step| matches!(step, Step::Restart | Step::Expect(Expectation::Saved(..)))),
    };
    let failure = scenario.steps.iter().enumerate().find_map(|(index, (line, step))| {
        let next = scenario.steps.get(index + 1);
        let expects_silence = matches!(next, Some((_, Step::Expect(Expectation::Silent))));
        let StepFailure(problem, details) = runner.take(step, expects_silence).err()?;
        Some((file.diagnostic(problem, *line), details))
    });
    Verdict { failure, updates: std::mem::take(&mut runner.updates) }
}

impl Runner<'_> {
    fn take(&mut self, step: &Step, expects_silence: bool) -> Checked {
        let (earlier_time, now) = (self.earlier_time.take(), self.clock.get());
        match step {
            Step::Seed(_) => {}
            Step::Time(time) => {
                self.earlier_time = earlier_time.or(Some(now));
                self.clock.set(*time);
            }
            Step::Set(name, value) => self.ghost()?.set(name, value.clone()).map_err(aborted)?,
            Step::Canned(key, answer) => {
                self.settings.config.check_canned(key.key())?;
                self.canned.borrow_mut().insert(key.clone(), answer.clone());
            }
            Step::Restart => {
                // A time that is set just before a restart passes while the ghost is away.
                self.clock.set(earlier_time.unwrap_or(now));
                self.ghost()?.save().map_err(aborted)?;
                (self.question, self.ghost) = (None, None);
                self.clock.set(now);
                self.seed = self.seed.wrapping_add(1);
                let errors = self.ghost()?.diagnostics().to_vec();
                self.require_no_errors(errors)?;
            }
            Step::Act(action) => {
                let acted = self.act(action, expects_silence);
                let errors = self.ghost()?.take_reports();
                self.require_no_errors(errors).and(acted)?;
            }
            Step::Expect(expectation) => self.check(expectation)?,
        }
        Ok(())
    }

    fn save_path(&mut self) -> Checked<PathBuf> {
        let folder = self.save_folder.take().map_or_else(TempDir::new, Ok).map_err(aborted)?;
        Ok(self.save_folder.insert(folder).path().join("save.json"))
    }

    fn ghost(&mut self) -> Checked<&mut Ghost> {
        let ghost = match self.ghost.take() {
            Some(ghost) => ghost,
            None => {
                let save = self.needs_save.then(|| self.save_path()).transpose()?;
                self.settings
                    .load(self.seed, &self.clock, save, self.canned.clone())
                    .map_err(aborted)?
            }
        };
        Ok(self.ghost.insert(ghost))
    }

    /// Those of the first load have been shown, and fail the run as a whole.
    fn require_no_errors(&self, mut reports: Vec<Diagnostic>) -> Checked {
        reports.retain(|report| report.is_error() && !self.settings.at_load.contains(report));
        Diagnostic::sort(&mut reports);
        let shown: Vec<_> =
            reports.iter().map(|report| report::render(report, self.settings.language)).collect();
        if shown.is_empty() {
            Ok(())
        } else {
            Err(StepFailure(problems::test_script_failed(), shown.join("\n\n")))
        }
    }

    fn act(&mut self, action: &Action, expects_silence: bool) -> Checked {
        let (question, before) = (self.question.take(), std::mem::take(&mut self.output));
        let language = self.settings.language;
        let ghost = self.ghost()?;
        let talk = match action {
            Action::Start => Start::Default { arguments: Vec::new(), restart: false }
                .talk(ghost)
                .map_err(|failure| aborted(failure.into_parts().1.text(language)))?,
            Action::Event(id, references) => {
                let talk = fire(ghost, id, references);
                let is_known =
                    ghost.has_event(id) || matches!(&**id, "OnMouseMove" | "OnSecondChange");
                if talk.is_none() && !is_known && !expects_silence {
                    let nearest = ghost.runtime.dictionary.nearest_label(None, id);
                    return Err(problems::test_unheard_event(id).suggest(nearest).into());
                }
                talk
            }
            Action::Label(name, arguments) => {
                let arguments: Vec<_> = arguments.iter().cloned().map(Value::from).collect();
                let talk = ghost.label(name, &arguments);
                let nearest = || ghost.runtime.dictionary.nearest_label(None, name);
                Some(talk.map_err(|_| running::unknown_label(name).suggest(nearest()))?)
            }
            Action::Choose(answer) => {
                return self.choose(answer, question, &before, expects_silence);
            }
            Action::Wait(seconds) => return (0..*seconds).try_for_each(|_| self.pass_a_second()),
        };
        talk.map_or(Ok(()), |talk| self.play_talk(talk))
    }

    /// The engine's own choices come before the links, in numbering too.
    fn choose(
        &mut self,
        answer: &str,
        question: Option<(Talk, Vec<String>)>,
        before: &Output,
        expects_silence: bool,
    ) -> Checked {
        let (talk, mut texts) =
            question.map_or_else(Default::default, |(talk, texts)| (Some(talk), texts));
        if let Some((mut talk, index)) = talk.zip(find_choice(&texts, answer))
            && talk.choose(index).is_ok()
        {
            return self.play_talk(talk);
        }
        let (links, first) = (links_in(&before.tokens), texts.len());
        texts.extend(links.iter().map(|link| link.text.clone()));
        match find_choice(&texts, answer).and_then(|index| links.get(index.checked_sub(first)?)) {
            Some(link) => self.click(link, expects_silence),
            None => {
                let mut failure = self.failure(problems::test_no_such_choice(answer), before, None);
                let listed = (first..).zip(&links);
                failure.1.extend(
                    listed.map(|(index, link)| format!("\n  [{index}] {}", printable(&link.text))),
                );
                Err(failure)
            }
        }
    }

    fn click(&mut self, link: &Link, expects_silence: bool) -> Checked {
        let events = match link.click() {
            Click::Events(events) => events,
            Click::Script(tokens) => {
                self.output.tokens = tokens;
                return Ok(());
            }
        };
        let mut is_heard = false;
        for (id, references) in events {
            let ghost = self.ghost()?;
            is_heard |= ghost.has_event(&id) || ghost.has_event(link.id());
            if let Some(talk) = fire(ghost, &id, &references) {
                is_heard = true;
                self.play_talk(talk)?;
            }
            if self.output.tokens.iter().any(|token| *token != Token::End) {
                break;
            }
        }
        if is_heard || expects_silence {
            return Ok(());
        }
        let nearest = self.ghost()?.runtime.dictionary.nearest_label(None, link.id());
        Err(problems::test_unheard_event(link.id()).suggest(nearest).into())
    }

    fn pass_a_second(&mut self) -> Checked {
        self.clock.update(|now| now.plus_seconds(1));
        // A background call takes one second of the scenario, however long it really takes.
        self.ghost()?.wait_for_peers();
        self.ghost()?.tick(true).map_or(Ok(()), |talk| self.play_talk(talk))
    }

    /// Clicks on until the talk ends, asks, calls in the background, or rests until the next random talk.
    fn play_talk(&mut self, mut talk: Talk) -> Checked {
        let mut choices = Vec::new();
        loop {
            for token in talk.by_ref() {
                input::note_choice(&mut choices, &token);
                self.output.tokens.push(token);
            }
            match talk.state() {
                _ if self.output.tokens.len() > MAX_TOKENS => {
                    return Err(problems::test_endless().into());
                }
                TalkState::AwaitingClick => talk.resume(),
                TalkState::AwaitingChoice => {
                    self.question = Some((talk, choices));
                    return Ok(());
                }
                _ => return Ok(()),
            }
        }
    }

    fn failure(&self, problem: Problem, output: &Output, around: Option<&str>) -> StepFailure {
        let said =
            Some(output.excerpt(around, self.ghost.as_ref())).filter(|said| !said.is_empty());
        let nothing = messages::nothing_said().text(self.settings.language);
        StepFailure(problem, said.unwrap_or(nothing))
    }

    fn check(&mut self, expectation: &Expectation) -> Checked {
        self.ghost()?;
        let was_said =
            |text| self.ghost.as_ref().is_some_and(|ghost| self.output.includes(text, ghost));
        let (problem, around) = match expectation {
            Expectation::Says(text) if !was_said(text) => (problems::test_not_said(text), None),
            Expectation::DoesNotSay(text) if was_said(text) => {
                (problems::test_said(text), Some(&**text))
            }
            Expectation::Silent if !self.output.is_silent() => (problems::test_not_silent(), None),
            Expectation::Saved(name, value) => return self.check_saved(name, value),
            Expectation::Snapshot(name) => return self.check_snapshot(name),
            _ => return Ok(()),
        };
        Err(self.failure(problem, &self.output, around))
    }

    /// Reads the file back, as the next start would.
    fn check_saved(&mut self, name: &str, expected: &Value) -> Checked {
        #[derive(Deserialize)]
        struct Saved {
            variables: BTreeMap<String, Value>,
        }

        self.ghost()?.save().map_err(aborted)?;
        let runtime = self.ghost()?.runtime.clone();
        // A story's save has its variables only until it ends, and a scenario may ask after that.
        let variables = if runtime.rules().keeps_place {
            let mut variables = runtime.world.globals.borrow().to_map();
            // ADV's are 0 until they are assigned.
            variables
                .extend(self.ghost()?.get(name).map(|value| (global_key(name).to_owned(), value)));
            variables
        } else {
            let bytes = std::fs::read(self.save_path()?).map_err(aborted)?;
            serde_json::from_slice::<Saved>(&bytes).map_err(aborted)?.variables
        };
        let actual = variables.get(global_key(name)).ok_or_else(|| {
            problems::test_not_saved(name)
                .suggest(name::nearest(name, variables.keys().map(String::as_str)))
        })?;
        if operators::apply(Operator::Equal, actual, expected).is_ok_and(|equal| equal.is_true()) {
            return Ok(());
        }
        Err(problems::test_saved_otherwise(name, input::shown(actual), input::shown(expected))
            .into())
    }

    fn check_snapshot(&mut self, name: &str) -> Checked {
        let snapshot = Snapshot::beside(&self.file.path, name);
        let file = &snapshot.file_name;
        let io_failure = |error| aborted(format_args!("{file}: {error}"));
        let (old, new) =
            (snapshot.read().map_err(io_failure)?, snapshot::render(&self.output.tokens));
        if old.as_ref() == Some(&new) {
            return Ok(());
        }
        let diff = snapshot::diff(old.as_deref().unwrap_or_default(), &new);
        match old {
            _ if self.settings.options.update => {
                snapshot.write(&new).map_err(io_failure)?;
                self.updates.push((file.clone(), diff));
                Ok(())
            }
            Some(_) => Err(StepFailure(problems::test_snapshot_differs(file), diff)),
            None => Err(StepFailure(problems::test_snapshot_missing(file), diff)),
        }
    }
}
