//! The texts that the editor has open, and the ghost that each belongs to.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use unicode_normalization::UnicodeNormalization as _;

use super::analysis::Analysis;
use super::{problems, uri};
use crate::Language;
use crate::project::{Files, find_path, has_extension, is_named, relative_name};
use crate::source::FileId;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Home {
    /// The folder that holds dic/.
    Ghost(PathBuf),
    /// A script outside any dic/, by its URI. It is a ghost of its own.
    Alone(String),
}

struct Document {
    home: Home,
    /// Its name inside the ghost.
    name: String,
    text: String,
    version: Option<i64>,
}

#[derive(Default)]
struct State {
    /// None until it is needed, and while the ghost has nothing to load.
    analysis: Option<Analysis>,
    is_analysed: bool,
    is_published: bool,
    /// The URIs that the editor shows problems for.
    reported: BTreeSet<String>,
}

pub(super) struct Workspace {
    /// By URI.
    documents: BTreeMap<String, Document>,
    ghosts: BTreeMap<Home, State>,
    language: Option<Language>,
    locale: Language,
}

fn folder_of_ghost(path: &Path) -> Option<&Path> {
    let mut folders = path.ancestors().skip(1);
    let name = path.file_name()?.to_string_lossy();
    if has_extension(&name, "pasta") {
        folders.find(|folder| is_named(folder, "dic"))?.parent()
    } else {
        folders.find(|folder| find_path(folder, "dic").is_some())
    }
}

/// Nothing for Rune code or settings that belong to no ghost.
fn place_of(uri: &str) -> Option<(Home, String)> {
    let path = uri::to_path(uri).unwrap_or_else(|| "untitled.pasta".into());
    let name = path.file_name()?.to_string_lossy();
    let is_companion = has_extension(&name, "rune") || has_extension(&name, "toml");
    match folder_of_ghost(&path).filter(|_| is_companion || has_extension(&name, "pasta")) {
        Some(root) => Some((Home::Ghost(root.into()), relative_name(root, &path).nfc().collect())),
        None => (!is_companion).then(|| (Home::Alone(uri.to_owned()), name.into_owned())),
    }
}

impl Workspace {
    /// `language` wins over a ghost's own setting, and that over the editor's `locale`.
    pub(super) fn new(language: Option<Language>, locale: Language) -> Self {
        Self { documents: BTreeMap::new(), ghosts: BTreeMap::new(), language, locale }
    }

    pub(super) fn set_text(&mut self, uri: &str, text: String, version: Option<i64>) {
        self.close(uri);
        if let Some((home, name)) = place_of(uri) {
            self.ghosts.entry(home.clone()).or_default().expire();
            self.documents.insert(uri.to_owned(), Document { home, name, text, version });
        }
    }

    pub(super) fn close(&mut self, uri: &str) {
        if let Some(closed) = self.documents.remove(uri) {
            self.ghosts.entry(closed.home).and_modify(State::expire);
        }
    }

    pub(super) fn disk_changed(&mut self) {
        self.ghosts.values_mut().for_each(State::expire);
    }

    pub(super) fn analysis_of(&mut self, uri: &str) -> Option<(&Analysis, FileId)> {
        let home = self.documents.get(uri)?.home.clone();
        self.analyse(&home);
        let analysis = self.ghosts.get(&home)?.analysis.as_ref()?;
        Some((analysis, analysis.file_named(&self.documents.get(uri)?.name)?))
    }

    fn analyse(&mut self, home: &Home) {
        let Some(state) = self.ghosts.get_mut(home).filter(|state| !state.is_analysed) else {
            return;
        };
        let open = || self.documents.iter().filter(|(_, document)| document.home == *home);
        // The language is known only once pasta.toml is read; the last one is the best guess.
        let guess = state.analysis.take().map_or(self.locale, |last| last.language());
        state.is_analysed = true;
        let Some((first_uri, first)) = open().next() else { return };
        let texts =
            open().map(|(_, document)| (document.name.clone(), document.text.clone())).collect();
        let files = match home {
            Home::Ghost(root) => Files { root: Some(root.clone()), texts, ..Files::default() },
            Home::Alone(uri) => {
                let root = uri::to_path(uri).and_then(|path| path.parent().map(Path::to_owned));
                Files { root, single: Some(first.name.clone()), texts }
            }
        };
        let analyse = |files, language| {
            let uris = open().map(|(uri, document)| (document.name.clone(), uri.clone()));
            let folder = uri::above(first_uri, first.name.split('/').count());
            Analysis::new(files, language, folder.to_owned(), uris.collect())
        };
        state.analysis = analyse(files, self.language.unwrap_or(guess)).and_then(|analysis| {
            let wanted =
                self.language.or(analysis.loaded.runtime.config.ghost.lang).unwrap_or(self.locale);
            if wanted == analysis.language() {
                Some(analysis)
            } else {
                analyse(analysis.files, wanted)
            }
        });
    }

    pub(super) fn has_unpublished(&self) -> bool {
        self.ghosts.values().any(|state| !state.is_published)
    }

    /// The parameters of each `publishDiagnostics` that is due.
    pub(super) fn unpublished(&mut self) -> Vec<Value> {
        let due = self.ghosts.iter().filter(|(_, state)| !state.is_published);
        let due: Vec<_> = due.map(|(home, _)| home.clone()).collect();
        let mut unpublished = Vec::new();
        for home in due {
            self.analyse(&home);
            let Some(state) = self.ghosts.get_mut(&home) else { continue };
            let mut found = state.analysis.as_ref().map(problems::by_uri).unwrap_or_default();
            let earlier = std::mem::replace(&mut state.reported, found.keys().cloned().collect());
            let open = self.documents.iter().filter(|(_, document)| document.home == home);
            let open: Vec<_> = open.map(|(uri, _)| uri.clone()).collect();
            state.is_published = true;
            if open.is_empty() {
                self.ghosts.remove(&home);
            }
            earlier.into_iter().chain(open).for_each(|uri| _ = found.entry(uri).or_default());
            unpublished.extend(found.into_iter().map(|(uri, diagnostics)| {
                let mut parameters = json!({ "uri": uri, "diagnostics": diagnostics });
                if let Some(version) = self.documents.get(&uri).and_then(|open| open.version) {
                    parameters["version"] = version.into();
                }
                parameters
            }));
        }
        unpublished
    }
}

impl State {
    fn expire(&mut self) {
        (self.is_analysed, self.is_published) = (false, false);
    }
}
