//! Runs a dictionary on the Rune VM.

mod agenda;
mod code;
mod collections;
mod convert;
mod deck;
mod faces;
mod guard;
mod machine;
mod module;
pub(crate) mod operators;
mod paces;
mod satori;
mod system;
mod variables;
mod visits;
mod world;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

pub(crate) use agenda::{Agenda, ScheduledCall};
pub(crate) use deck::{Decks, SavedDeck};
pub(crate) use faces::MAIN_SPOTS;
pub(crate) use machine::{
    Builtin, Machine, Observer, OpenQuestion, Reading, SAVE_POINT, Standing, StatementProgress,
    comparable, is_peer_variable, passes,
};
pub(crate) use machine::{Candidates, DEFERRED_CALL, Frame, Outcome};
pub(crate) use satori::{Memory, SavedMemory, Session};
pub(crate) use system::{SYSTEM_VARIABLES, needs_sigil, system_variable};
pub(crate) use variables::Variables;
pub(crate) use visits::Visits;
pub(crate) use world::{Clock, HostFunction, World, global_key, is_engine_global};

use crate::config::Config;
use crate::diagnostic::{Problem, Problems};
use crate::dictionary::{self, Dictionary, LabelId};
use crate::name::Name;
use crate::pacing::Glossary;
use crate::peer::Peers;
use crate::project::{Files, Project, has_extension};
use crate::resolve::EventLabels;
use crate::resolve::{ANY, Functions, Origin, Resolver};
use crate::sakura::TIME_LIMIT_COMMAND;
use crate::source::{Location, Sources};
use crate::syntax::is_init_label;
use crate::syntax::story::Story;
use crate::syntax::{Rules, Script, Trees};
use crate::transpile::{self, LibrarySource, Manifest, Style};
use crate::{Diagnostic, Error, Language, SakuraRenderer};
use code::{Code, Compiler, Library, Program, Routine, RuneContext, StdLibrary};
use faces::UsualFaces;
use module::BINDINGS;
use paces::Paces;

/// One loading of a ghost's dictionary, shared by its talks.
pub(crate) struct Runtime {
    pub world: Rc<World>,
    pub sources: Sources,
    pub config: Config,
    pub language: Language,
    pub dictionary: Dictionary,
    pub functions: Functions,
    pub decks: RefCell<Decks>,
    pub is_auto_talk_paused: Cell<bool>,
    pub renderer: SakuraRenderer,
    pub peers: Peers,
    pub faces: UsualFaces,
    pub glossary: Rc<Glossary>,
    /// The candidates of each target, where a transpiled program has them ready.
    pools: HashMap<(Option<LabelId>, String), Vec<LabelId>>,
    is_transpiled: bool,
    code: Code,
    library: Library,
    paces: Paces,
    compiler: Compiler,
}

pub(crate) struct Loaded {
    pub runtime: Rc<Runtime>,
    /// The trees, which only tools need.
    pub scripts: Vec<Script>,
    pub satori_scripts: Vec<crate::syntax::satori::Script>,
    pub diagnostics: Vec<Diagnostic>,
    /// What `diagnostics` put into words.
    pub reports: Problems,
    /// Lines of a story that will go wrong if they are reached.
    pub dead_ends: Problems,
}

impl Runtime {
    /// Reads, parses and compiles a ghost. None of its code runs.
    pub(crate) fn load(
        files: &Files,
        world: Rc<World>,
        language: Option<Language>,
    ) -> Result<Loaded, Error> {
        Self::load_with(Trees::Whole, files, world, language)
    }

    pub(crate) fn load_with(
        trees: Trees,
        files: &Files,
        world: Rc<World>,
        language: Option<Language>,
    ) -> Result<Loaded, Error> {
        // Setting up the context while the scripts are parsed saves the compiler from waiting for it.
        let (mut project, (library, _context)) = Project::read(files, trees, |sources| {
            let rune_files = sources.iter().filter(|(_, file)| has_extension(&file.name, "rune"));
            let library = rune_files.map(|(_, file)| StdLibrary::needed_by(&file.text)).max();
            (library, library.map(|library| RuneContext::for_authors(&BINDINGS, library)))
        })?;
        let split_tables = project.split_tables;
        if let Some(tables) = split_tables {
            code::join(&mut project, files, tables, &BINDINGS)?;
        }
        let Project {
            sources,
            config,
            mut scripts,
            satori,
            main_rune,
            program,
            mut reports,
            story,
            dead_ends,
            ..
        } = project;
        let (satori_scripts, satori) = satori.map(|it| (it.scripts, it.tables)).unzip();
        let satori_scripts = satori_scripts.unwrap_or_default();
        let satori = satori.map(|tables| (&*satori_scripts, tables));
        let mut built = match trees {
            Trees::Whole => dictionary::build(scripts.iter().collect(), satori, &sources, &config),
            Trees::Lean => {
                dictionary::build(std::mem::take(&mut scripts), satori, &sources, &config)
            }
        };
        built.tables.story = story;
        let blocks = built.blocks.iter().map(|block| sources[block.file].slice(block.span));
        let of_program = program.map(|_| StdLibrary::Whole);
        let library = blocks.map(StdLibrary::needed_by).chain(library).chain(of_program).max();
        let mut compiler = Compiler::new(config.limits, library, &BINDINGS)?;
        if library.is_some() && !guard::is_live() {
            reports.push(crate::diagnostic::loading::limits_not_enforced().in_path(""));
        }
        let transpiled = program.and_then(|file| {
            Program::load(file, &sources[file], &compiler)
                .map_err(|errors| reports.extend(errors))
                .ok()
        });
        let is_transpiled = transpiled.is_some();
        let mut program = match transpiled {
            Some(program) => {
                compiler = Compiler::new(program.config.limits, of_program, &BINDINGS)?;
                // These have the same names, and the text that the reports so far point into.
                if split_tables.is_some() { Program { sources, ..program } } else { program }
            }
            None => {
                let authors_code = LibrarySource::new(main_rune.as_ref(), &built.blocks, &sources);
                let library = Library::compile(authors_code, &sources, &compiler, &mut reports);
                let style = Style { stepping: world.observer.is_some(), ..Style::default() };
                let code = Code::on_demand(built.bodies, style, &sources, &compiler);
                Program { sources, config, tables: built.tables, pools: Vec::new(), code, library }
            }
        };
        let (dictionary, paces) = (Dictionary::new(program.tables), Paces::new(&program.config));
        let mut functions = std::mem::take(&mut program.library.names);
        world.functions.keys().for_each(|name| functions.provide(name, Origin::Host, &[ANY]));
        for name in program.config.peer_names() {
            functions.provide(name.written(), Origin::Peer, &[ANY]);
        }
        for (index, builtin) in Builtin::all().enumerate() {
            for name in builtin.names {
                functions.provide(name, Origin::Builtin(index), builtin.parameters);
            }
        }
        let events = EventLabels { dictionary: &dictionary, config: &program.config };
        let runtime = Self {
            faces: UsualFaces::new(&program.config, &dictionary),
            glossary: Rc::new(glossary(events, &program.sources)),
            renderer: renderer(&program.config, &paces, &dictionary),
            functions,
            world,
            sources: program.sources,
            language: language.or(program.config.ghost.lang).unwrap_or_else(Language::of_locale),
            config: program.config,
            peers: Peers::new(files.root.clone()),
            dictionary,
            decks: RefCell::default(),
            is_auto_talk_paused: Cell::new(false),
            pools: program
                .pools
                .into_iter()
                .map(|pool| ((pool.scope, pool.target), pool.cards))
                .collect(),
            is_transpiled,
            code: program.code,
            library: program.library,
            paces,
            compiler,
        };
        let diagnostics = reports.to_diagnostics(&runtime.sources, runtime.language);
        Ok(Loaded {
            runtime: Rc::new(runtime),
            scripts,
            satori_scripts,
            diagnostics,
            reports,
            dead_ends,
        })
    }

    /// Present if what was loaded is a story rather than a ghost.
    pub(crate) fn story(&self) -> Option<&Story> {
        self.dictionary.tables.story.as_ref()
    }

    pub(crate) fn rules(&self) -> &'static Rules {
        self.story().map_or(&Rules::PASTA, |story| story.dialect.rules())
    }

    /// Generated code, compiled now if need be.
    pub(crate) fn routine(&self, code: dictionary::CodeId) -> Result<Rc<Routine>, Problem> {
        self.code.routine(code, &self.sources, &self.compiler)
    }

    /// Puts a report into words, in the ghost's language.
    pub(crate) fn word(&self, report: &Problem) -> Diagnostic {
        report.to_diagnostic(&self.sources, self.language)
    }

    pub(crate) fn events(&self) -> EventLabels<'_> {
        EventLabels { dictionary: &self.dictionary, config: &self.config }
    }

    pub(crate) fn resolver(
        &self,
        speaker: Option<Name>,
        label: Option<LabelId>,
        at: Location,
    ) -> Resolver<'_> {
        Resolver { dictionary: &self.dictionary, functions: &self.functions, speaker, label, at }
    }

    /// The problem, if code that did not compile defines the name in a scope that is seen.
    pub(crate) fn uncompiled(&self, name: &str, seen_by: &Resolver<'_>) -> Option<Problem> {
        let (name, definitions) = self.library.left_out.get_key_value(name)?;
        let (_, cause) =
            definitions.iter().rfind(|(scope, _)| seen_by.scopes().any(|it| it == *scope))?;
        Some(crate::diagnostic::running::not_compiled(name, cause))
    }

    /// Whether a target means any label, before filters and conditions.
    pub(crate) fn has_labels(&self, scope: Option<LabelId>, target: &str) -> bool {
        !target.is_empty()
            && (!self.dictionary.labels_starting(scope, target).is_empty()
                || !self.pool(scope, target).is_empty())
    }

    /// The tree that a generated function is made from. A transpiled program has none.
    pub(crate) fn body(&self, code: dictionary::CodeId) -> Option<&dictionary::Body> {
        self.code.bodies.get(code.0 as usize)
    }

    pub(crate) fn statements_of(&self, label: LabelId) -> &[crate::syntax::Statement] {
        match self.dictionary[label].code.and_then(|code| self.body(code)).map(|body| &body.kind) {
            Some(dictionary::BodyKind::Label(statements)) => statements,
            _ => &[],
        }
    }

    /// What [`Self::statements_of`] is to a Satori talk.
    pub(crate) fn satori_lines(&self, label: LabelId) -> &[crate::syntax::satori::Line] {
        match self.dictionary[label].code.and_then(|code| self.body(code)).map(|body| &body.kind) {
            Some(dictionary::BodyKind::Satori(dictionary::SatoriBody::Talk(lines))) => lines,
            _ => &[],
        }
    }

    /// A transpiled program has no statements for a tool to follow.
    pub(crate) fn has_trees(&self) -> bool {
        !self.is_transpiled
    }

    fn pool(&self, scope: Option<LabelId>, target: &str) -> Vec<LabelId> {
        let ready = self.pools.get(&(scope, target.to_owned()));
        ready.cloned().unwrap_or_else(|| self.dictionary.candidates(scope, target))
    }

    pub(crate) fn transpile(&self) -> String {
        let library = &self.library;
        if self.is_transpiled {
            return library.source.text.clone();
        }
        let (exports, origins) = (library.exports.clone(), library.origins.clone());
        let manifest = Manifest::new(&self.sources, self.config.clone(), exports, origins);
        transpile::write_program(
            &library.source.text,
            manifest,
            &self.dictionary,
            &self.code.bodies,
            &self.sources,
        )
    }
}

/// The global labels of the anchor files, but for those that the engine runs.
fn glossary(events: EventLabels<'_>, sources: &Sources) -> Glossary {
    let is_listed = |name: &str| events.config.ghost.anchors.iter().any(|it| it.matches(name));
    let files: Vec<_> =
        sources.iter().filter(|(_, file)| is_listed(&file.name)).map(|(id, _)| id).collect();
    let labels = events.dictionary.tables.labels.iter();
    let listed = labels.filter(|label| label.parent.is_none() && files.contains(&label.at.file));
    listed
        .map(|label| &label.name)
        .filter(|name| !is_init_label(name) && !events.is_event(name.key()))
        .collect()
}

fn renderer(config: &Config, paces: &Paces, dictionary: &Dictionary) -> SakuraRenderer {
    let usual = paces.renderer(dictionary);
    SakuraRenderer {
        gap_percent: config.ghost.spot_newlines.map_or(usual.gap_percent, |gap| gap.percent),
        has_satori: dictionary.satori().is_some(),
        has_time_limits: dictionary.tables.story.is_none()
            && !config.command.contains_key(TIME_LIMIT_COMMAND),
        ..usual
    }
}
