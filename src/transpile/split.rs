//! A ghost as a Rune file for each source, so that an edit changes little else in a diff.
//!
//! Nothing in a file depends on another file, or on how many lines or labels come before it: a
//! function is numbered by its content and counts lines from its `top`, and a row of the tables gives
//! its line as a step from the row before. src/runtime/code/join.rs makes one program of them again.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write as _;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json, json};
use xxhash_rust::xxh3::xxh3_64;

use super::function::{Style, function_name, write_function};
use super::program::{PROGRAM_FORMAT, write_constant, write_table};
use crate::config::Config;
use crate::dictionary::{self, Body, CodeBlock, CodeId, Scope, Tables};
use crate::identity::Identity;
use crate::project::{TABLES_FILE, has_extension};
use crate::source::{FileId, Sources};
use crate::syntax::Script;
use crate::syntax::story::{Point, Role};

pub(crate) const TABLES_HEADING: &str =
    "// The tables that a Pasta ghost's Rune files share. `pasta run` plays this folder.";
pub(crate) const PART_HEADING: &str = "// Written by `pasta transpile --split` from ";
/// Ends a copy of the author's Rune, whose lines keep their numbers.
pub(crate) const COPY_FOOTER: &str = "// Copied by `pasta transpile --split`. Edit the original.";
/// Opens a file's tables. Its functions stand above, and the author's code blocks below.
const TABLES_MODULE: &str = "\npub mod __tables__ {\n";

pub(crate) type Row = Map<String, Json>;

/// A source and the file that it became. A story's comes again after each `#include` in it.
#[derive(Serialize, Deserialize)]
pub(crate) struct PartName {
    pub source: String,
    pub file: String,
}

/// The text of one file, in its three sections.
pub(crate) struct Sections<'a> {
    pub functions: &'a str,
    /// Without the module around them.
    pub tables: &'a str,
    blocks: &'a str,
}

impl<'a> Sections<'a> {
    pub(crate) fn of(text: &'a str) -> Option<Self> {
        let (functions, rest) = text.split_once(TABLES_MODULE)?;
        let (tables, blocks) = rest.split_once("\n}\n")?;
        Some(Self { functions, tables, blocks })
    }

    pub(crate) fn block(&self, module: &str) -> Option<&'a str> {
        let (opening, closing) = block_frame(module);
        Some(self.blocks.split_once(&opening)?.1.split_once(&closing)?.0)
    }
}

/// The module is named after the code's hash, so the code cannot hold the closing line.
fn block_frame(module: &str) -> (String, String) {
    (format!("\nmod {module} {{\n"), format!("\n}} // {module}\n"))
}

/// Visits whatever has an `at`, in the same order for writing and for reading.
pub(crate) fn for_each_place(row: &mut Row, visit: &mut impl FnMut(&mut Row)) {
    fn within(value: &mut Json, visit: &mut impl FnMut(&mut Row)) {
        match value {
            Json::Object(row) => for_each_place(row, visit),
            Json::Array(items) => items.iter_mut().for_each(|item| within(item, visit)),
            _ => {}
        }
    }
    if row.contains_key("at") {
        visit(row);
    }
    row.sort_keys();
    row.values_mut().for_each(|value| within(value, visit));
}

/// The names and texts of the files, the tables first.
pub(crate) fn write_split(
    scripts: &[Script],
    sources: &Sources,
    config: &Config,
    tables: &Tables,
) -> Vec<(String, String)> {
    let authors = sources.iter().map(|(_, it)| it).filter(|it| has_extension(&it.name, "rune"));
    let mut files: Vec<_> =
        authors.map(|it| (it.name.clone(), format!("{}\n{COPY_FOOTER}\n", it.text))).collect();
    let has_main = !files.is_empty();
    // `mod a;` would find an a.rune before the author's a/mod.rune.
    let names = files.iter().map(|(name, _)| name.to_lowercase());
    let mut taken: HashSet<_> =
        names.flat_map(|it| [it.replace("/mod.rune", ".rune"), it]).collect();
    taken.insert(TABLES_FILE.to_owned());

    let (mut parts, mut order) = (BTreeMap::<FileId, Part>::new(), Vec::new());
    let mut roles = tables.story.iter().flat_map(|story| story.roles.iter().zip(&story.points));
    for script in scripts {
        let source = sources[script.file].name.clone();
        let part = parts.entry(script.file).or_insert_with(|| Part::named(&source, &mut taken));
        part.add(script, sources, config, &mut roles);
        order.push(PartName { source, file: part.name.clone() });
    }
    // Each part has its share of a story's digest, so that an edit leaves the tables alone.
    let mut digest = tables.story.as_ref().and_then(|story| story.digest);
    for (file, part) in &mut parts {
        part.digest = digest.map(|_| Identity::of(&sources[*file].text));
        digest = digest.zip(part.digest).map(|(whole, part)| whole.without_part(part));
    }
    files.extend(parts.into_iter().map(|(file, part)| part.finish(&sources[file].name)));

    let mut out = format!("{TABLES_HEADING}\n\npub mod __tables__ {{");
    write_table(&mut out, "parts", "Each file has its own labels and words.", &order);
    write_table(&mut out, "speakers", "The actors and their spots.", &tables.speakers);
    if let Some(story) = &tables.story {
        let mistakes =
            story.mistakes.iter().map(|it| (&it.script, &sources[it.at.file].name, it.at.line));
        let comment = "The scripts that cannot be played, and the file and line of the mistake.";
        write_table(&mut out, "mistakes", comment, &mistakes.collect::<Vec<_>>());
        write_constant(&mut out, "dialect", &story.dialect);
        write_constant(&mut out, "digest", &digest);
    }
    write_constant(&mut out, "has_main", &has_main);
    write_constant(&mut out, "settings", config);
    write_constant(&mut out, "format", &PROGRAM_FORMAT);
    files.insert(0, (TABLES_FILE.to_owned(), out + "}\n"));
    files
}

#[derive(Default)]
struct Part {
    name: String,
    functions: String,
    /// The text of each function, by its name. Twins share one.
    written: BTreeMap<String, String>,
    code: String,
    labels: Vec<Row>,
    words: Vec<Row>,
    blocks: Vec<Row>,
    digest: Option<Identity>,
}

fn row(value: impl Serialize) -> Row {
    serde_json::to_value(value).and_then(serde_json::from_value).unwrap_or_default()
}

impl Part {
    /// It keeps the source's extension only where the name is otherwise taken.
    fn named(source: &str, taken: &mut HashSet<String>) -> Self {
        let stem = source.rsplit_once('.').filter(|(_, end)| !end.contains('/'));
        let longer = (0..).map(|count| format!("{source}{}.rune", "_".repeat(count)));
        let mut names = stem.map(|(stem, _)| format!("{stem}.rune")).into_iter().chain(longer);
        let name = names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default();
        Self { name, ..Self::default() }
    }

    fn add<'a>(
        &mut self,
        script: &Script,
        sources: &Sources,
        config: &Config,
        roles: &mut impl Iterator<Item = (&'a Role, &'a Vec<Point>)>,
    ) {
        let built = dictionary::build(vec![script], None, sources, config);
        let names: Vec<_> = built.bodies.iter().map(|body| self.function(body, sources)).collect();
        let with_names = |mut row: Row| {
            for_each_place(&mut row, &mut |place| {
                if let Some(id) = place.get("code").and_then(Json::as_u64) {
                    place.insert("code".into(), json!(names.get(id as usize)));
                }
            });
            row
        };
        let first = self.labels.len();
        for (index, label) in built.tables.labels.iter().enumerate() {
            let (role, points) = roles.next().unzip();
            let mut label_row = with_names(row(label));
            label_row.extend(row(json!({
                "parent": null,
                "local": label.parent.map(|_| true),
                "role": role,
                "points": points,
                "after_include": (index == 0 && first > 0).then_some(true),
            })));
            self.labels.push(label_row);
        }
        for word in &built.tables.words {
            self.file_under(&word.scope, first, "words", with_names(row(word)));
        }
        for block in &built.blocks {
            let block_row = self.block(block, sources);
            self.file_under(&block.scope, first, "blocks", block_row);
        }
    }

    /// What belongs to a label goes into its row, so that nothing refers to a label by number.
    fn file_under(&mut self, scope: &Scope, first_label: usize, table: &str, mut row: Row) {
        match scope {
            Scope::Label(label) => {
                row.remove("scope");
                let own = self.labels[first_label + label.0 as usize].entry(table);
                own.or_insert(json!([]))
                    .as_array_mut()
                    .into_iter()
                    .for_each(|rows| rows.push(row.clone().into()));
            }
            _ if table == "words" => self.words.push(row),
            _ => self.blocks.push(row),
        }
    }

    fn function(&mut self, body: &Body, sources: &Sources) -> String {
        let write = |number| {
            let (mut text, style) =
                (String::new(), Style { for_reading: true, is_split: true, ..Style::default() });
            write_function(&mut text, CodeId(number), body, sources, style);
            text
        };
        let mut number = (xxh3_64(write(0).as_bytes()) % 1_000_000) as u32;
        loop {
            let (name, text) = (function_name(CodeId(number), body), write(number));
            match self.written.get(&name) {
                Some(other) if *other != text => number += 1,
                Some(_) => return name,
                None => {
                    self.functions.extend(["\n", &text]);
                    self.written.insert(name.clone(), text);
                    return name;
                }
            }
        }
    }

    fn block(&mut self, block: &CodeBlock, sources: &Sources) -> Row {
        let code = sources[block.file].slice(block.span).trim_end_matches('\n');
        let module = format!("block_{:016x}", xxh3_64(code.as_bytes()));
        let (opening, closing) = block_frame(&module);
        if !self.code.contains(&opening) {
            self.code.extend([&opening, code, &closing]);
        }
        let at = sources.locate(block.file, block.span);
        row(json!({ "module": module, "scope": block.scope, "at": at }))
    }

    fn finish(mut self, source: &str) -> (String, String) {
        let mut out =
            format!("{PART_HEADING}{}\n{}{TABLES_MODULE}", source.escape_debug(), self.functions);
        let _ = writeln!(
            out,
            "    // Each `at` is so many lines of the source after the one before it in its table."
        );
        for (name, comment, rows) in [
            ("labels", "A local label belongs to the global one above it.", &mut self.labels),
            ("words", "A scope is a speaker's name.", &mut self.words),
            ("blocks", "The speakers' code blocks.", &mut self.blocks),
        ] {
            let mut previous = 0;
            for row in rows.iter_mut() {
                for_each_place(row, &mut |place| {
                    let line = place["at"]["line"].as_i64().unwrap_or(previous);
                    place["at"] = json!(line - std::mem::replace(&mut previous, line));
                });
            }
            write_table(&mut out, name, comment, rows);
        }
        if let Some(digest) = &self.digest {
            write_constant(&mut out, "digest", digest);
        }
        (self.name, out + "}\n" + &self.code)
    }
}
