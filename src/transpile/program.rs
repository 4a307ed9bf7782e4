//! A whole ghost as one Rune program that runs without its `.pasta` files.

use std::collections::BTreeSet;
use std::fmt::Write as _;

use serde::{Deserialize, Serialize};

use super::function::{Style, function_name, write_function};
use super::library::{Export, LineOrigins};
use super::literal::Data;
use crate::config::Config;
use crate::dictionary::{Body, BodyKind, CodeId, Dictionary, LabelId, Tables};
use crate::source::Sources;
use crate::syntax::{Statement, StatementKind, TargetName};

/// The module of everything generated; authors cannot use names of this form.
pub(crate) const MODULE: &str = "__pasta__";
pub(crate) const PROGRAM_FORMAT: u32 = 1;

/// What a program says about itself, beside its tables.
#[derive(Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub format: u32,
    pub files: Vec<String>,
    pub settings: Config,
    pub functions: Vec<Export>,
    pub origins: LineOrigins,
    pub shuffle_caches: Vec<Pool>,
}

impl Manifest {
    pub(crate) fn new(
        sources: &Sources,
        settings: Config,
        functions: Vec<Export>,
        origins: LineOrigins,
    ) -> Self {
        let files = sources.iter().map(|(_, file)| file.name.clone()).collect();
        Self {
            format: PROGRAM_FORMAT,
            files,
            settings,
            functions,
            origins,
            shuffle_caches: Vec::new(),
        }
    }
}

/// The labels that a written target deals from, before filters and conditions.
#[derive(Serialize, Deserialize)]
pub(crate) struct Pool {
    pub scope: Option<LabelId>,
    pub target: String,
    pub cards: Vec<LabelId>,
}

/// `library` is the authors' own Rune, which `manifest` describes.
pub(crate) fn write_program(
    library: &str,
    mut manifest: Manifest,
    dictionary: &Dictionary,
    bodies: &[Body],
    sources: &Sources,
) -> String {
    // Writing to a String cannot fail, nor can turning these types into JSON values.
    let mut out = format!("{library}\npub mod {MODULE} {{\n");
    for (id, body) in (0..).map(CodeId).zip(bodies) {
        write_function(
            &mut out,
            id,
            body,
            sources,
            Style { for_reading: true, ..Style::default() },
        );
        out.push('\n');
    }

    if dictionary.tables.story.is_none() {
        manifest.shuffle_caches = pools(dictionary, bodies);
    }
    let code = (0..).map(CodeId).zip(bodies).map(|(id, body)| function_name(id, body));
    write_tables(&mut out, code, &manifest, &dictionary.tables);
    out + "}\n"
}

/// `code` has a Rune expression for the function of each [`CodeId`].
pub(crate) fn write_tables(
    out: &mut String,
    code: impl Iterator<Item = String>,
    manifest: &Manifest,
    tables: &Tables,
) {
    *out += "    // The tables refer to these functions by their place in the list.\n    pub fn code() {\n        [\n";
    for function in code {
        let _ = writeln!(out, "            {function},");
    }
    *out += "        ]\n    }\n";

    write_table(out, "labels", "A label is known by its place here, from 0.", &tables.labels);
    write_table(out, "words", "A scope is a label's number or a speaker's name.", &tables.words);
    write_table(out, "speakers", "The actors and their spots.", &tables.speakers);
    let Manifest { format, files, settings, functions, origins, shuffle_caches } = manifest;
    write_table(
        out,
        "shuffle_caches",
        "The deck of each target, dealt out before the next shuffle.",
        shuffle_caches,
    );
    write_table(out, "functions", "The functions of main.rune and of code blocks.", functions);
    write_table(out, "files", "The sources, for error messages.", files);
    if let Some(story) = &tables.story {
        write_table(out, "roles", "What each label is to the story.", &story.roles);
        write_table(out, "points", "What a save knows each `talk.point` by.", &story.points);
        write_table(out, "mistakes", "The scripts that cannot be played.", &story.mistakes);
        write_constant(out, "dialect", &story.dialect);
        write_constant(out, "digest", &story.digest);
    }
    tables.satori.iter().for_each(|satori| write_constant(out, "satori", satori));
    write_constant(out, "origins", origins);
    write_constant(out, "settings", settings);
    write_constant(out, "format", format);
}

fn data(value: &impl Serialize) -> String {
    Data(&serde_json::to_value(value).unwrap_or_default()).to_string()
}

pub(super) fn write_table(out: &mut String, name: &str, comment: &str, rows: &[impl Serialize]) {
    let _ = write!(out, "\n    // {comment}\n    pub fn {name}() {{\n        [\n");
    for row in rows {
        let _ = writeln!(out, "            {},", data(row));
    }
    *out += "        ]\n    }\n";
}

pub(super) fn write_constant(out: &mut String, name: &str, value: &impl Serialize) {
    let _ = write!(out, "\n    pub fn {name}() {{\n        {}\n    }}\n", data(value));
}

/// One pool for each global name and for each written target.
fn pools(dictionary: &Dictionary, bodies: &[Body]) -> Vec<Pool> {
    let mut targets = BTreeSet::new();
    for (id, label) in (0..).map(LabelId).zip(&dictionary.tables.labels) {
        if label.parent.is_none() {
            targets.insert((None, label.name.key()));
        }
        let Some(BodyKind::Label(statements)) =
            label.code.and_then(|code| bodies.get(code.0 as usize)).map(|body| &body.kind)
        else {
            continue;
        };
        Statement::walk(statements, &mut |statement| {
            if let StatementKind::Call(target)
            | StatementKind::Jump(target)
            | StatementKind::Choice(target, _) = &statement.kind
                && let TargetName::Written(named) = &target.name
            {
                let caller = Some(id).filter(|_| !target.global_only);
                targets
                    .insert((dictionary.local_scope(caller, named.name.key()), named.name.key()));
            }
        });
    }
    let pool = |(scope, target): (_, &str)| Pool {
        scope,
        target: target.to_owned(),
        cards: dictionary.candidates(scope, target),
    };
    targets.into_iter().map(pool).filter(|pool| !pool.cards.is_empty()).collect()
}
