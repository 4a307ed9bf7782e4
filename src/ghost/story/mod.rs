//! Playing a KNF or ADV story, and keeping its place.
//!
//! A running Rune VM cannot be written down. So a save holds the statement that each running label
//! is at, and resuming starts those labels again and steers them there.

mod first_values;
mod locate;
mod playthrough;
mod replay;
mod resume;
mod screen;
mod slots;
mod stage;
mod survey;
mod upgrade;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

pub(super) use playthrough::Playthrough;
use resume::{IfGone, Refusal};
pub use slots::Slot;

use super::save::StorySaver;
use super::save::bookmark::{Bookmark, Opening, Start};
use super::{Ghost, Talk};
use crate::diagnostic::{Problem, story as problems};
use crate::dictionary::LabelId;
use crate::{Error, Token, Value};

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
    /// The bookmark that could not be opened, for as long as its offer stands.
    refused: Option<Bookmark>,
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
    /// click or the choices that it waited at. The scripts may have been edited since. A save whose
    /// place is gone altogether, or that is another story's, gives [`Error::Save`] and is left as it
    /// is: see [`Ghost::continue_from_nearest_label`].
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
        self.continue_from_save(IfGone::Refuse)
    }

    /// Takes the offer that came with the refusal of a save or a slot: plays from the label nearest
    /// to its place, with its variables, stage and backlog.
    ///
    /// If nothing was refused, it is [`Ghost::continue_story`] with that offer taken in advance.
    pub fn continue_from_nearest_label(&mut self) -> Result<Talk, Error> {
        let Some(bookmark) = self.story.refused.take() else {
            return self.continue_from_save(IfGone::NearestLabel);
        };
        self.open_bookmark(bookmark, IfGone::NearestLabel)
            .map_err(|problem| Error::Save(self.story.saver.borrow().word(problem, &self.runtime)))
    }

    fn continue_from_save(&mut self, if_gone: IfGone) -> Result<Talk, Error> {
        self.runtime.story().ok_or(Error::NotAStory)?;
        self.story.stop();
        let refusal = self.story.saver.borrow().of_another_story.clone();
        if let Some(refusal) = refusal {
            return Err(Error::Save(self.story.saver.borrow_mut().refuse(refusal, &self.runtime)));
        }
        let bookmark = self.story.saver.borrow().save.bookmark.clone();
        let Some(bookmark) = bookmark else { return self.start_story() };
        self.open_bookmark(bookmark, if_gone).map_err(|problem| {
            Error::Save(self.story.saver.borrow_mut().refuse(problem, &self.runtime))
        })
    }

    /// If it fails, nothing has changed.
    fn open_bookmark(&mut self, bookmark: Bookmark, if_gone: IfGone) -> Result<Talk, Problem> {
        let world = self.runtime.world.clone();
        let (reports, variables) = (world.take_reports(), world.globals.take());
        let random = world.random_state();
        let resumed = resume::resume(&self.runtime, &self.story.saver, &bookmark, if_gone);
        // The host has already heard what the story logged on its way here.
        let fails = |token: &Token| matches!(token, Token::Error { .. });
        let has_failed = resumed.as_ref().is_ok_and(|(_, opening)| opening.iter().any(fails));
        let failure = world.take_reports().pop().filter(|_| has_failed);
        reports.into_iter().chain(failure).for_each(|report| world.report(report));
        // A program without points can only start there as any host may.
        if let (Err(Refusal::Gone(label)), IfGone::NearestLabel) = (&resumed, if_gone) {
            world.globals.replace(bookmark.place.variables.into_iter().collect());
            self.story.saver.borrow_mut().accept();
            return Ok(self.play_story(*label));
        }
        let (resumed, opening) = resumed.map_err(|refusal| {
            world.globals.replace(variables);
            world.restore_random(random);
            let place = format!("{}:{}", bookmark.place.script, bookmark.place.line);
            self.story.refused = Some(bookmark);
            match refusal {
                Refusal::BrokenScript => problems::save_waits_for_mending(),
                Refusal::Gone(label) => {
                    problems::save_does_not_fit(place, &self.runtime.dictionary[label].name)
                }
            }
        })?;
        self.story.stop();
        self.story.saver.borrow_mut().accept();
        (self.story.current, self.story.refused) = (Some(resumed.clone()), None);
        for (name, value) in std::mem::take(&mut self.story.undelivered) {
            let _checked_when_first_set = self.set(&name, value);
        }
        Ok(Talk::of_story(resumed, opening))
    }

    /// For a tool that loads the edited story as another ghost. False if it was not being read.
    pub(crate) fn take_place_of(&mut self, earlier: &Self) -> bool {
        let StoryPlayer { current, saver, .. } = &earlier.story;
        current.iter().for_each(|current| current.hand_in());
        let is_over = current.as_ref().is_some_and(|current| current.is_over());
        let place = &mut self.story.saver.borrow_mut().save.bookmark;
        *place = saver.borrow().save.bookmark.clone().filter(|_| !is_over);
        place.is_some()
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
        self.story.refused = None;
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
                false => world.globals.borrow().to_map(),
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
        let read = saver.write_read_messages(&self.runtime);
        saver.write(&self.runtime).and(read).map_err(Error::Save)
    }
}
