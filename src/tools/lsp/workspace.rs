//! The texts that the editor has open, and the ghost that each belongs to.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::{Value, json};

use super::analysis::{Analysis, OpenText};
use super::client::Client;
use super::homes::{Home, ghosts_in, place_of};
use super::{colours, problems, uri};
use crate::Language;
use crate::project::Files;
use crate::source::FileId;
use crate::tools::test::is_scenario_name;

struct Document {
    home: Home,
    /// Its name inside the ghost.
    name: String,
    text: String,
    version: Option<i64>,
    /// The semantic tokens that the editor was given for this text.
    colours: Option<Vec<u32>>,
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
    /// The URIs of the folders that the editor has open.
    pub folders: BTreeSet<String>,
    /// By URI.
    documents: BTreeMap<String, Document>,
    ghosts: BTreeMap<Home, State>,
    /// Those without an open text, which only a search reads.
    unopened: BTreeMap<Home, Option<Analysis>>,
    language: Option<Language>,
    locale: Language,
}

impl Workspace {
    /// `language` wins over a ghost's own setting, and that over the editor's `locale`.
    pub(super) fn new(language: Option<Language>, locale: Language) -> Self {
        let (folders, documents, ghosts, unopened) = Default::default();
        Self { folders, documents, ghosts, unopened, language, locale }
    }

    /// For what is said of no one ghost.
    pub(super) fn language(&self) -> Language {
        self.language.unwrap_or(self.locale)
    }

    pub(super) fn set_text(&mut self, uri: &str, text: String, version: Option<i64>) {
        self.close(uri);
        if let Some((home, name)) = place_of(uri) {
            self.unopened.remove(&home);
            self.ghosts.entry(home.clone()).or_default().expire();
            self.documents
                .insert(uri.to_owned(), Document { home, name, text, version, colours: None });
        }
    }

    pub(super) fn close(&mut self, uri: &str) {
        if let Some(closed) = self.documents.remove(uri) {
            self.ghosts.entry(closed.home).and_modify(State::expire);
        }
    }

    pub(super) fn disk_changed(&mut self) {
        self.ghosts.values_mut().for_each(State::expire);
        self.unopened.clear();
    }

    /// The ghosts of the open texts and of the open folders.
    pub(super) fn all(&mut self) -> impl Iterator<Item = &Analysis> {
        let open: BTreeSet<_> = self.documents.values().map(|it| it.home.clone()).collect();
        open.iter().for_each(|home| self.analyse(home));
        let mut found: BTreeMap<_, _> =
            self.folders.iter().flat_map(|uri| ghosts_in(uri)).collect();
        found.retain(|home, _| !open.contains(home));
        self.unopened.retain(|home, _| found.contains_key(home));
        for (home, uri) in found {
            let Home::Ghost(root) = &home else { continue };
            let files = Files { root: Some(root.clone()), ..Files::default() };
            let analyse = || Analysis::new(files, self.locale, uri, BTreeMap::new());
            self.unopened.entry(home).or_insert_with(analyse);
        }
        let analysed = self.ghosts.values().filter(|state| state.is_analysed);
        analysed.map(|state| &state.analysis).chain(self.unopened.values()).flatten()
    }

    pub(super) fn note_colours(&mut self, uri: &str, colours: Vec<u32>) {
        if let Some(document) = self.documents.get_mut(uri) {
            document.colours = Some(colours);
        }
    }

    /// Says whether another file has changed the colours of any text.
    pub(super) fn drop_stale_colours(&mut self) -> bool {
        let mut were_stale = false;
        for Document { home, name, colours, .. } in self.documents.values_mut() {
            let now = || {
                let analysis = self.ghosts.get(home)?.analysis.as_ref()?;
                Some(colours::of(analysis, analysis.file_named(name)?))
            };
            were_stale |= colours.take_if(|given| now().as_ref() != Some(given)).is_some();
        }
        were_stale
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
        let beside = match home {
            Home::Ghost(root) => Some(root.clone()),
            Home::Alone(uri) => {
                uri::to_path(uri).and_then(|path| path.parent().map(Path::to_owned))
            }
        };
        // A lone script has the scenarios beside it.
        let is_own = |Document { home: its, name, .. }: &Document| {
            its == home
                || is_scenario_name(name)
                    && matches!(its, Home::Ghost(root) if Some(root) == beside.as_ref())
        };
        let open = || self.documents.iter().filter(|(_, document)| is_own(document));
        // The language is known only once pasta.toml is read; the last one is the best guess.
        let guess = state.analysis.take().map_or(self.locale, |last| last.language());
        state.is_analysed = true;
        let Some((first_uri, first)) = open().find(|(_, it)| it.home == *home) else { return };
        let texts =
            open().map(|(_, document)| (document.name.clone(), document.text.clone())).collect();
        let single = matches!(home, Home::Alone(_)).then(|| first.name.clone());
        let files = Files { root: beside.clone(), single, texts };
        let analyse = |files, language| {
            let uris = open().map(|(uri, Document { name, version, .. })| {
                (name.clone(), OpenText { uri: uri.clone(), version: *version })
            });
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
    pub(super) fn unpublished(&mut self, client: &Client) -> Vec<Value> {
        let due = self.ghosts.iter().filter(|(_, state)| !state.is_published);
        let due: Vec<_> = due.map(|(home, _)| home.clone()).collect();
        let mut unpublished = Vec::new();
        for home in due {
            self.analyse(&home);
            let Some(state) = self.ghosts.get_mut(&home) else { continue };
            let found = state.analysis.as_ref().map(|analysis| problems::by_uri(analysis, client));
            let mut found = found.unwrap_or_default();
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
