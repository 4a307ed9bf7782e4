//! Loads a program that `pasta transpile` printed.

use rune::runtime::Function;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::{Code, Compiler, Library};
use crate::config::Config;
use crate::diagnostic::{Problem, loading as problems};
use crate::dictionary::Tables;
use crate::runtime::convert;
use crate::runtime::guard::Allowance;
use crate::source::{FileId, SourceFile, Sources, Span};
use crate::syntax::story::{Story, mark_twins};
use crate::transpile::{MODULE, Manifest, PROGRAM_FORMAT, Pool};

pub(crate) struct Program {
    /// The names of the files it was made from, without their text.
    pub sources: Sources,
    pub config: Config,
    pub tables: Tables,
    pub pools: Vec<Pool>,
    pub code: Code,
    pub library: Library,
}

impl Program {
    pub(crate) fn load(
        file: FileId,
        source: &SourceFile,
        compiler: &Compiler,
    ) -> Result<Self, Vec<Problem>> {
        let unit = compiler.compile(&source.text).map_err(|errors| {
            let report = |error: super::compiler::CompileError| {
                let range = error.range.unwrap_or_default();
                error.problem.at(file, Span::new(range.start, range.end))
            };
            errors.into_iter().map(report).collect::<Vec<_>>()
        })?;
        let call = |name: &str| -> Result<rune::Value, Problem> {
            let function = compiler.function(&unit, &[MODULE.to_owned(), name.to_owned()])?;
            function.call(()).into_result().map_err(problems::bad_program)
        };
        let read = || -> Result<(Manifest, Tables, Vec<Function>), Problem> {
            let format: u32 = record_field(&call, "format")?;
            if format != PROGRAM_FORMAT {
                return Err(problems::bad_program(format_args!("format {format}")));
            }
            let manifest = record(
                &call,
                &["format", "files", "settings", "functions", "origins", "shuffle_caches"],
            )?;
            let mut tables: Tables = record(&call, &["labels", "words", "speakers"])?;
            if call("dialect").is_ok() {
                let story = record(&call, &["dialect", "roles", "mistakes"])?;
                let digest = record_field(&call, "digest").ok();
                let mut points: Vec<_> = record_field(&call, "points").unwrap_or_default();
                mark_twins(&mut points);
                tables.story = Some(Story { digest, points, ..story });
            }
            if call("satori").is_ok() {
                tables.satori = Some(record_field(&call, "satori")?);
            }
            Ok((manifest, tables, rune::from_value(call("code")?).map_err(problems::bad_program)?))
        };
        let mut allowance = Allowance::for_compiling(source.text.len(), &compiler.limits);
        allowance.steps = compiler.limits.steps.saturating_add(source.text.len());
        let outcome = compiler
            .guard
            .run(&mut allowance, read)
            .unwrap_or_else(|panic| Err(problems::bad_program(panic)));
        let fail = |problem: Problem| vec![problem.at(file, Span::default())];
        let (manifest, tables, functions) = outcome.map_err(fail)?;

        let is_known =
            |label: &crate::dictionary::LabelId| (label.0 as usize) < tables.labels.len();
        if !tables.is_consistent()
            || !manifest.shuffle_caches.iter().flat_map(|pool| &pool.cards).all(is_known)
        {
            return Err(fail(problems::bad_program("its tables do not fit together")));
        }
        let mut sources = Sources::default();
        for name in manifest.files {
            sources.add(SourceFile::new(name, String::new()));
        }
        Ok(Self {
            sources,
            config: Config {
                limits: manifest.settings.limits.within_ceilings(),
                ..manifest.settings
            },
            tables,
            pools: manifest.shuffle_caches,
            code: Code::precompiled(functions),
            library: Library::of_program(
                source.text.clone(),
                manifest.origins,
                unit,
                manifest.functions,
                compiler,
            ),
        })
    }
}

fn record_field<T: DeserializeOwned>(
    call: &impl Fn(&str) -> Result<rune::Value, Problem>,
    name: &str,
) -> Result<T, Problem> {
    serde_json::from_value(convert::to_json(&call(name)?)?).map_err(problems::bad_program)
}

/// A struct whose fields are the results of the functions of the same names.
fn record<T: DeserializeOwned>(
    call: &impl Fn(&str) -> Result<rune::Value, Problem>,
    names: &[&str],
) -> Result<T, Problem> {
    let fields = names.iter().map(|name| Ok(((*name).to_owned(), convert::to_json(&call(name)?)?)));
    serde_json::from_value(Json::Object(fields.collect::<Result<_, Problem>>()?))
        .map_err(problems::bad_program)
}
