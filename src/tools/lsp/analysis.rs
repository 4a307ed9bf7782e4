//! One reading of a ghost, with the editor's unsaved texts in place of their files.

use std::collections::BTreeMap;
use std::path::Path;

use lsp_types::Range;

use super::text::Text;
use super::uri;
use crate::Language;
use crate::dictionary::Dictionary;
use crate::project::{Files, has_extension};
use crate::runtime::Loaded;
use crate::satori::files::SATORI_COMPANIONS;
use crate::source::{FileId, SourceFile, Span};
use crate::tools::check::index::{Index, Mention};

pub(super) struct Analysis {
    pub files: Files,
    pub loaded: Loaded,
    pub index: Index,
    folder_uri: String,
    /// By name.
    open: BTreeMap<String, OpenText>,
}

pub(super) struct OpenText {
    pub uri: String,
    pub version: Option<i64>,
}

impl Analysis {
    /// Nothing if there is nothing to load.
    pub(super) fn new(
        files: Files,
        language: Language,
        folder_uri: String,
        open: BTreeMap<String, OpenText>,
    ) -> Option<Self> {
        let (loaded, index) = crate::tools::check::analyse(&files, Some(language), &[]).ok()?;
        Some(Self { files, loaded, index, folder_uri, open })
    }

    /// Whether an event runs the global labels of this name.
    pub(super) fn is_event(&self, label: &str) -> bool {
        self.loaded.runtime.events().is_event(label)
    }

    pub(super) fn language(&self) -> Language {
        self.loaded.runtime.language
    }

    pub(super) fn dictionary(&self) -> &Dictionary {
        &self.loaded.runtime.dictionary
    }

    pub(super) fn source(&self, file: FileId) -> &SourceFile {
        &self.loaded.runtime.sources[file]
    }

    pub(super) fn file_named(&self, name: &str) -> Option<FileId> {
        self.loaded.runtime.sources.iter().find(|(_, source)| source.name == name).map(|(id, _)| id)
    }

    pub(super) fn text(&self, file: FileId) -> Text<'_> {
        let source = self.source(file);
        Text::new(source, self.files.texts.get(&source.name).map_or("", String::as_str))
    }

    pub(super) fn is_script(&self, file: FileId) -> bool {
        let name = &self.source(file).name;
        !["rune", "toml"].iter().any(|extension| has_extension(name, extension))
            && !self.is_satori(file)
    }

    /// A dictionary, or a file such as replace.txt beside it.
    pub(super) fn is_satori(&self, file: FileId) -> bool {
        let is_companion = |it: &&str| it.eq_ignore_ascii_case(&self.source(file).name);
        self.dictionary().is_satori(file)
            || self.dictionary().satori().is_some() && SATORI_COMPANIONS.iter().any(is_companion)
    }

    pub(super) fn version(&self, name: &str) -> Option<i64> {
        self.open.get(name)?.version
    }

    pub(super) fn uri(&self, name: &str) -> String {
        self.open.get(name).map(|open| open.uri.clone()).unwrap_or_else(|| {
            // The name is composed, and the file's own may not be.
            let path = self.files.path_of(name).zip(self.files.root.as_ref());
            let on_disk = path.as_ref().and_then(|(path, root)| path.strip_prefix(root).ok());
            uri::join(&self.folder_uri, on_disk.unwrap_or(Path::new(name)))
        })
    }

    pub(super) fn mentions_in(&self, file: FileId) -> &[Mention] {
        self.index.mentions_from(file, 0)
    }

    /// Spans, each with something of the caller's, as ranges under the URI of their file.
    pub(super) fn places<T>(
        &self,
        spans: impl IntoIterator<Item = (FileId, Span, T)>,
    ) -> Vec<(String, Vec<(Range, T)>)> {
        let mut by_file = BTreeMap::new();
        for (file, span, extra) in spans {
            let (text, ranges) =
                by_file.entry(file).or_insert_with(|| (self.text(file), Vec::new()));
            ranges.push((text.range(span), extra));
        }
        by_file.into_values().map(|(text, ranges)| (self.uri(&text.source.name), ranges)).collect()
    }
}
