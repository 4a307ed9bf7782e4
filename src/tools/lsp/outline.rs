//! A file's labels, actors, words and functions, as a tree.

use lsp_types::SymbolKind;
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::client::{Client, Kinds};
use super::text::Text;
use crate::dictionary::Scope;
use crate::source::{FileId, Span};
use crate::syntax::satori::{Block, LineKind};
use crate::tools::check::index::{Kind, Mention, Role, Usage};
use crate::tools::style::shortened;

const MAX_DETAIL_LENGTH: usize = 40;

pub(super) struct Entry<'a> {
    mention: &'a Mention,
    kind: SymbolKind,
    /// From its first line to its last.
    pub extent: Span,
    /// A label's first speech, which tells it from the others of its name.
    detail: String,
    pub children: Vec<Self>,
}

/// Nothing if the mention is no entry of an outline.
pub(super) fn kind_of(analysis: &Analysis, mention: &Mention) -> Option<SymbolKind> {
    let Role::Defines(kind, scope) = &mention.role else { return None };
    Some(match kind {
        Kind::Label if *scope != Scope::Global => SymbolKind::METHOD,
        Kind::Label if analysis.is_event(mention.name.key()) => SymbolKind::EVENT,
        Kind::Label => SymbolKind::CLASS,
        Kind::Word => SymbolKind::STRING,
        Kind::Speaker => SymbolKind::OBJECT,
        Kind::Function => SymbolKind::FUNCTION,
        _ => return None,
    })
}

pub(super) fn icon(kind: SymbolKind, kinds: Kinds<'_>) -> SymbolKind {
    kinds.choose(
        kind,
        if kind == SymbolKind::OBJECT { SymbolKind::MODULE } else { SymbolKind::CLASS },
    )
}

pub(super) fn entries(analysis: &Analysis, file: FileId) -> Vec<Entry<'_>> {
    if let Some(script) = analysis.loaded.satori_scripts.iter().find(|it| it.file == file) {
        return script.blocks.iter().filter_map(|block| of_block(analysis, file, block)).collect();
    }
    let text = &analysis.text(file);
    let mut top: Vec<Entry<'_>> = Vec::new();
    // Indexes of the open label or actor, and of its open local label.
    let (mut section, mut local): (Option<usize>, Option<usize>) = (None, None);
    for mention in analysis.mentions_in(file) {
        let line = text.line_at(mention.span.start);
        if mention.role == Role::Uses(Kind::Speaker, Usage::Spoken) {
            let open = section.and_then(|section| top.get_mut(section));
            let open = open.and_then(|open| match local {
                Some(local) => open.children.get_mut(local),
                None => Some(open),
            });
            if let Some(open) = open.filter(|open| open.detail.is_empty()) {
                open.detail = shortened(text.source.slice(line).trim(), MAX_DETAIL_LENGTH);
            }
        }
        let Role::Defines(kind, ref scope) = mention.role else { continue };
        let Some(shown_as) = kind_of(analysis, mention) else { continue };
        let (detail, children) = Default::default();
        let entry = Entry { mention, kind: shown_as, extent: line, detail, children };
        match section.and_then(|section| top.get_mut(section)).filter(|_| *scope != Scope::Global) {
            Some(parent) => {
                local = (kind == Kind::Label).then_some(parent.children.len()).or(local);
                parent.children.push(entry);
            }
            None => {
                if matches!(kind, Kind::Label | Kind::Speaker) {
                    (section, local) = (Some(top.len()), None);
                }
                top.push(entry);
            }
        }
    }
    extend(text, &mut top, text.source.text.len() as u32);
    top
}

/// One of Satori's talks or groups of words.
fn of_block<'a>(analysis: &'a Analysis, file: FileId, block: &Block) -> Option<Entry<'a>> {
    let mention = analysis.index.mentions_from(file, block.heading.start).first()?;
    let mut speech = block.lines.iter().filter(|line| matches!(line.kind, LineKind::Speech(_)));
    let source = analysis.source(file);
    let first = speech.find_map(|line| source.slice(line.span).lines().find(|it| is_said(it)));
    Some(Entry {
        mention,
        kind: kind_of(analysis, mention)?,
        extent: block.heading.to(block.lines.last().map_or(block.heading, |line| line.span)),
        detail: shortened(first.unwrap_or_default(), MAX_DETAIL_LENGTH),
        children: Vec::new(),
    })
}

fn is_said(line: &str) -> bool {
    !line.trim().is_empty() && !line.starts_with('＃')
}

impl Entry<'_> {
    /// Satori's random talks have none, which an editor refuses.
    fn name(&self) -> &str {
        Some(self.mention.name.written()).filter(|name| !name.trim().is_empty()).unwrap_or("＊")
    }
}

/// Lets each label and actor reach to its last line before the next one, or before `end`.
fn extend(text: &Text<'_>, entries: &mut [Entry<'_>], mut end: u32) {
    let is_section =
        |entry: &&mut Entry<'_>| !matches!(entry.kind, SymbolKind::STRING | SymbolKind::FUNCTION);
    for entry in entries.iter_mut().rev().filter(is_section) {
        let body = text.source.slice(Span { end, ..entry.extent });
        let belongs_to_next = |line: &&str| {
            line.trim().is_empty() || line.starts_with(['＃', '#', '＠', '@', '＆', '&'])
        };
        let tail: usize =
            body.split_inclusive('\n').rev().take_while(belongs_to_next).map(str::len).sum();
        let length = body[..body.len() - tail].trim_end_matches('\n').len();
        entry.extent.end = entry.extent.end.max(entry.extent.start + length as u32);
        extend(text, &mut entry.children, entry.extent.end);
        end = entry.extent.start;
    }
}

fn nested(text: &Text<'_>, entry: &Entry<'_>, kinds: Kinds<'_>) -> Value {
    json!({
        "name": entry.name(),
        "detail": entry.detail,
        "kind": icon(entry.kind, kinds),
        "range": text.range(entry.extent),
        "selectionRange": text.range(entry.mention.span),
        "children": entry.children.iter().map(|child| nested(text, child, kinds)).collect::<Vec<_>>(),
    })
}

pub(super) fn of(analysis: &Analysis, file: FileId, client: &Client) -> Value {
    let text = analysis.text(file);
    let (entries, kinds) = (entries(analysis, file), client.outline_kinds());
    if client.nests_outline() {
        return entries.iter().map(|entry| nested(&text, entry, kinds)).collect();
    }
    let uri = analysis.uri(&text.source.name);
    let flat = |entry: &Entry<'_>, container: &str| {
        let location = json!({ "uri": uri, "range": text.range(entry.extent) });
        json!({ "name": entry.name(), "kind": icon(entry.kind, kinds), "location": location, "containerName": container })
    };
    let with_children = |entry: &Entry<'_>| {
        let children = entry.children.iter().map(|child| flat(child, entry.mention.name.written()));
        std::iter::once(flat(entry, "")).chain(children).collect::<Vec<_>>()
    };
    entries.iter().flat_map(with_children).collect()
}
