//! Save slots, and what has been read.

use serde::Serialize;

use super::resume::IfGone;
use crate::diagnostic::saving as problems;
use crate::ghost::save::bookmark::{Bookmark, StorySave};
use crate::{Error, Ghost, Talk, Token};

/// What a load screen shows of a saved place in a story.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Slot {
    /// As given to [`Ghost::save_slot`].
    pub name: String,
    /// The local time of saving, such as `2026-01-05T12:00:00`.
    pub time: String,
    /// The seconds that had been played.
    pub elapsed: i64,
    /// The label that the place stands under; empty above the first.
    pub chapter: String,
    /// Of the last message; empty for narration.
    pub speaker: String,
    /// The last message.
    pub text: String,
    /// The commands that set the stage.
    pub stage: Vec<Token>,
    /// As given to [`Ghost::save_slot`].
    pub picture: Option<String>,
}

impl Slot {
    fn of(name: String, save: StorySave) -> Option<Self> {
        let Bookmark { mut place, .. } = save.bookmark?;
        let last = place.backlog.pop().unwrap_or_default();
        Some(Self {
            name,
            time: place.time,
            elapsed: place.elapsed,
            chapter: place.chapter,
            speaker: last.speaker,
            text: last.text,
            stage: place.stage,
            picture: save.picture,
        })
    }
}

impl Ghost {
    /// A story's filled slots, by name. One that cannot be read is left out and
    /// [reported](Ghost::take_reports).
    pub fn slots(&self) -> Vec<Slot> {
        let saver = self.story.saver.borrow();
        let slot = |name: String| {
            let save = saver.read_slot(&name, &self.runtime);
            Slot::of(name, save.map_err(|report| self.runtime.world.report(*report)).ok()?)
        };
        saver.slot_names().into_iter().filter_map(slot).collect()
    }

    /// Saves the story's last click, question or `save` in a slot, beside its save file.
    ///
    /// The name has up to 64 of `a` to `z`, digits, `-` and `_`. The picture is any text of up to
    /// 1 MiB, such as a `data:` URL.
    ///
    /// ```
    /// use pasta_rune::{Ghost, Token};
    ///
    /// let folder = tempfile::tempdir()?;
    /// let builder = Ghost::builder().save_file(folder.path().join("save.json"));
    /// let mut ghost = builder.load_strings([("story.adv", r#" "One/" "Two/" "#)])?;
    /// ghost.start_story()?.for_each(drop);
    /// ghost.save_slot("quick", None)?;
    /// assert_eq!(ghost.slots()[0].text, "One");
    /// assert_eq!(ghost.load_slot("quick")?.last(), Some(Token::Click));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn save_slot(&mut self, name: &str, picture: Option<&str>) -> Result<(), Error> {
        self.runtime.story().ok_or(Error::NotAStory)?;
        let (saver, current) = (self.story.saver.borrow(), self.story.current.as_ref());
        let nothing = || Error::Save(saver.word(problems::nothing_to_save(), &self.runtime));
        let mut bookmark = current.and_then(|it| it.latest_bookmark()).ok_or_else(nothing)?;
        bookmark.place.time = (self.runtime.world.clock)().to_string();
        let (bookmark, picture) = (Some(bookmark), picture.map(str::to_owned));
        let save = StorySave { bookmark, picture, ..StorySave::default() };
        saver.write_slot(name, save, &self.runtime).map_err(Error::Save)
    }

    /// Goes on from a slot, as [`Ghost::continue_story`] does from the save file, whose place it
    /// replaces. If that fails, a talk that is being played can go on.
    pub fn load_slot(&mut self, name: &str) -> Result<Talk, Error> {
        self.runtime.story().ok_or(Error::NotAStory)?;
        self.story.refused = None;
        let word = |problem| Error::Save(self.story.saver.borrow().word(problem, &self.runtime));
        let save = self.story.saver.borrow().read_slot(name, &self.runtime).map_err(Error::Save)?;
        let bookmark = save.bookmark.ok_or_else(|| word(problems::empty_slot(name)))?;
        self.open_bookmark(bookmark, IfGone::Refuse)
            .map_err(|problem| Error::Save(self.story.saver.borrow().word(problem, &self.runtime)))
    }

    /// Empties a slot, and removes its backup.
    pub fn delete_slot(&mut self, name: &str) -> Result<(), Error> {
        self.runtime.story().ok_or(Error::NotAStory)?;
        self.story.saver.borrow().delete_slot(name, &self.runtime).map_err(Error::Save)
    }

    /// Whether the text that led to the story's latest click or question had been shown before,
    /// in any playthrough. Once this has been asked, what is read is kept beside the save file.
    pub fn was_read(&self) -> bool {
        self.story.current.as_ref().is_some_and(|current| current.was_read())
    }

    /// Every `save` of the script then writes this slot too.
    pub(crate) fn auto_save_in(&mut self, name: &str) {
        self.story.saver.borrow_mut().auto_slot = Some(name.to_owned());
    }

    /// What [`Ghost::continue_story`] would open.
    pub(crate) fn saved_place(&self) -> Option<Slot> {
        self.story.current.iter().for_each(|current| current.hand_in());
        Slot::of(String::new(), self.story.saver.borrow().save.clone())
    }
}
