//! The authors' own Rune functions, compiled at load.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use rune::Unit;
use rune::runtime::debug::DebugArgs;
use rune::runtime::{Function, VmError};

use super::Compiler;
use super::compiler::CompileError;
use super::explain::{self, Surroundings};
use crate::Language;
use crate::diagnostic::{Problem, Problems, syntax as problems};
use crate::dictionary::Scope;
use crate::name::{self, Name};
use crate::resolve::{self, Functions, Origin};
use crate::runtime::guard::{self, Allowance};
use crate::source::{SourceFile, Sources, Span};
use crate::syntax::rune::{MAX_NESTING, RuneOutline, declared_names};
use crate::transpile::{Export, LibrarySource, LineOrigins, MAIN, MODULE, Piece};

/// Rune reports some kinds of error one at a time; after this many tries no code is kept.
const MAX_COMPILATIONS: usize = 32;

pub(crate) struct Library {
    /// The text that was compiled.
    pub source: SourceFile,
    pub origins: LineOrigins,
    pub exports: Vec<Export>,
    /// What `names` says of them is for the resolver to take.
    pub compiled: Vec<Function>,
    pub names: Functions,
    /// What the code that was left out defines, with the place of the error that is to blame.
    pub left_out: BTreeMap<Name, Vec<(Scope, String)>>,
    unit: Option<Arc<Unit>>,
    /// Read when an error first needs a name to suggest.
    identifiers: OnceCell<BTreeSet<String>>,
}

impl Library {
    fn uncompiled(text: String, origins: LineOrigins) -> Self {
        let source = SourceFile::new(String::new(), text);
        Self {
            source,
            origins,
            exports: Vec::new(),
            compiled: Vec::new(),
            names: Functions::default(),
            left_out: BTreeMap::new(),
            unit: None,
            identifiers: OnceCell::new(),
        }
    }

    /// Leaves out, and reports, each file or block that does not compile.
    pub(crate) fn compile(
        mut code: LibrarySource,
        sources: &Sources,
        compiler: &Compiler,
        reports: &mut Problems,
    ) -> Self {
        let pieces = std::mem::take(&mut code.pieces);
        let mut causes = BTreeMap::new();
        let mut library =
            Self::compile_pieces(&mut code, &pieces, sources, compiler, |group, report| {
                causes.entry(group).or_insert_with(|| {
                    let found = report.to_diagnostic(sources, Language::English);
                    format!("{}:{}", found.file, found.line)
                });
                reports.push(report);
            });
        for piece in pieces.iter().filter(|piece| code.is_dropped(piece.group)) {
            let source = &sources[piece.file];
            let cause = causes.get(&piece.group).or(causes.get(&MAIN)).unwrap_or(&source.name);
            for name in declared_names(source.slice(piece.span)) {
                let definitions = library.left_out.entry(Name::new(name)).or_default();
                definitions.push((piece.scope.clone(), cause.clone()));
            }
        }
        library
    }

    /// Each error is reported with the group that it drops.
    fn compile_pieces(
        code: &mut LibrarySource,
        pieces: &[Piece],
        sources: &Sources,
        compiler: &Compiler,
        mut report: impl FnMut(usize, Problem),
    ) -> Self {
        for piece in pieces {
            let errors = match piece.too_deep {
                Some(span) => vec![problems::rune_too_deep(MAX_NESTING).at(piece.file, span)],
                None => {
                    let text = sources[piece.file].slice(piece.span);
                    let errors = compiler
                        .check_syntax(&piece.patches.apply(text, Span::new(0, text.len())))
                        .err();
                    let in_file =
                        |offset| piece.span.start as usize + piece.patches.original(offset);
                    let report = |CompileError { problem, range }| {
                        let range = range.unwrap_or_default();
                        problem.at(piece.file, Span::new(in_file(range.start), in_file(range.end)))
                    };
                    errors.into_iter().flatten().map(report).collect()
                }
            };
            for error in errors {
                code.drop_group(piece.group);
                report(piece.group, error);
            }
        }
        let Some(first) = pieces.first() else {
            return Self::uncompiled(code.text(), code.origins());
        };
        for attempt in 1.. {
            let library = Self::uncompiled(code.text(), code.origins());
            let errors = match compiler.compile(&library.source.text) {
                Ok(unit) => return library.with_unit(unit, code.exports(), compiler),
                Err(errors) => errors,
            };
            let groups = code.groups_by_line();
            let mut culprits = Vec::new();
            for CompileError { problem, range } in errors {
                let line = range.as_ref().map(|range| library.source.line_of(range.start as u32));
                let group = line
                    .and_then(|line| *groups.get(line as usize - 1)?)
                    .filter(|_| attempt < MAX_COMPILATIONS);
                let Some((group, range)) = group.zip(range) else {
                    report(
                        MAIN,
                        problem.at(first.file, Span { end: first.span.start, ..first.span }),
                    );
                    code.drop_everything();
                    return Self::uncompiled(code.text(), code.origins());
                };
                if !code.misses_main(group)
                    && let Ok(error) = library.place(problem, range, sources)
                {
                    report(group, error);
                }
                culprits.push(group);
            }
            culprits.into_iter().for_each(|group| code.drop_group(group));
        }
        Self::uncompiled(code.text(), code.origins())
    }

    /// For a transpiled program, which is compiled whole.
    pub(super) fn of_program(
        text: String,
        origins: LineOrigins,
        unit: Arc<Unit>,
        exports: Vec<Export>,
        compiler: &Compiler,
    ) -> Self {
        Self::uncompiled(text, origins).with_unit(unit, exports, compiler)
    }

    fn with_unit(mut self, unit: Arc<Unit>, exports: Vec<Export>, compiler: &Compiler) -> Self {
        for export in &exports {
            let Ok(getter) = compiler.function(&unit, &export.getter) else { continue };
            let fetch = || getter.call::<Function>(()).into_result().ok();
            // A constant's getter gives its value instead of a function.
            let fetched = compiler.guard.run(&mut Allowance::of(&compiler.limits), fetch);
            let (table, parameters, function) = match fetched {
                Ok(Some(function)) => (&mut self.names.own, parameters(&unit, &function), function),
                _ => (&mut self.names.constants, Some(Vec::new()), getter),
            };
            let parameters = parameters.unwrap_or_else(|| vec![resolve::SEVERAL.to_owned()]);
            let origin = Origin::Rune(export.scope.clone(), self.compiled.len());
            let by_scope = table.entry(export.name.clone()).or_default();
            by_scope.insert(export.scope.clone(), resolve::Function { origin, parameters });
            self.compiled.push(function);
        }
        Self { exports, unit: Some(unit), ..self }
    }

    /// Points the problem at the author's own line, or gives it back if the error arose elsewhere.
    pub(crate) fn blame(
        &self,
        problem: Problem,
        error: &VmError,
        sources: &Sources,
    ) -> Result<Problem, Problem> {
        match self.range_of(error) {
            Some(range) => self.place(problem, range, sources),
            None => Err(problem),
        }
    }

    pub(crate) fn explain(&self, error: &VmError, compiler: &Compiler) -> Problem {
        let text = &self.source.text;
        let scan = || guard::off_the_clock(|| RuneOutline::scan(self.authors_text()).mentions);
        let around = Surroundings {
            marked: self.range_of(error).and_then(|range| text.get(range)).unwrap_or_default(),
            identifiers: Some(self.identifiers.get_or_init(scan)),
            compiled: self.unit.as_deref().map(|unit| (unit, compiler.all_natives())),
            ..compiler.surroundings()
        };
        explain::failure(&error.to_string(), around)
    }

    /// Without the generated part of a transpiled program.
    fn authors_text(&self) -> &str {
        self.source.text.split(&format!("\npub mod {MODULE} ")).next().unwrap_or_default()
    }

    fn range_of(&self, error: &VmError) -> Option<Range<usize>> {
        let (own, location) = (self.unit.as_ref()?, error.first_location()?);
        let debug = own.debug_info().filter(|_| Arc::ptr_eq(own, &location.unit))?;
        Some(debug.instruction_at(location.ip)?.span.range())
    }

    fn place(
        &self,
        problem: Problem,
        range: Range<usize>,
        sources: &Sources,
    ) -> Result<Problem, Problem> {
        let line = self.source.line_of(range.start as u32);
        let Some((origin, copy)) = self.origins.of(line).zip(self.source.line_span(line)) else {
            return Err(problem);
        };
        let source = &sources[origin.file];
        let (copied, offset) = (self.source.slice(copy), range.start - copy.start as usize);
        // A copied line differs from the author's only by what was added at its start or end.
        let original = source.line_span(origin.line).filter(|_| !source.text.is_empty());
        let start = original.and_then(|line| match copied.strip_suffix(source.slice(line)) {
            Some(added) => Some(line.start as usize + offset.checked_sub(added.len())?),
            None => source
                .slice(line)
                .starts_with(copied.get(..offset)?)
                .then_some(line.start as usize + offset),
        });
        Ok(match start {
            Some(start) => problem.at(origin.file, Span::new(start, start + range.len())),
            None => problem.on_line(origin),
        })
    }
}

fn parameters(unit: &Unit, function: &Function) -> Option<Vec<String>> {
    match &unit.debug_info()?.functions.get(&function.type_hash())?.args {
        DebugArgs::Named(names) => {
            Some(names.iter().map(|written| name::key(written).into_owned()).collect())
        }
        DebugArgs::EmptyArgs => Some(Vec::new()),
        DebugArgs::TupleArgs(_) => None,
    }
}
