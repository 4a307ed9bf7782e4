//! Follows a rename into the ghost's scenarios.

use super::edit::FileEdit;
use super::{Refusal, Rename};
use crate::diagnostic::messages::editor as messages;
use crate::dictionary::Scope;
use crate::name::Name;
use crate::project::{decode, read_at_most};
use crate::source::{SourceFile, Span};
use crate::tools::check::index::{Kind, Symbol, span_within};
use crate::tools::lsp::analysis::Analysis;
use crate::tools::lsp::occurrences::Symbols;
use crate::tools::test::{self, Named};

/// Those on disk and those that are only in the editor, whose text comes first.
pub(super) fn read(analysis: &Analysis) -> Result<Vec<SourceFile>, Refusal> {
    let Some(root) = &analysis.files.root else { return Ok(Vec::new()) };
    let unreadable = |name: &str| messages::file_is_unreadable(name).text(analysis.language());
    let source = |name: String, bytes| SourceFile::new(name, decode(bytes).text);
    let open = analysis.files.texts.iter().filter(|(name, _)| test::is_scenario_name(name));
    let mut sources: Vec<_> =
        open.map(|(name, text)| source(name.clone(), text.clone().into())).collect();
    for (name, path) in test::scenario_files(root).map_err(|_| unreadable(test::FOLDER))? {
        if !analysis.files.texts.contains_key(&name) {
            let bytes = read_at_most(&path, analysis.loaded.runtime.config.limits.file_size);
            let bytes = bytes.ok().flatten().ok_or_else(|| unreadable(&name))?;
            sources.push(source(name, bytes));
        }
    }
    Ok(sources)
}

pub(super) fn edit<'a>(
    analysis: &Analysis,
    source: &'a SourceFile,
    rename: &Rename,
    written: &str,
) -> FileEdit<'a> {
    let mut edits = Vec::new();
    let whole = Span::new(0, source.text.len());
    for (named, text) in source.text.lines().flat_map(test::names_in) {
        for (part, symbols) in meanings(analysis, named, text) {
            if rename.rewrites(&Name::new(part), &symbols) {
                edits.push((span_within(&source.text, whole, part), written.to_owned()));
            }
        }
    }
    FileEdit { source, edits }
}

fn meanings<'a>(analysis: &Analysis, named: Named, text: &'a str) -> Vec<(&'a str, Symbols)> {
    let name = Name::new(text);
    let kind = match named {
        Named::Variable => Kind::Global,
        Named::Event => Kind::Label,
        Named::Speaker => Kind::Speaker,
        Named::Target => {
            let labels = analysis.dictionary().candidates(None, name.key());
            let whole = || vec![(text, analysis.symbols_of(&labels))];
            return analysis.halves(text, &labels).map_or_else(whole, Vec::from);
        }
    };
    vec![(text, [Symbol { kind, scope: Scope::Global, name }].into())]
}
