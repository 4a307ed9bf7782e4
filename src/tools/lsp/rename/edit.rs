//! Turns a rename's edits into the editor's, or refuses where the editor would spoil a file with them.

use encoding_rs::{SHIFT_JIS, UTF_8};
use lsp_types::TextEdit;
use serde_json::{Map, Value, json};

use super::Refusal;
use crate::diagnostic::messages::{Message, editor as messages};
use crate::project::{decode, read_at_most};
use crate::source::{SourceFile, Span};
use crate::tools::lsp::analysis::Analysis;
use crate::tools::lsp::client::Client;
use crate::tools::lsp::text::Text;

pub(super) struct FileEdit<'a> {
    pub source: &'a SourceFile,
    pub edits: Vec<(Span, String)>,
}

enum OnDisk {
    Missing,
    /// UTF-8, or UTF-16 with a mark: every editor reads it as this text.
    Unicode(String),
    /// What the engine reads. An editor has to guess, and the protocol cannot ask what it will guess.
    Legacy(String),
}

fn on_disk(analysis: &Analysis, name: &str) -> OnDisk {
    let limit = analysis.loaded.runtime.config.limits.file_size;
    let bytes = analysis.files.path_of(name).and_then(|path| read_at_most(&path, limit).ok()?);
    let Some(bytes) = bytes else { return OnDisk::Missing };
    match UTF_8.decode(&bytes) {
        (text, _, false) if !text.trim_end_matches('\0').contains('\0') => {
            OnDisk::Unicode(text.into_owned())
        }
        _ => OnDisk::Legacy(decode(bytes).text),
    }
}

/// A name in a garbled text would be missed, and saving that text would destroy the file.
pub(super) fn check_open_texts(analysis: &Analysis) -> Result<(), Refusal> {
    for (name, shown) in &analysis.files.texts {
        if let OnDisk::Legacy(text) = on_disk(analysis, name) {
            let mut telling = text.lines().filter(|line| !line.is_ascii()).peekable();
            let is_alike = telling.peek().is_none() || telling.any(|line| shown.contains(line));
            if !is_alike || shown.contains([char::REPLACEMENT_CHARACTER, '\0']) {
                return Err(messages::file_is_garbled(name).text(analysis.language()));
            }
        }
    }
    Ok(())
}

impl FileEdit<'_> {
    fn for_editor(&self, analysis: &Analysis) -> Result<Vec<TextEdit>, Message> {
        let name = &self.source.name;
        let metadata = analysis.files.path_of(name).and_then(|path| path.metadata().ok());
        if metadata.is_some_and(|metadata| metadata.permissions().readonly()) {
            return Err(messages::file_is_read_only(name));
        }
        let fits_shift_jis = || self.edits.iter().all(|(_, text)| !SHIFT_JIS.encode(text).2);
        let shown = match (analysis.files.texts.get(name), on_disk(analysis, name)) {
            (None, OnDisk::Legacy(_)) => return Err(messages::file_is_not_utf8(name)),
            (_, OnDisk::Legacy(_)) if !fits_shift_jis() => {
                return Err(messages::name_needs_utf8(name));
            }
            (Some(open), _) => open.clone(),
            (None, OnDisk::Unicode(text)) => text,
            (None, OnDisk::Missing) => String::new(),
        };
        let text = Text::new(self.source, &shown);
        let line_end = if shown.contains("\r\n") { "\r\n" } else { "\n" };
        let edit = |(span, new): &(Span, String)| {
            TextEdit::new(text.range(*span), new.replace('\n', line_end))
        };
        Ok(self.edits.iter().map(edit).collect())
    }
}

/// `created` is the name of a file among them that does not exist yet.
pub(super) fn for_editor(
    analysis: &Analysis,
    files: &[FileEdit<'_>],
    created: Option<&str>,
    client: &Client,
) -> Result<Value, Message> {
    let mut steps = Vec::new();
    if let Some(name) = created {
        if !client.creates_files() {
            return Err(messages::rename_needs_settings());
        }
        steps.push(json!({ "kind": "create", "uri": analysis.uri(name) }));
    }
    let mut changes = Map::new();
    for file in files.iter().filter(|file| !file.edits.is_empty()) {
        let (name, edits) = (&file.source.name, json!(file.for_editor(analysis)?));
        let document = json!({ "uri": analysis.uri(name), "version": analysis.version(name) });
        steps.push(json!({ "textDocument": document, "edits": edits }));
        changes.insert(analysis.uri(name), edits);
    }
    Ok(match created.is_some() || client.checks_versions_of_edits() {
        true => json!({ "documentChanges": steps }),
        false => json!({ "changes": changes }),
    })
}
