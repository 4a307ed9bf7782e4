//! A loaded ghost: its dictionary, its memories and its life.

mod background;
mod builder;
mod events;
mod life;
mod satori;
mod save;
mod scheduled;
mod story;
mod talk;

use std::path::{Path, PathBuf};
use std::rc::Rc;

pub use builder::GhostBuilder;
pub use story::Slot;
pub use talk::{Talk, TalkState};

use crate::dictionary::LabelId;
use crate::project::Files;
use crate::runtime::{Decks, Loaded, Machine, Runtime, World, global_key};
use crate::syntax::story::adv_variable;
use crate::syntax::{Arithmetic, Scoping};
use crate::syntax::{Trees, is_init_label};
use crate::{Arguments, Diagnostic, Error, Language, SakuraRenderer, Value, name};
use life::Life;
use save::{Saver, StorySaver};
use story::StoryPlayer;
use talk::Parked;

/// A ghost, ready to talk.
///
/// It and its talks stay on the thread that loaded them, as Rune's values must. If it has a save
/// file, it saves from time to time and when it is dropped; call [`Ghost::save`] first to learn
/// whether that works.
pub struct Ghost {
    pub(crate) runtime: Rc<Runtime>,
    pub(crate) files: Files,
    /// The host's choice, which a reload keeps.
    language: Option<Language>,
    diagnostics: Vec<Diagnostic>,
    life: Life,
    satori: satori::SatoriLife,
    parked: Rc<Parked>,
    saver: Option<Saver>,
    story: StoryPlayer,
}

/// A tool that watches the talks looks at their statements too.
fn trees_for(world: &World) -> Trees {
    if world.observer.is_some() { Trees::Whole } else { Trees::Lean }
}

impl Ghost {
    /// Starts to set up a ghost.
    pub fn builder() -> GhostBuilder {
        GhostBuilder::default()
    }

    /// [`GhostBuilder::load`] with the default settings.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::builder().load(path)
    }

    fn start(
        files: Files,
        world: World,
        language: Option<Language>,
        save_path: Option<PathBuf>,
    ) -> Result<Self, Error> {
        let life = Life::new(&world);
        let Loaded { runtime, mut diagnostics, .. } =
            Runtime::load_with(trees_for(&world), &files, Rc::new(world), language)?;
        let (story, mut saver) = (StoryPlayer::default(), None);
        match save_path {
            Some(path) if runtime.rules().keeps_place => {
                story.saver.replace(StorySaver::open(path, &files, &runtime, &mut diagnostics));
            }
            Some(path) => saver = Some(Saver::open(path, &runtime, &mut diagnostics)),
            None => {}
        }
        let mut ghost = Self {
            runtime,
            files,
            language,
            diagnostics,
            life,
            satori: Default::default(),
            parked: Rc::default(),
            saver,
            story,
        };
        let world = ghost.runtime.world.clone();
        let has_saved = world.boot_count.get() > 0;
        world.satori.borrow_mut().save_state = if has_saved { "正常" } else { "失敗" };
        if !has_saved && ghost.saver.is_some() && ghost.has_satori() {
            let mut problems = ghost.import_satori_save();
            ghost.diagnostics.append(&mut problems);
        }
        world.boot_count.update(|count| count.saturating_add(1));
        ghost.initialize();
        Ok(ghost)
    }

    /// Reads the ghost's files again. Variables, counters, decks and timers go on from where they were.
    /// Talks that wait for a peer are cancelled. If it fails, the ghost stays as it was.
    pub fn reload(&mut self) -> Result<(), Error> {
        let world = self.runtime.world.clone();
        let Loaded { runtime, diagnostics, .. } =
            Runtime::load_with(trees_for(&world), &self.files, world, self.language)?;
        self.stop_satori();
        runtime.decks.replace(Decks::restored(
            self.runtime.decks.borrow().to_saved(&self.runtime.dictionary),
        ));
        self.parked.paused.take();
        self.cancel_calls();
        self.runtime.peers.close();
        (self.runtime, self.diagnostics) = (runtime, diagnostics);
        self.initialize();
        Ok(())
    }

    /// Runs every `初期化` and then `main()`. Nobody hears them, but their failures are reported.
    fn initialize(&mut self) {
        if !self.runtime.rules().takes_events {
            return;
        }
        self.runtime.world.rename_globals(&self.runtime.config.renamed);
        let earlier_reports = self.take_reports();
        self.start_satori();
        let run = |start: &dyn Fn(&Rc<Machine>)| {
            let machine = Machine::new(self.runtime.clone(), false);
            start(&machine);
            while machine.next_token().is_some() {}
        };
        for label in self
            .global_labels()
            .filter(|label| is_init_label(&self.runtime.dictionary[*label].name))
        {
            run(&|machine| {
                _ = machine.enter(|machine| machine.start_label(label, &Arguments::default()))
            });
        }
        run(&|machine| _ = machine.enter(Machine::start_main));
        let mut reports = self.take_reports();
        self.diagnostics.append(&mut reports);
        earlier_reports.into_iter().for_each(|report| self.runtime.world.report(report));
    }

    /// Not Satori's talks, which never run at load or for want of another.
    fn global_labels(&self) -> impl Iterator<Item = LabelId> {
        let labels = (0..).map(LabelId).zip(&self.runtime.dictionary.tables.labels);
        let is_satori = |file| self.runtime.dictionary.is_satori(file);
        labels
            .filter(move |(_, label)| label.parent.is_none() && !is_satori(label.at.file))
            .map(|(id, _)| id)
    }

    /// The problems found at the last load. Whatever they are about was left out.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Takes the problems that have come up since: a full account of each [`Token::Error`](crate::Token::Error),
    /// and trouble with periodic saves. Only the latest few hundred are kept.
    pub fn take_reports(&mut self) -> Vec<Diagnostic> {
        self.runtime.world.take_reports()
    }

    /// Draws a global label whose name starts with `name`, as `＞＊name（arguments）` would.
    ///
    /// A story is played from the label of exactly this name, with its variables as they are.
    pub fn label(&mut self, name: &str, arguments: &[Value]) -> Result<Talk, Error> {
        let target = name::key(name);
        if self.runtime.rules().keeps_place {
            let label = self.runtime.dictionary.story_entrance(&target);
            let label = label.ok_or_else(|| Error::UnknownLabel { name: name.to_owned() })?;
            return Ok(self.play_story(label));
        }
        if !self.runtime.has_labels(None, &target) {
            return Err(Error::UnknownLabel { name: name.to_owned() });
        }
        self.save_if_due();
        let machine = Machine::new(self.runtime.clone(), true);
        machine.enter(|machine| machine.start_with_call(&target, arguments.to_vec()));
        Ok(Talk::new(machine, &self.parked))
    }

    /// The first global label that does not run at load.
    pub(crate) fn first_label(&self) -> Option<LabelId> {
        self.global_labels().find(|label| !is_init_label(&self.runtime.dictionary[*label].name))
    }

    /// Starts this very label, whatever its deck and its condition say.
    pub(crate) fn start_label(&mut self, label: LabelId, arguments: &[Value]) -> Talk {
        if self.runtime.rules().keeps_place {
            return self.play_story(label);
        }
        let arguments = Arguments { positional: arguments.to_vec(), ..Arguments::default() };
        let machine = Machine::new(self.runtime.clone(), true);
        machine.enter(|machine| machine.start_label(label, &arguments));
        Talk::new(machine, &self.parked)
    }

    /// A talk that `start` sets going. Nothing if it declines or fails.
    pub(crate) fn start_with(&self, start: impl FnOnce(&Rc<Machine>) -> bool) -> Option<Talk> {
        let machine = Machine::new(self.runtime.clone(), true);
        start(&machine).then(|| Talk::new(machine, &self.parked))
    }

    /// Deals a value of the global word of exactly this name, as text with its tags written out.
    pub fn word(&mut self, name: &str) -> Option<String> {
        let key = name::key(name);
        self.runtime.dictionary.word_named(&crate::dictionary::Scope::Global, &key)?;
        Machine::new(self.runtime.clone(), false).enter(|machine| machine.word_text(&key)).flatten()
    }

    /// The value of a global variable.
    pub fn get(&self, name: &str) -> Option<Value> {
        let value =
            self.runtime.world.global(&self.variable_key(name)?, &self.runtime.config.ghost);
        value.or(self.runtime.rules().scoping.initial_value())
    }

    /// Sets a global variable. Text stays plain text wherever a script shows it.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        let (value, limit) = (value.into(), self.runtime.config.limits.memory);
        let rules = self.runtime.rules();
        let is_valid = match rules.arithmetic {
            Arithmetic::Wrapping => {
                matches!(value, Value::Int(whole) if i32::try_from(whole).is_ok())
            }
            Arithmetic::Strict => value.is_storable() && value.depth() == 0,
            Arithmetic::Coercing => value.is_storable(),
        };
        let for_story = rules.keeps_place.then(|| value.clone());
        let key = self.variable_key(name);
        let key = key.filter(|key| is_valid && self.runtime.world.set_global(key, value, limit));
        let key = key.ok_or_else(|| Error::InvalidValue { name: name.to_owned() })?;
        if let Some(value) = for_story {
            self.story.note_set(global_key(&key), &value);
        }
        Ok(())
    }

    /// Nothing if the language has no such variable.
    fn variable_key(&self, name: &str) -> Option<String> {
        let key = name::key(name);
        match self.runtime.rules().scoping {
            Scoping::Numbered => adv_variable(&key),
            Scoping::BySigil | Scoping::ByFunction => Some(key.into_owned()),
        }
    }

    /// Saves now, if the ghost has a save file and anything has changed. A story is saved at the
    /// last click, question or `save` that it came to.
    pub fn save(&mut self) -> Result<(), Error> {
        if self.saver.is_none() {
            return self.save_story();
        }
        self.saver.as_mut().map_or(Ok(()), |saver| saver.save(&self.runtime).map_err(Error::Save))
    }

    fn save_if_due(&mut self) {
        if let Some(saver) = &mut self.saver {
            saver.save_if_due(&self.runtime);
        }
    }

    /// Turns this ghost's tokens into SakuraScript, knowing each speaker's pace.
    pub fn sakura_renderer(&self) -> &SakuraRenderer {
        &self.runtime.renderer
    }

    /// The whole ghost as one Rune program, which [`GhostBuilder::load`] runs from a `.rune` file.
    pub fn transpile(&self) -> String {
        self.runtime.transpile()
    }
}

impl Drop for Ghost {
    fn drop(&mut self) {
        self.stop_satori();
        let _nobody_to_tell = self.save();
        self.cancel_calls();
        self.runtime.peers.close();
    }
}

impl std::fmt::Debug for Ghost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Ghost").field("root", &self.files.root).finish_non_exhaustive()
    }
}
