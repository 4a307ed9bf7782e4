//! Makes one program of the files that `pasta transpile --split` wrote.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::fmt::Write as _;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value as Json, json};

use super::{Compiler, Library};
use crate::Error;
use crate::config::Config;
use crate::diagnostic::{Problem, loading as problems};
use crate::dictionary::{CodeBlock, LabelId, Scope, Speaker, Tables, WordEntry};
use crate::identity::Identity;
use crate::name::Name;
use crate::project::{Files, Project};
use crate::runtime::convert;
use crate::runtime::guard::Allowance;
use crate::source::{FileId, Location, SourceFile, Span};
use crate::syntax::story::{Dialect, FirstMistake, Point, Role, Story};
use crate::transpile::split::{PartName, Row, Sections, for_each_place};
use crate::transpile::{LibrarySource, MODULE, Manifest, PROGRAM_FORMAT, write_tables};

/// What pasta-tables.rune holds.
#[derive(Deserialize)]
struct Shared {
    format: u32,
    parts: Vec<PartName>,
    speakers: Vec<Speaker>,
    has_main: bool,
    settings: Config,
    dialect: Option<Dialect>,
    digest: Option<Identity>,
    #[serde(default)]
    mistakes: Vec<(Name, String, u32)>,
}

#[derive(Deserialize)]
struct PartTables {
    labels: VecDeque<Row>,
    words: Vec<Row>,
    blocks: Vec<Row>,
    digest: Option<Identity>,
}

#[derive(Deserialize)]
struct BlockRow {
    module: String,
    at: Location,
}

/// One file, with whole line numbers and the program's code IDs in its rows.
struct Part {
    file: FileId,
    tables: PartTables,
}

#[derive(Default)]
struct Joiner {
    /// The modules of generated functions, and the list by which the tables refer to them.
    modules: String,
    code: Vec<String>,
    tables: Tables,
    roles: Vec<Role>,
    points: Vec<Vec<Point>>,
    words: BTreeMap<(Scope, Name), WordEntry>,
    /// By the file that holds their code.
    blocks: BTreeMap<FileId, Vec<(Scope, BlockRow)>>,
}

/// Gives the project its `program`, or reports why not.
pub(crate) fn join(
    project: &mut Project,
    files: &Files,
    tables: FileId,
    bindings: &'static super::Bindings,
) -> Result<(), Error> {
    let compiler = Compiler::new(project.config.limits, Some(super::StdLibrary::Whole), bindings)?;
    let names =
        ["format", "parts", "speakers", "has_main", "settings", "dialect", "digest", "mistakes"];
    let joined = read_tables(project, tables, &names, &compiler)
        .and_then(|shared| Joiner::default().join(project, files, tables, shared, &compiler));
    match joined {
        Ok(text) => {
            let name = format!("{} (joined)", project.sources[tables].name);
            project.program = Some(project.sources.add(SourceFile::new(name, text)));
        }
        Err(report) => project.reports.push(report),
    }
    Ok(())
}

fn unfit(file: FileId, reason: impl std::fmt::Display) -> Problem {
    problems::bad_program(reason).at(file, Span::default())
}

fn parse<T: DeserializeOwned>(file: FileId, value: impl Into<Json>) -> Result<T, Problem> {
    serde_json::from_value(value.into()).map_err(|error| unfit(file, error))
}

fn sections(project: &Project, file: FileId) -> Result<Sections<'_>, Problem> {
    Sections::of(&project.sources[file].text).ok_or_else(|| unfit(file, "no tables"))
}

/// A struct whose fields are the results of the file's table functions of the same names.
fn read_tables<T: DeserializeOwned>(
    project: &Project,
    file: FileId,
    names: &[&str],
    compiler: &Compiler,
) -> Result<T, Problem> {
    let text = sections(project, file)?.tables;
    let start = text.as_ptr().addr() - project.sources[file].text.as_ptr().addr();
    let unit = compiler.compile(text).map_err(|mut errors| {
        let error = errors.swap_remove(0);
        let range = error.range.unwrap_or_default();
        error.problem.at(file, Span::new(start + range.start, start + range.end))
    })?;
    let field = |name: &&str| {
        let function = compiler.function(&unit, &[(*name).to_owned()]).ok()?;
        let value = function.call(()).into_result().map_err(problems::bad_program);
        Some(value.and_then(|value| Ok(((*name).to_owned(), convert::to_json(&value)?))))
    };
    let mut allowance = Allowance::for_compiling(text.len(), &compiler.limits);
    allowance.steps = compiler.limits.steps.saturating_add(text.len());
    let read = || names.iter().filter_map(field).collect::<Result<Row, Problem>>();
    let fields = compiler.guard.run(&mut allowance, read).map_err(|panic| unfit(file, panic))?;
    parse(file, fields.map_err(|problem| problem.at(file, Span::default()))?)
}

impl Joiner {
    fn join(
        mut self,
        project: &mut Project,
        files: &Files,
        tables: FileId,
        shared: Shared,
        compiler: &Compiler,
    ) -> Result<String, Problem> {
        if shared.format != PROGRAM_FORMAT {
            return Err(unfit(tables, format_args!("format {}", shared.format)));
        }
        let mut parts = HashMap::new();
        for name in &shared.parts {
            if !parts.contains_key(&name.file) {
                let file = project.read_part(files, &name.file);
                let file = file.ok_or_else(|| unfit(tables, format_args!("no {}", name.file)))?;
                parts.insert(&name.file, self.read_part(project, file, &name.source, compiler)?);
            }
            parts.get_mut(&name.file).map_or(Ok(()), |part| self.add_stretch(part))?;
        }
        let main = shared.has_main.then(|| project.read_main(files)).flatten();
        let blocks = self.code_blocks(project)?;
        let code = LibrarySource::new(main.as_ref(), &blocks, &project.sources);
        let library = Library::compile(code, &project.sources, compiler, &mut project.reports);

        let mistakes = shared.mistakes.into_iter().map(|(script, name, line)| {
            let file = project.sources.add(SourceFile::new(name, String::new()));
            FirstMistake { script, at: Location { file, line } }
        });
        let (roles, mistakes) = (self.roles, mistakes.collect());
        let shares = parts.values().filter_map(|part| part.tables.digest);
        let digest = shared.digest.map(|rest| shares.fold(rest, Identity::with_part));
        self.tables.story = shared.dialect.map(|dialect| Story {
            dialect,
            digest,
            roles,
            mistakes,
            points: self.points,
        });
        self.tables.words = self.words.into_values().collect();
        self.tables.speakers = shared.speakers;
        let mut out = format!("{}\npub mod {MODULE} {{\n{}", library.source.text, self.modules);
        let manifest =
            Manifest::new(&project.sources, shared.settings, library.exports, library.origins);
        write_tables(&mut out, self.code.into_iter(), &manifest, &self.tables);
        Ok(out + "}\n")
    }

    fn read_part(
        &mut self,
        project: &mut Project,
        file: FileId,
        source: &str,
        compiler: &Compiler,
    ) -> Result<Part, Problem> {
        let mut tables: PartTables =
            read_tables(project, file, &["labels", "words", "blocks", "digest"], compiler)?;
        let module = format!("part_{}", file.0);
        let _ = writeln!(
            self.modules,
            "pub mod {module} {{\n{}}}\n",
            sections(project, file)?.functions
        );
        let origin = project.sources.add(SourceFile::new(source.to_owned(), String::new()));
        for rows in [tables.labels.make_contiguous(), &mut tables.words, &mut tables.blocks] {
            let mut line = 0_i64;
            for row in rows {
                for_each_place(row, &mut |place| {
                    line = line.saturating_add(place["at"].as_i64().unwrap_or(0));
                    place["at"] = json!({ "file": origin, "line": line });
                    if let Some(Json::String(name)) = place.get("code") {
                        self.code.push(format!("|talk| {module}::{name}(talk, {line})"));
                        place["code"] = json!(self.code.len() - 1);
                    }
                });
            }
        }
        Ok(Part { file, tables })
    }

    /// Takes the part's labels up to its next `#include`.
    fn add_stretch(&mut self, Part { file, tables }: &mut Part) -> Result<(), Problem> {
        let file = *file;
        let (words, blocks) =
            (std::mem::take(&mut tables.words), std::mem::take(&mut tables.blocks));
        self.add_scope(file, None, words, blocks)?;
        let (first, mut global) = (self.tables.labels.len(), None);
        while let Some(mut row) = tables.labels.pop_front() {
            if row.contains_key("after_include") && self.tables.labels.len() > first {
                tables.labels.push_front(row);
                break;
            }
            let id = Some(LabelId(self.tables.labels.len() as u32));
            match row.contains_key("local") {
                true => drop(row.insert("parent".into(), json!(global))),
                false => global = id,
            }
            let mut own = |table| parse(file, row.remove(table).unwrap_or(json!([])));
            self.add_scope(file, id, own("words")?, own("blocks")?)?;
            self.roles
                .extend(row.remove("role").map(|role| parse::<Role>(file, role)).transpose()?);
            self.points.extend(row.remove("points").map(|it| parse(file, it)).transpose()?);
            self.tables.labels.push(parse(file, row)?);
        }
        Ok(())
    }

    fn add_scope(
        &mut self,
        file: FileId,
        label: Option<LabelId>,
        words: Vec<Row>,
        blocks: Vec<Row>,
    ) -> Result<(), Problem> {
        let scope = |row: &Row| match label {
            Some(label) => Ok(Scope::Label(label)),
            None => parse(file, row.get("scope").cloned()),
        };
        for row in words {
            let mut word = WordEntry { scope: scope(&row)?, ..parse(file, row)? };
            let values = std::mem::take(&mut word.values);
            let key = (word.scope.clone(), word.name.clone());
            self.words.entry(key).or_insert(word).values.extend(values);
        }
        for row in blocks {
            self.blocks.entry(file).or_default().push((scope(&row)?, parse(file, row)?));
        }
        Ok(())
    }

    /// Puts each block back on its line, in a stand-in for its script, so that errors point there.
    fn code_blocks(&mut self, project: &mut Project) -> Result<Vec<CodeBlock>, Problem> {
        let mut blocks = Vec::new();
        for (part, mut rows) in std::mem::take(&mut self.blocks) {
            rows.sort_by_key(|(_, row)| row.at.line);
            let (mut text, mut line, mut name, mut spans) = (String::new(), 1, "", Vec::new());
            for (scope, BlockRow { module, at }) in rows {
                let code = sections(project, part)?.block(&module);
                let code = code.filter(|_| at.line as usize <= project.config.limits.file_size);
                let code = code.ok_or_else(|| unfit(part, format_args!("no {module}")))?;
                text += &"\n".repeat((at.line as usize).saturating_sub(line));
                spans.push((scope, Span::new(text.len(), text.len() + code.len())));
                text.extend([code, "\n"]);
                line = line.max(at.line as usize) + code.matches('\n').count() + 1;
                name = &project.sources[at.file].name;
            }
            let stand_in = SourceFile::new(name.to_owned(), text);
            let file = project.sources.add(stand_in);
            blocks.extend(spans.into_iter().map(|(scope, span)| CodeBlock { scope, file, span }));
        }
        Ok(blocks)
    }
}
