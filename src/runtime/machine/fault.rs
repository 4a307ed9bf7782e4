//! How a failure travels, and how it becomes an `error` token.

use rune::runtime::{RuntimeError, VmError};

use super::Machine;
use crate::Token;
use crate::diagnostic::{Problem, Report, running as problems};
use crate::runtime::code::explain::{self, Surroundings};
use crate::runtime::deck::Reentered;
use crate::runtime::guard;

/// A loop that fails each time round would otherwise bury its first error.
const MOST_ERRORS: usize = 256;

pub(crate) type Outcome<T> = Result<T, Fault>;

pub(crate) enum Fault {
    /// The current line failed.
    Failed(Problem),
    /// An author's Rune code failed.
    FailedAt(Box<Report>),
    /// Something inside failed and has said so.
    Reported,
    /// The talk cannot go on; the machine knows why.
    Stopped,
}

impl From<Problem> for Fault {
    fn from(problem: Problem) -> Self {
        Self::Failed(problem)
    }
}

impl From<RuntimeError> for Fault {
    fn from(error: RuntimeError) -> Self {
        explain::failure(&error.to_string(), Surroundings::default()).into()
    }
}

impl From<rune::alloc::Error> for Fault {
    fn from(error: rune::alloc::Error) -> Self {
        problems::rune_failed(error).into()
    }
}

impl From<Reentered> for Fault {
    fn from(_: Reentered) -> Self {
        problems::circular_condition().into()
    }
}

impl Machine {
    /// Ends the talk with this problem, unless an earlier one already has.
    pub(super) fn stop(&self, problem: Problem) -> Fault {
        self.stop_with(problem.on_line(self.location()))
    }

    pub(super) fn stop_with(&self, mut report: Report) -> Fault {
        report.trace = self.trace();
        self.stopped.borrow_mut().get_or_insert(report);
        Fault::Stopped
    }

    pub(super) fn check_limits(&self) -> Outcome<()> {
        match guard::exhausted() {
            Some(exhausted) => Err(self.stop(exhausted.problem(&self.runtime.config.limits))),
            None if self.stopped.borrow().is_some() => Err(Fault::Stopped),
            None => Ok(()),
        }
    }

    /// Reports the fault. Fails only if the talk cannot go on.
    pub(super) fn recover(&self, fault: Fault) -> Outcome<()> {
        // Once a limit is reached everything fails, and the limit is the real cause.
        self.check_limits()?;
        let mut report = match fault {
            Fault::Failed(problem) => problem.on_line(self.location()),
            Fault::FailedAt(report) => *report,
            Fault::Reported => return Ok(()),
            Fault::Stopped => return Err(Fault::Stopped),
        };
        // Whatever comes later in a story may depend on what failed.
        if self.runtime.story().is_some() {
            return Err(self.stop_with(report));
        }
        self.errors.set(self.errors.get() + 1);
        if self.errors.get() > MOST_ERRORS {
            return Err(self.stop(problems::error_limit(MOST_ERRORS)));
        }
        report.trace = self.trace();
        self.emit_report(&report);
        Ok(())
    }

    pub(super) fn emit_report(&self, report: &Report) {
        let diagnostic = self.runtime.word(report);
        let (mut message, file) = (diagnostic.message.clone(), diagnostic.file.clone());
        // A token that points into a .rune file would otherwise not tell which talk it is about.
        if crate::project::has_extension(&file, "rune") && !diagnostic.trace.is_empty() {
            message += &format!(" [{}]", diagnostic.trace.join(" ← "));
        }
        self.voice.borrow_mut().error(Token::Error { message, file, line: diagnostic.line });
        self.runtime.world.report(diagnostic);
    }

    pub(crate) fn warn(&self, problem: Problem) {
        self.runtime.world.report(self.runtime.word(&problem.on_line(self.location())));
    }

    /// Runs one step of a generated element. Nothing means that the VM must unwind.
    pub(crate) fn try_element(
        &self,
        step: impl FnOnce() -> Outcome<rune::Value>,
        skipped: fn() -> Outcome<rune::Value>,
    ) -> Option<rune::Value> {
        if !self.element_failed.get() {
            match step() {
                Ok(value) => return Some(value),
                Err(fault) => self.recover(fault).ok()?,
            }
            self.element_failed.set(true);
        }
        skipped().ok()
    }

    /// Keeps the fault for [`Self::vm_fault`], since a VM error carries only text.
    pub(crate) fn unwind_with(&self, fault: Fault) {
        self.unwinding.set(Some(fault));
    }

    pub(super) fn vm_fault(&self, error: &VmError) -> Fault {
        let runtime = &self.runtime;
        let blame = |problem| runtime.library.blame(problem, error, &runtime.sources);
        let unwinding = self.unwinding.take();
        if let Some(exhausted) = guard::exhausted() {
            return match blame(exhausted.problem(&runtime.config.limits)) {
                Ok(report) => self.stop_with(report),
                Err(problem) => self.stop(problem),
            };
        }
        match unwinding.unwrap_or_else(|| runtime.library.explain(error, &runtime.compiler).into())
        {
            Fault::Failed(problem) => {
                blame(problem).map_or_else(Fault::Failed, |report| Fault::FailedAt(report.into()))
            }
            fault => fault,
        }
    }
}
