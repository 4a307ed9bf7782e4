//! How a fault becomes an `error` token, and whether the talk goes on after it.

use rune::runtime::VmError;

use super::{Fault, Machine, Outcome};
use crate::Token;
use crate::diagnostic::{Problem, running as problems};
use crate::runtime::guard;

/// A loop that fails each time round would otherwise bury its first error.
const MAX_ERRORS: usize = 256;

impl Machine {
    /// Reports the fault. Fails only if the talk cannot go on.
    pub(super) fn recover(&self, fault: Fault) -> Outcome<()> {
        // Once a limit is reached everything fails, and the limit is the real cause.
        self.stack.check_limits()?;
        let report = match fault {
            Fault::Failed(problem) if problem.is_placed() => problem,
            Fault::Failed(problem) => problem.on_line(self.stack.location()),
            Fault::Reported => return Ok(()),
            Fault::Stopped => return Err(Fault::Stopped),
        };
        if self.probe_failed.get().is_some() {
            self.probe_failed.set(Some(true));
            return Ok(());
        }
        if self.runtime.rules().stops_at_failure {
            return Err(self.stack.stop_with(report));
        }
        self.errors.set(self.errors.get() + 1);
        if self.errors.get() > MAX_ERRORS {
            return Err(self.stack.stop(problems::error_limit(MAX_ERRORS)));
        }
        self.emit_report(&report.with_trace(self.stack.trace()));
        Ok(())
    }

    pub(super) fn emit_report(&self, report: &Problem) {
        let diagnostic = self.runtime.word(report);
        let (mut message, file) = (diagnostic.message.clone(), diagnostic.file.clone());
        // A token that points into a .rune file would otherwise not tell which talk it is about.
        if crate::project::has_extension(&file, "rune") && !diagnostic.trace.is_empty() {
            message += &format!(" [{}]", diagnostic.trace.join(" ← "));
        }
        self.output().error(Token::Error { message, file, line: diagnostic.line });
        self.runtime.world.report(diagnostic);
    }

    pub(crate) fn warn(&self, problem: Problem) {
        self.runtime.world.report(self.runtime.word(&problem.on_line(self.stack.location())));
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
            let problem = exhausted.problem(&runtime.config.limits);
            // Which call of a recursion meets the end of the stack differs from build to build.
            return match if exhausted == guard::Exhausted::Stack {
                Err(problem)
            } else {
                blame(problem)
            } {
                Ok(report) => self.stack.stop_with(report),
                Err(problem) => self.stack.stop(problem),
            };
        }
        match unwinding.unwrap_or_else(|| runtime.library.explain(error, &runtime.compiler).into())
        {
            Fault::Failed(problem) if !problem.is_placed() => {
                blame(problem).unwrap_or_else(|it| it).into()
            }
            fault => fault,
        }
    }
}
