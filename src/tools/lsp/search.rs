//! Workspace symbols: definitions by a part of their name, in every ghost that the editor has.

use std::collections::HashSet;

use lsp_types::SymbolKind;
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::client::Kinds;
use super::outline;
use crate::dictionary::Scope;
use crate::name;
use crate::tools::check::index::{Kind, Role};

const MAX_SYMBOLS: usize = 1000;

/// Lower is better. The letters of the query may have others between them.
fn rank(name: &str, query: &str) -> Option<usize> {
    let name = name.to_lowercase();
    let mut letters = name.chars();
    let is_scattered = query.chars().all(|wanted| letters.any(|letter| letter == wanted));
    [name == query, name.starts_with(query), name.contains(query), is_scattered]
        .iter()
        .position(|fits| *fits)
}

pub(super) fn symbols<'a>(
    ghosts: impl Iterator<Item = &'a Analysis>,
    query: &str,
    kinds: Kinds<'_>,
) -> Value {
    let query = name::key(query).to_lowercase();
    let query = query.trim().trim_start_matches(['*', '@', '$', '%']);
    let mut found = Vec::new();
    for analysis in ghosts.filter(|analysis| analysis.loaded.runtime.rules().is_indexed) {
        let mut variables = HashSet::new();
        for mention in &analysis.index.mentions {
            let Role::Defines(kind, scope) = &mention.role else { continue };
            let shown_as = match kind {
                _ if mention.name.key().trim().is_empty() => None,
                // Only where it is first assigned.
                Kind::Global => variables.insert(&mention.name).then_some(SymbolKind::VARIABLE),
                _ => outline::kind_of(analysis, mention),
            };
            let ranked = shown_as.and_then(|kind| Some((rank(mention.name.key(), query)?, kind)));
            found.extend(ranked.map(|(rank, kind)| (rank, kind, analysis, mention, scope)));
        }
    }
    found.sort_by_key(|(rank, ..)| *rank);
    let best = found.into_iter().take(MAX_SYMBOLS).map(|(_, kind, analysis, mention, scope)| {
        let container = match scope {
            Scope::Global => "",
            Scope::Label(label) => analysis.dictionary()[*label].name.written(),
            Scope::Speaker(speaker) => speaker.written(),
        };
        let text = analysis.text(mention.site.file);
        json!({
            "name": mention.name.written(),
            "kind": outline::icon(kind, kinds),
            "containerName": container,
            "location": { "uri": analysis.uri(&text.source.name), "range": text.range(mention.span) },
        })
    });
    best.collect()
}
