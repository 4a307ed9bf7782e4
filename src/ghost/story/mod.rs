//! Playing a KNF or ADV story, and keeping its place.
//!
//! A running Rune VM cannot be written down. So a save holds everything that went into the story,
//! and resuming plays it again in silence and checks that it comes out the same.

mod playthrough;
mod replay;
mod screen;
mod stage;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

pub(super) use playthrough::Playthrough;

use super::save::StorySaver;
use super::save::bookmark::{Opening, Start};
use super::{Ghost, Talk};
use crate::diagnostic::story as problems;
use crate::dictionary::LabelId;
use crate::{Error, Value};

/// Seeds stay exact in programs that read every JSON number as a double.
const SEEDS: u64 = 1 << 53;

#[derive(Default)]
pub(super) struct StoryPlayer {
    pub saver: Rc<RefCell<StorySaver>>,
    current: Option<Rc<Playthrough>>,
    /// What the host has set, which is all that a new playthrough starts with.
    presets: BTreeMap<String, Value>,
    /// What of that no running playthrough has had, and a resumed one gets.
    undelivered: BTreeMap<String, Value>,
}

impl StoryPlayer {
    pub(super) fn note_set(&mut self, name: &str, value: &Value) {
        self.presets.insert(name.to_owned(), value.clone());
        match self.current.as_ref().filter(|current| !current.machine.has_run_out()) {
            Some(current) => current.note_set(name, value),
            None => drop(self.undelivered.insert(name.to_owned(), value.clone())),
        }
    }

    /// Two playthroughs cannot go on side by side, since they would share their variables.
    fn stop(&mut self) {
        if let Some(current) = self.current.take() {
            current.hand_in();
            current.machine.abandon();
        }
    }
}

impl Ghost {
    /// Plays a KNF or ADV story from its beginning, with no variables but those given to
    /// [`Ghost::set`]. Its place replaces the one in the save file as soon as it is saved.
    pub fn start_story(&mut self) -> Result<Talk, Error> {
        let first = self.runtime.story().and(self.first_label()).ok_or(Error::NotAStory)?;
        Ok(self.play_story(first))
    }

    /// Goes on with a story where it was saved, or starts it if there is no such place.
    ///
    /// The talk opens with the commands that set the stage, the message that was showing, and the
    /// click or the choices that it waited at. A save that no longer fits, or is another story's, gives
    /// [`Error::Save`], and this ghost then never writes to it.
    ///
    /// ```
    /// use pasta_rune::{Ghost, Token};
    ///
    /// let folder = tempfile::tempdir()?;
    /// let script = [("story.adv", r#" "One/" "Two/" "Three/" "#)];
    /// let load = || Ghost::builder().save_file(folder.path().join("slot1.json")).load_strings(script);
    ///
    /// let mut ghost = load()?;
    /// let mut talk = ghost.continue_story()?;
    /// assert_eq!(talk.by_ref().last(), Some(Token::Click));
    /// talk.resume();
    /// assert_eq!(talk.by_ref().last(), Some(Token::Click));
    /// ghost.save()?;
    ///
    /// let mut ghost = load()?;
    /// assert_eq!(ghost.continue_story()?.next(), Some(Token::Text { text: "T".into() }));
    /// assert_eq!(ghost.backlog().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn continue_story(&mut self) -> Result<Talk, Error> {
        self.runtime.story().ok_or(Error::NotAStory)?;
        self.story.stop();
        let refusal = self.story.saver.borrow().of_another_story.clone();
        if let Some(refusal) = refusal {
            return Err(Error::Save(self.story.saver.borrow_mut().refuse(refusal, &self.runtime)));
        }
        let bookmark = self.story.saver.borrow().save.bookmark.clone();
        let Some(bookmark) = bookmark else { return self.start_story() };

        // The host has already heard what the story logged on its way here.
        let (reports, variables) = (self.take_reports(), self.runtime.world.globals.take());
        let resumed = replay::replay(&self.runtime, &self.story.saver, &bookmark);
        self.take_reports();
        reports.into_iter().for_each(|report| self.runtime.world.report(report));
        let Some(resumed) = resumed else {
            self.runtime.world.globals.replace(variables);
            let place = format!("{}:{}", bookmark.place.script, bookmark.place.line);
            let refusal = match self.runtime.story().is_some_and(|it| it.mistakes.is_empty()) {
                true => problems::save_does_not_fit(place),
                false => problems::save_waits_for_mending(),
            };
            return Err(Error::Save(self.story.saver.borrow_mut().refuse(refusal, &self.runtime)));
        };
        self.story.current = Some(resumed.clone());
        for (name, value) in std::mem::take(&mut self.story.undelivered) {
            self.set(&name, value)?;
        }
        Ok(Talk::of_story(resumed.clone(), resumed.restoring_tokens()))
    }

    /// The story's latest messages, oldest first: each speaker, empty for narration, and the text.
    pub fn backlog(&self) -> Vec<(String, String)> {
        self.story.current.as_ref().map(|current| current.backlog()).unwrap_or_default()
    }

    pub(crate) fn has_played_story(&self) -> bool {
        self.story.current.is_some()
    }

    /// From a label other than the first, it keeps the variables as they are.
    pub(super) fn play_story(&mut self, label: LabelId) -> Talk {
        self.story.stop();
        self.story.undelivered.clear();
        let (world, dictionary) = (&self.runtime.world, &self.runtime.dictionary);
        let is_beginning = Some(label) == self.first_label();
        let start = dictionary.role(label).filter(|_| !is_beginning).map(|role| Start {
            script: role.script.clone(),
            label: dictionary[label].name.clone(),
        });
        let opening = Opening {
            start,
            seed: world.random_below(SEEDS),
            play_count: self.story.saver.borrow().save.times_finished.saturating_add(1),
            variables: match is_beginning {
                true => self.story.presets.clone(),
                false => world.globals.borrow().all().clone(),
            },
        };
        let playthrough = Playthrough::begin(&self.runtime, &self.story.saver, opening, label);
        playthrough.go_live(0);
        self.story.current = Some(playthrough.clone());
        Talk::of_story(playthrough, Vec::new())
    }

    pub(super) fn save_story(&mut self) -> Result<(), Error> {
        self.story.current.iter().for_each(|current| current.hand_in());
        let mut saver = self.story.saver.borrow_mut();
        saver.verify_file();
        saver.write(&self.runtime).map_err(Error::Save)
    }
}
