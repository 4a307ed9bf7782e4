//! Rune's compiler, under the guard.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use rune::alloc::clone::TryClone as _;
use rune::ast::Spanned as _;
use rune::diagnostics::{Diagnostic, FatalDiagnosticKind};
use rune::runtime::{Function, RuntimeContext};
use rune::{Diagnostics, Options, Source, SourceId, Unit, Vm};

use super::StdLibrary;
use super::explain::{self, Surroundings};
use crate::Error;
use crate::diagnostic::{Problem, loading as problems};
use crate::limits::Limits;
use crate::runtime::guard::{self, Allowance, Guard};
use crate::syntax::rune::RuneOutline;

/// The native functions. They are handed to the compiler, because they run what it compiles.
pub(crate) struct Bindings {
    pub for_generated: fn() -> Result<rune::Context, rune::ContextError>,
    pub for_authors: fn(StdLibrary) -> Result<rune::Context, rune::ContextError>,
    /// Points authors' code at the stand-ins for natives.
    pub redirect: fn(&str) -> Option<String>,
    pub pasta_functions: fn() -> Vec<&'static str>,
}

/// What Rune code can call.
pub(crate) struct RuneContext {
    for_compiling: rune::Context,
    for_running: Arc<RuntimeContext>,
}

impl RuneContext {
    /// Rune's standard library and the `pasta` module, which take milliseconds and megabytes to set
    /// up. Ghosts share them, and the last to go frees them, since the library may be unloaded next.
    pub(crate) fn for_authors(
        bindings: &Bindings,
        library: StdLibrary,
    ) -> Result<Arc<Self>, Error> {
        static SHARED: Mutex<[Weak<RuneContext>; 2]> = Mutex::new([Weak::new(), Weak::new()]);
        let shared = &mut SHARED.lock().unwrap_or_else(PoisonError::into_inner)[library as usize];
        if let Some(context) = shared.upgrade() {
            return Ok(context);
        }
        let context = Arc::new(Self::new((bindings.for_authors)(library))?);
        *shared = Arc::downgrade(&context);
        Ok(context)
    }

    fn new(context: Result<rune::Context, rune::ContextError>) -> Result<Self, Error> {
        let context = context.map_err(cannot_start)?;
        let for_running = Arc::new(context.runtime().map_err(cannot_start)?);
        Ok(Self { for_compiling: context, for_running })
    }
}

fn cannot_start(error: impl std::fmt::Display) -> Error {
    Error::Start { reason: error.to_string() }
}

pub(crate) struct Compiler {
    for_generated: RuneContext,
    /// None if the ghost has no Rune of its own.
    for_authors: Option<Arc<RuneContext>>,
    /// Set up when an error first needs a method to suggest.
    whole: OnceCell<Option<Arc<RuneContext>>>,
    bindings: &'static Bindings,
    pub guard: Guard,
    pub limits: Limits,
}

pub(crate) struct CompileError {
    pub problem: Problem,
    /// Bytes of the compiled text; none if the error is about all of it.
    pub range: Option<Range<usize>>,
}

impl Compiler {
    /// `library` is none if the ghost has no Rune of its own.
    pub(crate) fn new(
        limits: Limits,
        library: Option<StdLibrary>,
        bindings: &'static Bindings,
    ) -> Result<Self, Error> {
        Ok(Self {
            for_generated: RuneContext::new((bindings.for_generated)())?,
            for_authors: library.map(|it| RuneContext::for_authors(bindings, it)).transpose()?,
            whole: OnceCell::new(),
            guard: Guard::new(library.map_or(0, |_| limits.memory)).map_err(cannot_start)?,
            bindings,
            limits,
        })
    }

    pub(super) fn surroundings(&self) -> Surroundings<'static> {
        Surroundings {
            pasta_functions: Some(self.bindings.pasta_functions),
            ..Surroundings::default()
        }
    }

    fn authors_context(&self) -> &RuneContext {
        self.for_authors.as_deref().unwrap_or(&self.for_generated)
    }

    pub(crate) fn natives(&self) -> &RuntimeContext {
        &self.authors_context().for_running
    }

    /// With those that the author's code does not name.
    pub(super) fn all_natives(&self) -> &RuntimeContext {
        let set_up = || RuneContext::for_authors(self.bindings, StdLibrary::Whole).ok();
        let unmetered = || self.guard.run(&mut { Allowance::UNLIMITED }, set_up).ok()?;
        let whole = self.whole.get_or_init(|| guard::off_the_clock(unmetered));
        whole.as_ref().map_or(self.natives(), |context| &context.for_running)
    }

    /// Compiles authors' code. Fails with at least one error.
    pub(crate) fn compile(&self, text: &str) -> Result<Arc<Unit>, Vec<CompileError>> {
        let build = |text: &str| self.build(text, self.authors_context());
        // Errors are to quote the names that the author wrote.
        let redirected = (self.bindings.redirect)(text).and_then(|text| build(&text).ok());
        redirected.map_or_else(|| build(text), Ok).map(Arc::new)
    }

    /// Compiles generated code and gives the functions of these names.
    pub(crate) fn compile_generated(
        &self,
        text: &str,
        names: impl Iterator<Item = String>,
    ) -> Result<Vec<Function>, Problem> {
        let unit = self
            .build(text, &self.for_generated)
            .map_err(|mut errors| errors.swap_remove(0).problem)?;
        // It knows its own lines, and the debug information is most of a unit's size.
        let lean = unit.logic().try_clone().and_then(|logic| Unit::from_parts(logic, None));
        let unit = Arc::new(lean.map_err(problems::rune_compile)?);
        names.map(|name| function_in(&self.for_generated, &unit, &[name])).collect()
    }

    fn build(&self, text: &str, context: &RuneContext) -> Result<Unit, Vec<CompileError>> {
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
                .with_context(&context.for_compiling)
                .with_diagnostics(&mut diagnostics)
                .with_options(&Options::default())
                .build();
            unit.map_err(|error| {
                let identifiers = RuneOutline::scan(text).mentions;
                let around =
                    Surroundings { identifiers: Some(&identifiers), ..self.surroundings() };
                let fatal = |diagnostic| fatal_error(diagnostic, text, around);
                let errors: Vec<_> = diagnostics.diagnostics().iter().filter_map(fatal).collect();
                if errors.is_empty() { whole(&error) } else { errors }
            })
        })
    }

    /// Only parses.
    pub(crate) fn check_syntax(&self, text: &str) -> Result<(), Vec<CompileError>> {
        self.guarded(text, || {
            match rune::parse::parse_all::<rune::ast::File>(text, SourceId::empty(), false) {
                Ok(_) => Ok(()),
                Err(error) => Err(vec![located(&error, text, self.surroundings())]),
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

    /// A public function of a unit of authors' code.
    pub(crate) fn function(&self, unit: &Arc<Unit>, path: &[String]) -> Result<Function, Problem> {
        function_in(self.authors_context(), unit, path)
    }
}

fn function_in(
    context: &RuneContext,
    unit: &Arc<Unit>,
    path: &[String],
) -> Result<Function, Problem> {
    let vm = Vm::new(context.for_running.clone(), unit.clone());
    let path: Vec<_> = path.iter().map(String::as_str).collect();
    vm.lookup_function(rune::Hash::type_hash(&path[..]))
        .map_err(|_| problems::bad_program(format_args!("no {}", path.join("::"))))
}

fn located(error: &rune::compile::Error, text: &str, around: Surroundings<'_>) -> CompileError {
    let range = error.span().range();
    let marked = text.get(range.clone()).unwrap_or_default();
    let around = Surroundings { marked, ..around };
    let problem = explain::compile_error(&without_generated_paths(&error.to_string()), around);
    CompileError { problem, range: (range.end > 0).then_some(range) }
}

/// `{root}::__block_0__::greet` is `greet` to its author.
fn without_generated_paths(message: &str) -> String {
    let is_generated =
        |part: &str| part == "{root}::" || part.starts_with("__") && part.ends_with("__::");
    let parts = message.split_inclusive([' ', '`']).flat_map(|word| word.split_inclusive("::"));
    parts.filter(|part| !is_generated(part)).collect()
}

fn fatal_error(
    diagnostic: &Diagnostic,
    text: &str,
    around: Surroundings<'_>,
) -> Option<CompileError> {
    let Diagnostic::Fatal(fatal) = diagnostic else { return None };
    Some(match fatal.kind() {
        FatalDiagnosticKind::CompileError(error) => located(error, text, around),
        other => CompileError { problem: problems::rune_compile(other), range: None },
    })
}
