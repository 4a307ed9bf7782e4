//! Rune's compiler, under the guard.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use rune::ast::Spanned as _;
use rune::diagnostics::{Diagnostic, FatalDiagnosticKind};
use rune::runtime::{Function, RuntimeContext};
use rune::{Diagnostics, Options, Source, SourceId, Unit, Vm};

use crate::Error;
use crate::diagnostic::{Problem, loading as problems};
use crate::limits::Limits;
use crate::runtime::guard::{self, Allowance, Guard};
use crate::runtime::module;

/// Rune's standard library and the `pasta` module. They hold no state, so ghosts share them.
pub(crate) struct RuneContext {
    for_compiling: rune::Context,
    for_running: Arc<RuntimeContext>,
}

impl RuneContext {
    /// The last ghost to go frees it, since a baseware may then unload the library.
    pub(crate) fn shared() -> Result<Arc<Self>, Error> {
        static SHARED: Mutex<Weak<RuneContext>> = Mutex::new(Weak::new());
        let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(context) = shared.upgrade() {
            return Ok(context);
        }
        let context =
            Arc::new(Self::new().map_err(|error| Error::Start { reason: error.to_string() })?);
        *shared = Arc::downgrade(&context);
        Ok(context)
    }

    fn new() -> Result<Self, rune::ContextError> {
        let mut context = rune::Context::with_config(false)?;
        module::install(&mut context)?;
        Ok(Self { for_running: Arc::new(context.runtime()?), for_compiling: context })
    }
}

pub(crate) struct Compiler {
    context: Arc<RuneContext>,
    pub guard: Guard,
    pub limits: Limits,
}

pub(crate) struct CompileError {
    pub problem: Problem,
    /// Bytes of the compiled text; none if the error is about all of it.
    pub range: Option<Range<usize>>,
}

impl Compiler {
    pub(crate) fn new(
        context: Arc<RuneContext>,
        limits: Limits,
        has_authors_code: bool,
    ) -> Result<Self, Error> {
        let guard = Guard::new(if has_authors_code { limits.memory } else { 0 });
        Ok(Self {
            context,
            limits,
            guard: guard.map_err(|error| Error::Start { reason: error.to_string() })?,
        })
    }

    /// Fails with at least one error.
    pub(crate) fn compile(&self, text: &str) -> Result<Arc<Unit>, Vec<CompileError>> {
        self.guarded(text, || {
            let whole = |reason: &dyn std::fmt::Display| {
                vec![CompileError { problem: problems::rune_compile(reason), range: None }]
            };
            let mut sources = rune::Sources::new();
            Source::memory(text)
                .and_then(|source| sources.insert(source))
                .map_err(|error| whole(&error))?;
            let mut diagnostics = Diagnostics::without_warnings();
            let unit = rune::prepare(&mut sources)
                .with_context(&self.context.for_compiling)
                .with_diagnostics(&mut diagnostics)
                .with_options(&Options::default())
                .build();
            unit.map(Arc::new).map_err(|error| {
                let errors: Vec<_> =
                    diagnostics.diagnostics().iter().filter_map(fatal_error).collect();
                if errors.is_empty() { whole(&error) } else { errors }
            })
        })
    }

    /// Only parses.
    pub(crate) fn check_syntax(&self, text: &str) -> Result<(), Vec<CompileError>> {
        self.guarded(text, || {
            match rune::parse::parse_all::<rune::ast::File>(text, SourceId::empty(), false) {
                Ok(_) => Ok(()),
                Err(error) => Err(vec![located(&error)]),
            }
        })
    }

    fn guarded<T>(
        &self,
        text: &str,
        work: impl FnOnce() -> Result<T, Vec<CompileError>>,
    ) -> Result<T, Vec<CompileError>> {
        let mut allowance = Allowance::for_compiling(text.len(), &self.limits);
        let outcome = self.guard.run(&mut allowance, || {
            work().map_err(|mut errors| {
                if let Some(exhausted) = guard::exhausted() {
                    errors.truncate(1);
                    errors
                        .iter_mut()
                        .for_each(|error| error.problem = exhausted.problem(&self.limits));
                }
                errors
            })
        });
        outcome.unwrap_or_else(|panic| {
            Err(vec![CompileError { problem: problems::rune_compile(panic), range: None }])
        })
    }

    /// A public function of the unit.
    pub(crate) fn function(&self, unit: &Arc<Unit>, path: &[String]) -> Result<Function, Problem> {
        let vm = Vm::new(self.context.for_running.clone(), unit.clone());
        let path: Vec<_> = path.iter().map(String::as_str).collect();
        vm.lookup_function(rune::Hash::type_hash(&path[..]))
            .map_err(|_| problems::bad_program(format_args!("no {}", path.join("::"))))
    }
}

fn located(error: &rune::compile::Error) -> CompileError {
    let range = error.span().range();
    CompileError { problem: problems::rune_compile(error), range: (range.end > 0).then_some(range) }
}

fn fatal_error(diagnostic: &Diagnostic) -> Option<CompileError> {
    let Diagnostic::Fatal(fatal) = diagnostic else { return None };
    Some(match fatal.kind() {
        FatalDiagnosticKind::CompileError(error) => located(error),
        other => CompileError { problem: problems::rune_compile(other), range: None },
    })
}
