//! The choices that a host makes before a ghost loads.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::hash::{BuildHasher as _, RandomState};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Ghost;
use crate::config::CannedAnswers;
use crate::extension::Handlers;
use crate::project::Files;
use crate::runtime::{Clock, HostFunction, Observer, World};
use crate::{Arguments, Error, Language, LocalTime, Token, Value, name};

/// Sets up a [`Ghost`]. By default it has the system's clock, a random seed and no save file.
#[derive(Default)]
#[must_use]
pub struct GhostBuilder {
    pub(crate) seed: Option<u64>,
    clock: Option<Clock>,
    pub(crate) language: Option<Language>,
    functions: BTreeMap<String, HostFunction>,
    handlers: Handlers,
    save: SavePlace,
    pub(crate) observer: Option<Rc<dyn Observer>>,
    pub(crate) canned_answers: Option<Rc<RefCell<CannedAnswers>>>,
}

#[derive(Default)]
enum SavePlace {
    #[default]
    Nowhere,
    Profile,
    File(PathBuf),
}

impl GhostBuilder {
    /// With the same seed and clock, a ghost gives the same tokens on every platform.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    /// The clock behind the time variables, random talk, the hourly chime and periodic saves.
    pub fn clock(mut self, clock: impl Fn() -> LocalTime + 'static) -> Self {
        self.clock = Some(Box::new(clock));
        self
    }

    /// The language of messages. Otherwise pasta.toml decides, and then the locale.
    pub fn language(mut self, language: Language) -> Self {
        self.language = Some(language);
        self
    }

    /// Offers a function: `＠name（…）` in Pasta, `pasta::host("name", …)` in Rune.
    ///
    /// Its result is plain text, never markup. An `Err` becomes a [`Token::Error`](crate::Token::Error).
    pub fn function(
        mut self,
        name: &str,
        function: impl Fn(&Arguments) -> Result<Value, String> + 'static,
    ) -> Self {
        self.functions.insert(name::key(name).into_owned(), Box::new(function));
        self
    }

    /// Takes over `！name（…）`. The talk has the handler's tokens in place of a [`Token::Command`]
    /// or of the command's template. Their text gets its waits like any other.
    ///
    /// An `Err`, or a [`Token::Choice`], becomes a [`Token::Error`].
    pub fn command(
        mut self,
        name: &str,
        handler: impl Fn(&Arguments) -> Result<Vec<Token>, String> + 'static,
    ) -> Self {
        self.handlers.commands.insert(name::key(name).into_owned(), Box::new(handler));
        self
    }

    /// Takes over a SakuraScript tag, as [`GhostBuilder::command`] does a command.
    ///
    /// The pattern is the tag with any first arguments: `\_v` takes `\_v[a.wav]`, and `\![quake]`
    /// takes `\![quake,3]`. The handler gets the other arguments as text. The longest pattern wins;
    /// one that is not a tag fails the load.
    pub fn tag(
        mut self,
        pattern: &str,
        handler: impl Fn(&Arguments) -> Result<Vec<Token>, String> + 'static,
    ) -> Self {
        self.handlers.tags.insert(pattern.to_owned().into(), Box::new(handler));
        self
    }

    /// Keeps the ghost's memories in `profile/save.json` in its folder. A ghost loaded from
    /// strings has no folder and is not saved.
    pub fn save_in_profile(mut self) -> Self {
        self.save = SavePlace::Profile;
        self
    }

    /// Keeps the ghost's memories in this file, and their backup beside it.
    pub fn save_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.save = SavePlace::File(path.into());
        self
    }

    pub(crate) fn observer(mut self, observer: Rc<dyn Observer>) -> Self {
        self.observer = Some(observer);
        self
    }

    /// Loads a folder with `dic/`, an installed ghost with `ghost/master/dic/`, one script file,
    /// a KNF or ADV story, or a program printed by `pasta transpile`.
    ///
    /// Mistakes in scripts do not fail the load: see [`Ghost::diagnostics`].
    pub fn load(self, path: impl AsRef<Path>) -> Result<Ghost, Error> {
        self.load_files(Files::open(path.as_ref())?)
    }

    /// Loads a ghost from pairs of a name and a text, such as `dic/talk.pasta`, `main.rune` and
    /// `pasta.toml`. Every name that ends in `.pasta` is a script. Without one it is a story, which
    /// starts in `main.knf`, `main.adv` or its only script.
    pub fn load_strings(
        self,
        files: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Result<Ghost, Error> {
        let texts = files.into_iter().map(|(name, text)| (name.into(), text.into())).collect();
        self.load_files(Files { texts, ..Files::default() })
    }

    pub(crate) fn load_files(mut self, files: Files) -> Result<Ghost, Error> {
        if let Some(pattern) = self.handlers.tags.keys().find(|pattern| !pattern.is_valid()) {
            return Err(Error::Start { reason: format!("`{}` is not a tag", pattern.written()) });
        }
        let save_path = match std::mem::take(&mut self.save) {
            SavePlace::Nowhere => None,
            SavePlace::Profile => files.root.as_deref().map(super::save::profile_save),
            SavePlace::File(path) => Some(path),
        };
        let language = self.language;
        Ghost::start(files, self.into_world(), language, save_path)
    }

    pub(crate) fn into_world(self) -> World {
        let seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        let clock = self.clock.unwrap_or_else(|| Box::new(LocalTime::now));
        let mut world = World::new(clock, seed, self.functions);
        world.observer = self.observer;
        world.canned_answers = self.canned_answers;
        world.handlers = self.handlers;
        world
    }
}
