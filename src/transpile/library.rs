//! The authors' own Rune as one text: main.rune with its modules inlined, then a module for the
//! code blocks of each label and actor. They are copied line for line, so errors map back.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization as _;

use super::patches::Patches;
use crate::dictionary::{CodeBlock, Scope};
use crate::name::Name;
use crate::source::{FileId, Location, Sources, Span};
use crate::syntax::rune::{RuneFile, RuneOutline, compose_identifiers};

pub(crate) const PROGRAM_HEADING: &str =
    "// A Pasta ghost as one Rune program. `pasta run` plays this file on its own.";

/// Lines that stand or fall together: main.rune with its modules, one block, or one added line.
type Group = usize;
const ALWAYS: Group = 0;
pub(crate) const MAIN: Group = 1;

pub(crate) struct LibrarySource {
    chunks: Vec<Chunk>,
    /// The authors' files and blocks, each of which must parse on its own.
    pub pieces: Vec<Piece>,
    groups: Vec<GroupState>,
}

pub(crate) struct Piece {
    pub scope: Scope,
    pub file: FileId,
    pub span: Span,
    pub too_deep: Option<Span>,
    pub patches: Patches,
    pub group: Group,
}

/// The names that a wildcard `use` may bring in from modules.
#[derive(Default)]
struct Offered<'a> {
    functions: Vec<&'a str>,
    constants: Vec<&'a str>,
}

#[derive(Clone, Copy)]
struct GroupState {
    is_dropped: bool,
    /// The group without which this one is dropped too.
    needs: Group,
    uses_main: bool,
}

struct Chunk {
    /// Whole lines, without the last line end.
    text: String,
    origin: Option<Location>,
    group: Group,
    export: Option<Export>,
}

/// A function or a constant that Pasta can use. It need not be `pub`, so `getter` hands it out.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Export {
    #[serde(default)]
    pub scope: Scope,
    pub name: Name,
    pub getter: Vec<String>,
}

/// Where the lines of the text come from.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct LineOrigins(Vec<Origin>);

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Origin {
    line: u32,
    lines: u32,
    from: Location,
}

impl LineOrigins {
    pub(crate) fn of(&self, line: u32) -> Option<Location> {
        let origin =
            self.0.get(self.0.partition_point(|origin| origin.line <= line).checked_sub(1)?)?;
        let offset = line.checked_sub(origin.line).filter(|offset| *offset < origin.lines)?;
        Some(Location { line: origin.from.line.saturating_add(offset), ..origin.from })
    }
}

impl LibrarySource {
    pub(crate) fn new(main: Option<&RuneFile>, blocks: &[CodeBlock], sources: &Sources) -> Self {
        let kept = GroupState { is_dropped: false, needs: ALWAYS, uses_main: false };
        let mut library = Self { chunks: Vec::new(), pieces: Vec::new(), groups: vec![kept; 2] };
        library.add_line(PROGRAM_HEADING.to_owned(), ALWAYS);
        let root_names = main.map(|main| library.add_main(main, sources)).unwrap_or_default();
        let mut by_scope = BTreeMap::<_, Vec<_>>::new();
        for block in blocks {
            by_scope.entry(&block.scope).or_default().push(block);
        }
        for (index, blocks) in by_scope.values().enumerate() {
            library.add_blocks(&format!("__block_{index}__"), blocks, &root_names, sources);
        }
        library
    }

    /// Gives the names that code blocks can use from it.
    fn add_main(&mut self, main: &RuneFile, sources: &Sources) -> BTreeSet<String> {
        let (source, outline) = (&sources[main.file], &main.outline);
        let mut offered = Offered::default();
        self.add_line(format!("\n// {}", source.name.escape_debug()), MAIN);
        self.add_file(main, false, sources, &mut offered);

        let own = outline.functions.iter().chain(&outline.imports).map(|name| source.slice(*name));
        let wildcard = offered.functions.into_iter().filter(|_| outline.has_wildcard_import);
        let mut names: BTreeSet<_> = own.chain(wildcard).collect();
        let own = outline.constants.iter().map(|name| source.slice(*name));
        let wildcard = offered.constants.into_iter().filter(|_| outline.has_wildcard_import);
        let exported: BTreeSet<_> = own.chain(wildcard).chain(names.iter().copied()).collect();
        for name in exported {
            self.add_export(Scope::Global, None, name, MAIN);
        }
        names.extend(outline.other_items.iter().map(|name| source.slice(*name)));
        names.into_iter().map(|name| name.nfc().collect()).collect()
    }

    fn add_file<'a>(
        &mut self,
        rune: &RuneFile,
        is_module: bool,
        sources: &'a Sources,
        offered: &mut Offered<'a>,
    ) {
        let (file, source, outline) = (rune.file, &sources[rune.file], &rune.outline);
        let whole = Span::new(0, source.text.len());
        let (patches, too_deep) = (Patches::new(outline, is_module), outline.too_deep);
        let (scope, group) = (Scope::Global, MAIN);
        self.pieces.push(Piece {
            scope,
            file,
            span: whole,
            too_deep,
            patches: patches.clone(),
            group,
        });
        let slice = |name: &Span| source.slice(*name);
        let functions = outline.functions.iter().chain(&outline.imports).filter(|_| is_module);
        offered.functions.extend(functions.chain(&outline.inner_functions).map(slice));
        offered.constants.extend(outline.public_constants.iter().map(slice));

        let copy = |library: &mut Self, part: Span, ending: &str| {
            let text = patches.apply(&source.text, part) + ending;
            library.add_code(text, sources.locate(file, part), MAIN);
        };
        let mut start = 0;
        for (declaration, module) in outline.modules.iter().zip(&rune.modules) {
            copy(self, Span { start, end: declaration.semicolon.start }, " {");
            match module {
                Some(module) => self.add_file(module, true, sources, offered),
                None => self.drop_group(MAIN),
            }
            self.add_line("}".to_owned(), MAIN);
            start = declaration.semicolon.end;
        }
        copy(self, Span { start, end: whole.end }, "");
    }

    fn add_blocks(
        &mut self,
        module: &str,
        blocks: &[&CodeBlock],
        root_names: &BTreeSet<String>,
        sources: &Sources,
    ) {
        self.add_line(format!("\npub mod {module} {{"), ALWAYS);
        let (mut declared, mut wanted) = (BTreeSet::new(), BTreeSet::new());
        for block in blocks {
            let (source, at) = (&sources[block.file], sources.locate(block.file, block.span));
            let text = source.slice(block.span);
            let outline = RuneOutline::scan(text);
            let slice = |span: &Span| text.get(span.range()).unwrap_or_default();
            let from_main: Vec<_> =
                outline.mentions.iter().filter_map(|name| root_names.get(name.as_str())).collect();
            let group = self.add_group(ALWAYS, !from_main.is_empty());
            let too_deep = outline.too_deep.map(|span| Span {
                start: span.start + block.span.start,
                end: span.end + block.span.start,
            });
            let patches = Patches::new(&outline, false);
            self.add_line(format!("// {}:{}", source.name.escape_debug(), at.line), group);
            self.add_code(patches.apply(text, Span::new(0, text.len())), at, group);
            let (scope, file, span) = (block.scope.clone(), block.file, block.span);
            self.pieces.push(Piece { scope, file, span, too_deep, patches, group });
            let inner = outline.inner_functions.iter().chain(&outline.public_constants);
            let wildcard = inner.filter(|_| outline.has_wildcard_import);
            let own = outline.functions.iter().chain(&outline.constants).chain(&outline.imports);
            for name in own.chain(wildcard) {
                self.add_export(block.scope.clone(), Some(module), slice(name), group);
            }
            let own = outline.functions.iter().chain(&outline.other_items);
            declared.extend(own.map(|name| slice(name).nfc().collect::<String>()));
            wanted.extend(from_main.into_iter().cloned());
        }
        for name in wanted.difference(&declared) {
            let group = self.add_group(MAIN, false);
            self.add_line(format!("use crate::{name};"), group);
        }
        self.add_line("}".to_owned(), ALWAYS);
    }

    /// The line is dropped without a word if the name turns out not to be a value's.
    fn add_export(&mut self, scope: Scope, module: Option<&str>, name: &str, needs: Group) {
        let group = self.add_group(needs, false);
        let getter = format!("__function_{group}__");
        let text = format!("pub fn {getter}() {{ {} }}", name.nfc());
        let getter = module.map(str::to_owned).into_iter().chain([getter]).collect();
        let export = Some(Export { scope, name: Name::new(name), getter });
        self.chunks.push(Chunk { text, origin: None, group, export });
    }

    fn add_group(&mut self, needs: Group, uses_main: bool) -> Group {
        self.groups.push(GroupState { is_dropped: false, needs, uses_main });
        self.groups.len() - 1
    }

    fn add_line(&mut self, text: String, group: Group) {
        self.chunks.push(Chunk { text, origin: None, group, export: None });
    }

    fn add_code(&mut self, mut text: String, origin: Location, group: Group) {
        text.truncate(text.trim_end_matches('\n').len());
        let text = compose_identifiers(text);
        self.chunks.push(Chunk { text, origin: Some(origin), group, export: None });
    }

    pub(crate) fn drop_group(&mut self, group: Group) {
        self.groups[group].is_dropped = true;
    }

    pub(crate) fn drop_everything(&mut self) {
        (MAIN..self.groups.len()).for_each(|group| self.drop_group(group));
    }

    pub(crate) fn is_dropped(&self, group: Group) -> bool {
        self.groups[group].is_dropped
    }

    /// Whether an error in the group may only follow from main.rune having been dropped.
    pub(crate) fn misses_main(&self, group: Group) -> bool {
        self.groups[group].uses_main && self.groups[MAIN].is_dropped
    }

    /// The chunks that are kept, each with the number of its first line and its count of lines.
    fn kept(&self) -> impl Iterator<Item = (u32, u32, &Chunk)> {
        let is_kept = |group: GroupState| !group.is_dropped && !self.groups[group.needs].is_dropped;
        self.chunks.iter().filter(move |chunk| is_kept(self.groups[chunk.group])).scan(
            1,
            |next, chunk| {
                let (first, lines) = (*next, chunk.text.matches('\n').count() as u32 + 1);
                *next += lines;
                Some((first, lines, chunk))
            },
        )
    }

    /// The group of each line, from line 1; none for the lines that hold the text together.
    pub(crate) fn groups_by_line(&self) -> Vec<Option<Group>> {
        let group = |chunk: &Chunk| Some(chunk.group).filter(|group| *group != ALWAYS);
        self.kept()
            .flat_map(|(_, lines, chunk)| std::iter::repeat_n(group(chunk), lines as usize))
            .collect()
    }

    pub(crate) fn text(&self) -> String {
        self.kept().flat_map(|(.., chunk)| [chunk.text.as_str(), "\n"]).collect()
    }

    pub(crate) fn origins(&self) -> LineOrigins {
        LineOrigins(
            self.kept()
                .filter_map(|(line, lines, chunk)| {
                    Some(Origin { line, lines, from: chunk.origin? })
                })
                .collect(),
        )
    }

    pub(crate) fn exports(&self) -> Vec<Export> {
        self.kept().filter_map(|(.., chunk)| chunk.export.clone()).collect()
    }
}
