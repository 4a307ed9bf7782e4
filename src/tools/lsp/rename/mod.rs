//! Renames a symbol wherever it is written, or says why that would break the ghost.

mod edit;
mod outcome;
mod saved;
mod scenarios;

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::analysis::Analysis;
use super::client::Client;
use super::occurrences::{Occurrence, Symbols};
use crate::diagnostic::messages::{Message, editor as messages};
use crate::dictionary::Scope;
use crate::name::{self, Name};
use crate::resolve::BuiltinTarget;
use crate::runtime::{is_engine_global, system_variable};
use crate::source::{FileId, Span};
use crate::syntax::{Part, StatementKind, TargetName, is_init_label};
use crate::tools::check::index::{Kind, Role, Symbol, span_within};
use crate::tools::check::{Node, walk};
use edit::FileEdit;

type Refusal = String;

struct Rename {
    symbols: Symbols,
    old: Name,
    new: Name,
}

impl Rename {
    /// Whether a name with these meanings is written anew. A prefix is only if it would otherwise
    /// be left with nothing.
    fn rewrites(&self, name: &Name, symbols: &Symbols) -> bool {
        let is_orphaned =
            || symbols.is_subset(&self.symbols) && !self.new.key().starts_with(name.key());
        !symbols.is_empty()
            && (*name == self.old && !symbols.is_disjoint(&self.symbols) || is_orphaned())
    }
}

/// The symbols to rename, which all have one name, and that name.
fn subject(analysis: &Analysis, here: &Occurrence) -> Result<(Symbols, Name), Refusal> {
    let refuse = |reason: Message| Err(reason.text(analysis.language()));
    let names: BTreeSet<_> = here.symbols.iter().map(|symbol| &symbol.name).collect();
    let is_fixed = |symbol: &Symbol| match symbol.kind {
        Kind::System | Kind::Builtin | Kind::Command => true,
        Kind::Global => is_engine_global(symbol.name.key()),
        Kind::Label if symbol.scope == Scope::Global => {
            analysis.is_event(symbol.name.key()) || is_init_label(&symbol.name)
        }
        _ => false,
    };
    if here.symbols.iter().any(is_fixed) {
        return refuse(messages::name_is_fixed());
    }
    let name = match names.get(&here.name).or(names.first().filter(|_| names.len() == 1)) {
        Some(name) => (*name).clone(),
        None if names.is_empty() => return refuse(messages::name_is_undefined()),
        None => return refuse(messages::name_is_a_prefix()),
    };
    let symbols = here.symbols.iter().filter(|symbol| symbol.name == name).cloned().collect();
    check_satori(analysis, &symbols, &name)?;
    Ok((symbols, name))
}

/// Satori builds names from text, so no edit of its files could be shown to be complete.
fn check_satori(analysis: &Analysis, symbols: &Symbols, name: &Name) -> Result<(), Refusal> {
    let is_shared = |symbol: &Symbol| {
        symbol.scope == Scope::Global
            && matches!(symbol.kind, Kind::Label | Kind::Word | Kind::Global)
    };
    match analysis.index.satori.use_of(name.key()).filter(|_| symbols.iter().any(is_shared)) {
        Some(at) => {
            let place = analysis.loaded.runtime.sources.place(at);
            Err(messages::name_is_in_satori(name, place).text(analysis.language()))
        }
        None => Ok(()),
    }
}

pub(super) fn prepare(analysis: &Analysis, here: &Occurrence) -> Result<Value, Refusal> {
    let (_, name) = subject(analysis, here)?;
    Ok(json!({ "range": analysis.text(here.file).range(here.span), "placeholder": name.written() }))
}

pub(super) fn to(
    analysis: &Analysis,
    here: &Occurrence,
    written: &str,
    client: &Client,
) -> Result<Value, Refusal> {
    edit::check_open_texts(analysis)?;
    let (mut symbols, old) = subject(analysis, here)?;
    let new = Name::new(written);
    // A name that may mean the word of either of two speakers ties the two together.
    let mut found = loop {
        let found = analysis.occurrences_of(&symbols);
        let before = symbols.len();
        let namesakes =
            found.iter().filter(|it| it.name == old && (it.is_definition || it.symbols.len() > 1));
        let mut seen = BTreeSet::new();
        for found in namesakes.filter(|found| seen.insert(std::rc::Rc::as_ptr(&found.symbols))) {
            symbols.extend(found.symbols.iter().filter(|symbol| symbol.name == old).cloned());
        }
        if symbols.len() == before {
            break found;
        }
    };
    check_name(analysis, &symbols, &old, &new)?;
    [&old, &new].into_iter().try_for_each(|name| check_satori(analysis, &symbols, name))?;
    let rename = Rename { symbols, old, new };
    let Rename { symbols, old, new } = &rename;
    found.retain(|found| {
        !found.span.range().is_empty()
            && (found.name == *old || rename.rewrites(&found.name, &found.symbols))
    });
    let mut edits: Vec<_> =
        found.iter().map(|found| (found.file, found.span, written.to_owned())).collect();
    let has = |kind| symbols.iter().any(|symbol| symbol.kind == kind);
    if has(Kind::Speaker) {
        edits.extend(actor_headings(analysis, old, written));
    }
    edits.extend(kept_choice_texts(analysis, &edits));
    let mut new_settings = None;
    if old != new && has(Kind::Global) {
        edits.extend(saved::edits(analysis, old, new)?);
        new_settings = saved::new_settings(analysis)?;
    }
    edits.sort_by_key(|(file, span, _)| (*file, span.start));
    outcome::check(analysis, &edits, &rename)?;

    let is_tested = [Kind::Global, Kind::Label, Kind::Speaker].into_iter().any(has);
    let scenarios = if is_tested { scenarios::read(analysis)? } else { Vec::new() };
    let by_file = edits.chunk_by(|first, second| first.0 == second.0).map(|edits| FileEdit {
        source: analysis.source(edits[0].0),
        edits: edits.iter().map(|(_, span, text)| (*span, text.clone())).collect(),
    });
    let files: Vec<_> = by_file
        .chain(scenarios.iter().map(|source| scenarios::edit(analysis, source, &rename, written)))
        .chain(
            new_settings
                .iter()
                .map(|source| FileEdit { source, edits: vec![saved::table(source, old, new)] }),
        )
        .collect();
    let created = new_settings.as_ref().map(|source| &*source.name);
    edit::for_editor(analysis, &files, created, client)
        .map_err(|reason| reason.text(analysis.language()))
}

fn check_name(
    analysis: &Analysis,
    symbols: &Symbols,
    old: &Name,
    new: &Name,
) -> Result<(), Refusal> {
    let key = new.key();
    let is_valid = if symbols.iter().any(|symbol| symbol.kind == Kind::Speaker) {
        !key.starts_with(['#', '%', '@', '$', '>', '!', '-', 'ー', '・'])
            && !key
                .contains(|c: char| c.is_whitespace() || c.is_control() || ":\\&,、=\"".contains(c))
    } else {
        let may_continue = |c| !matches!(c, '・' | '･') && unicode_ident::is_xid_continue(c);
        key.starts_with(|c| c == '_' || c != 'ー' && unicode_ident::is_xid_start(c))
            && new.written().chars().all(may_continue)
    };
    if key.is_empty() || !is_valid {
        return Err(messages::invalid_name(new).text(analysis.language()));
    }
    // `＠名前` reads all of these, so any of them can hide another.
    let is_value = |kind| {
        matches!(kind, Kind::Word | Kind::Function | Kind::Constant | Kind::Local | Kind::Global)
    };
    // A label may well be given an event's name.
    let is_the_engines = |own: &Symbol| match own.kind {
        Kind::Label => is_init_label(new) || BuiltinTarget::named(key).is_some(),
        Kind::Word | Kind::Local | Kind::Global => {
            system_variable(key).is_some() || is_engine_global(key)
        }
        _ => false,
    };
    if symbols.iter().any(is_the_engines) {
        return Err(messages::reserved_name(new).text(analysis.language()));
    }
    let clashes = |kind: Kind, scope: &Scope, own: &Symbol| {
        (kind == own.kind || is_value(kind) && is_value(own.kind))
            && (*scope == own.scope || *scope == Scope::Global || own.scope == Scope::Global)
    };
    let mut namesakes =
        analysis.index.mentions.iter().filter(|mention| mention.name == *new && old != new);
    let taken = namesakes.find(|mention| match &mention.role {
        Role::Defines(kind, scope) => symbols.iter().any(|own| clashes(*kind, scope, own)),
        Role::Uses(Kind::Speaker, _) => symbols.iter().any(|own| own.kind == Kind::Speaker),
        _ => false,
    });
    taken.map_or(Ok(()), |mention| {
        let sources = &analysis.loaded.runtime.sources;
        let place = sources.place(sources.locate(mention.site.file, mention.span));
        Err(messages::name_in_use(new, place).text(analysis.language()))
    })
}

/// A choice without a text shows its target's name, which must not change with the label.
fn kept_choice_texts(
    analysis: &Analysis,
    edits: &[(FileId, Span, String)],
) -> Vec<(FileId, Span, String)> {
    let edited: BTreeSet<_> = edits.iter().map(|(file, span, _)| (*file, span.start)).collect();
    let mut texts = Vec::new();
    walk(&analysis.loaded, |site, node| {
        if let Node::Statement(statement) = node
            && let StatementKind::Choice(target, text) = &statement.kind
            && let (TargetName::Written(named), [Part::Markup(shown)]) = (&target.name, &**text)
            && named.span == *shown
            && edited.range((site.file, shown.start)..(site.file, shown.end)).next().is_some()
        {
            let source = analysis.source(site.file);
            let filters = target.filters.iter().map(|filter| &filter.value);
            let last = filters.chain(target.arguments.iter().map(|it| &it.value)).next_back();
            let start = last.map_or(shown.end, |value| value.span.end);
            let end =
                start + before_comment(source.slice(Span { start, ..statement.span })).len() as u32;
            let text = format!("「{}」", source.slice(*shown));
            texts.push((site.file, Span { start: end, end }, text));
        }
    });
    texts
}

fn before_comment(text: &str) -> &str {
    let mut starts = text.match_indices(['＃', '#']).map(|(at, _)| &text[..at]);
    starts.find(|start| start.ends_with(char::is_whitespace)).unwrap_or(text).trim_end()
}

/// The name in each `[actor."名前"]` and `[actor."名前".wait]` of pasta.toml.
fn actor_headings(analysis: &Analysis, old: &Name, new: &str) -> Vec<(FileId, Span, String)> {
    let Some((file, source)) = analysis.loaded.runtime.sources.settings() else {
        return Vec::new();
    };
    let edit = |line: Span| {
        let text = source.slice(line);
        let rest = text.trim_start().strip_prefix("[actor.")?;
        let length = match rest.chars().next()? {
            quote @ ('"' | '\'') => rest[1..].find(quote)? + 2,
            _ => rest.find(['.', ']'])?,
        };
        let is_old = name::key(rest[..length].trim_matches(['"', '\''])) == old.key();
        is_old.then(|| (file, span_within(text, line, &rest[..length]), format!("\"{new}\"")))
    };
    source.lines().filter_map(edit).collect()
}
