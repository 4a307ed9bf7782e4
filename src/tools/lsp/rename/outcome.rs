//! Reads the ghost as a rename would leave it, and refuses if it would fail or talk differently.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{Refusal, Rename};
use crate::Diagnostic;
use crate::diagnostic::messages::editor as messages;
use crate::dictionary::LabelId;
use crate::source::{FileId, Span};
use crate::tools::check::index::{Index, Kind, Mention, Role, Symbol, Usage};
use crate::tools::lsp::analysis::Analysis;

pub(super) fn check(
    analysis: &Analysis,
    edits: &[(FileId, Span, String)],
    rename: &Rename,
) -> Result<(), Refusal> {
    let mut renamed: BTreeMap<FileId, (String, usize)> = BTreeMap::new();
    for (file, span, new) in edits {
        let (text, copied) = renamed.entry(*file).or_default();
        text.extend([analysis.source(*file).slice(Span::new(*copied, span.start as usize)), new]);
        *copied = span.end as usize;
    }
    let mut files = analysis.files.clone();
    for (file, (text, copied)) in renamed {
        let source = analysis.source(file);
        files.texts.insert(source.name.clone(), text + &source.text[copied..]);
    }
    let (after, index) = crate::tools::check::analyse(&files, Some(analysis.language()), &[])
        .map_err(|error| error.message(analysis.language()))?;
    let place = |found: &Diagnostic| (found.file.clone(), found.line, found.code.clone());
    let known: BTreeSet<_> = analysis.loaded.diagnostics.iter().map(place).collect();
    let breaks = |found: &&Diagnostic| {
        found.is_error() || found.code.starts_with("unknown-") || found.code == "caught-by-prefix"
    };
    let language = analysis.language();
    if let Some(found) =
        after.diagnostics.iter().filter(breaks).find(|it| !known.contains(&place(it)))
    {
        let Diagnostic { file, line, message, .. } = found;
        return Err(messages::rename_would_break(file, line, message).text(language));
    }
    let is_saved =
        rename.old != rename.new && rename.symbols.iter().any(|it| it.kind == Kind::Global);
    let moved_to = after.runtime.config.renamed.latest(rename.old.key()).map(|(_, name)| name);
    if is_saved && after.runtime.sources.settings().is_some() && moved_to != Some(&rename.new) {
        return Err(messages::renamed_line_is_unread().text(language));
    }
    if let Some(mention) = first_change(analysis, &index, rename) {
        let source = analysis.source(mention.site.file);
        let (file, line, name) = (&source.name, source.line_of(mention.span.start), &mention.name);
        return Err(messages::rename_would_change_draw(name, file, line).text(language));
    }
    reached_by_a_value(&analysis.index, &index, rename)
        .map_or(Ok(()), |text| Err(messages::name_may_be_in_text(text).text(language)))
}

/// The first use that would mean something else, or have its cards in another order or deck.
fn first_change<'a>(analysis: &'a Analysis, after: &Index, rename: &Rename) -> Option<&'a Mention> {
    let (before, dictionary) = (&analysis.index, analysis.dictionary());
    // Rune's own scopes decide what its identifiers mean.
    let is_ours = |it: &&Mention| {
        !matches!(it.role, Role::Uses(Kind::Function | Kind::Constant, Usage::Rune))
    };
    let renamed = |symbol: Symbol| match rename.symbols.contains(&symbol) {
        true => Symbol { name: rename.new.clone(), ..symbol },
        false => symbol,
    };
    // Such a label may leave a prefix's deck, which is how `caught-by-prefix` is mended.
    let is_called_by_name = before.pools.all.iter().any(|pool| pool.target == rename.old);
    let may_leave =
        |label: &LabelId| is_called_by_name && rename.symbols.contains(&before.label(*label));
    let (mut pools, mut decks) = (HashMap::new(), HashMap::new());
    let mut is_same = |was: &'a Mention, is: &Mention| match (&was.role, &is.role) {
        (Role::Target { pool: old, .. }, Role::Target { pool: new, .. }) => {
            let (first, second) = (&before.pools[*old], &after.pools[*new]);
            let stays =
                |label: &&LabelId| !may_leave(label) || second.labels.binary_search(label).is_ok();
            match pools.insert(*new, *old) {
                Some(earlier) if earlier == *old => true,
                Some(_) if second.labels.len() > 1 => false,
                _ => {
                    first.builtin == second.builtin
                        && first.labels.iter().filter(stays).eq(&second.labels)
                }
            }
        }
        (Role::Reference(_) | Role::Uses(Kind::Word | Kind::Function, _), _)
            if rename.old.key().starts_with(was.name.key())
                || rename.new.key().starts_with(was.name.key()) =>
        {
            let meant = in_order(after.symbols(is));
            let shares_no_deck = |word: &Symbol| {
                let is_old = |it: &&Symbol| it.scope == word.scope && word.name == rename.new;
                let old = rename.symbols.iter().find(is_old);
                let entry = dictionary.word_named(&word.scope, old.unwrap_or(word).name.key());
                entry.is_none_or(|entry| dictionary.tables.words[entry].values.len() == 1)
                    || *decks.entry((word.clone(), is.name.clone())).or_insert(&was.name)
                        == &was.name
            };
            meant.iter().all(shares_no_deck) && in_order(before.symbols(was).map(renamed)) == meant
        }
        _ => std::mem::discriminant(&was.role) == std::mem::discriminant(&is.role),
    };
    let mut now = after.mentions.iter().filter(is_ours);
    let mut earlier = before.mentions.iter().filter(is_ours);
    earlier.find(|was| !now.next().is_some_and(|is| is_same(was, is)))
}

/// Each scope's words stay in the order of their deck.
fn in_order(symbols: impl Iterator<Item = Symbol>) -> Vec<Symbol> {
    let mut seen = BTreeSet::new();
    let mut symbols: Vec<_> = symbols.filter(|symbol| seen.insert(symbol.clone())).collect();
    symbols.sort_by_key(|symbol| (symbol.kind, symbol.scope.clone()));
    symbols
}

/// A text that, as a target or the name of a word, draws only one of the two names.
fn reached_by_a_value(before: &Index, after: &Index, rename: &Rename) -> Option<String> {
    let is_indirect = |symbol: &Symbol| match symbol.kind {
        Kind::Label => before.unknowns.has_indirect_targets,
        kind => kind == Kind::Word && before.unknowns.has_indirect_words,
    };
    rename.symbols.iter().find(|symbol| is_indirect(symbol))?;
    let texts = &before.names_in_values() & &after.names_in_values();
    let (old, new) = (rename.old.key(), rename.new.key());
    texts.into_iter().filter(|it| old.starts_with(it) != new.starts_with(it)).min()
}
