//! Who is speaking, and on which spot.

use std::collections::HashSet;
use std::rc::Rc;

use super::{Machine, Outcome};
use crate::Token;
use crate::dictionary::Speaker;
use crate::name::Name;
use crate::pacing::{Pace, SoftSpace};

/// A label's last speech, which a continuation goes on with.
#[derive(Clone)]
pub(super) struct SpeechMark {
    number: usize,
    speakers: Rc<[Speaker]>,
}

impl Machine {
    pub(super) fn announce(&self, speaker: &Speaker) -> Outcome<()> {
        self.voice.borrow_mut().end_together();
        self.emit(Token::Speaker { name: speaker.name.written().to_owned(), spot: speaker.spot })?;
        let mut voice = self.voice.borrow_mut();
        voice.pacer.set_pace(self.runtime.paces.of(Some(&speaker.name)));
        voice.speaker = Some(speaker.name.clone());
        Ok(())
    }

    /// The same wait after every character, or else the speaker's own pace again.
    pub(super) fn set_pace(&self, steady_ms: Option<u32>) {
        let mut voice = self.voice.borrow_mut();
        let own = || self.runtime.paces.of(voice.speaker.as_ref());
        let pace = steady_ms.map_or_else(own, |ms| Rc::new(Pace::steady(ms)));
        voice.pacer.set_pace(pace);
    }

    pub(super) fn begin_speech(&self, speakers: Rc<[Speaker]>) -> Outcome<()> {
        let Some(first) = speakers.first().filter(|_| !self.voice.borrow().is_capturing()) else {
            return Ok(());
        };
        self.announce(first)?;
        let mut voice = self.voice.borrow_mut();
        voice.begin_together(&speakers);
        voice.speech_number += 1;
        if let Some(label) = self.frames.borrow_mut().iter_mut().rfind(|frame| frame.is_label) {
            label.speech = Some(SpeechMark { number: voice.speech_number, speakers });
        }
        Ok(())
    }

    /// The speakers of the running label's speech, if a label that it called has spoken since.
    fn displaced_speakers(&self) -> Option<Rc<[Speaker]>> {
        let frames = self.frames.borrow();
        let last = frames.iter().rfind(|frame| frame.is_label)?.speech.as_ref()?;
        (last.number != self.voice.borrow().speech_number).then(|| last.speakers.clone())
    }

    /// Gives the rest of a line back to its own speakers, after a function in it has called a label.
    pub(super) fn regain_speech(&self) -> Outcome<()> {
        self.displaced_speakers().map_or(Ok(()), |speakers| self.begin_speech(speakers))
    }

    /// Whose words and functions come first.
    pub(super) fn current_speaker(&self) -> Option<Name> {
        let displaced =
            self.displaced_speakers().and_then(|speakers| Some(speakers.first()?.name.clone()));
        displaced.or_else(|| self.voice.borrow().speaker.clone())
    }

    /// If anyone else has spoken since the label's last speech, its speakers start anew.
    pub(super) fn continue_speech(
        &self,
        line_breaks: usize,
        written_speakers: &[rune::Value],
    ) -> Outcome<()> {
        let last = self
            .frames
            .borrow()
            .iter()
            .rfind(|frame| frame.is_label)
            .and_then(|label| label.speech.clone());
        let current = self.voice.borrow().speech_number;
        match last {
            Some(last) if last.number == current => {
                let mut voice = self.voice.borrow_mut();
                voice.begin_together(&last.speakers);
                voice.spacer.offer(SoftSpace::BetweenLines);
            }
            Some(last) => self.begin_speech(last.speakers)?,
            None => self.begin_speech(self.speakers(written_speakers)?)?,
        }
        (0..line_breaks).try_for_each(|_| self.emit(Token::Newline))
    }

    pub(super) fn speakers(&self, names: &[rune::Value]) -> Outcome<Rc<[Speaker]>> {
        names.iter().map(|name| self.speaker_named(&self.text_of(name)?)).collect()
    }

    fn speaker_named(&self, written: &str) -> Outcome<Speaker> {
        let (key, dictionary) = (crate::name::key(written), &self.runtime.dictionary);
        let voice = self.voice.borrow();
        if let Some(known) = voice
            .spots
            .iter()
            .find(|speaker| speaker.name.key() == key)
            .or(dictionary.speaker(&key))
        {
            return Ok(known.clone());
        }
        let everyone = dictionary.tables.speakers.iter().chain(&voice.spots);
        let taken: HashSet<_> = everyone.map(|speaker| speaker.spot).collect();
        let spot =
            key.parse().ok().or_else(|| (0..).find(|spot| !taken.contains(spot))).unwrap_or(0);
        drop(voice);
        self.place_speaker(Name::new(written), spot)
    }

    pub(crate) fn set_spot(&self, name: &rune::Value, spot: &rune::Value) -> Outcome<()> {
        let name = Name::new(&self.text_of(name)?);
        let known = self.runtime.dictionary.speaker(name.key()).map(|speaker| speaker.name.clone());
        self.place_speaker(known.unwrap_or(name), self.number_of(spot)?).map(drop)
    }

    fn place_speaker(&self, name: Name, spot: u32) -> Outcome<Speaker> {
        let spots = &mut self.voice.borrow_mut().spots;
        crate::runtime::guard::spend(spots.len() + name.key().len());
        spots.retain(|speaker| speaker.name != name);
        let speaker = Speaker { name, spot };
        spots.push(speaker.clone());
        Ok(speaker)
    }

    /// The actor on a spot; if there is none, a speaker named after its number.
    pub(super) fn speaker_on(&self, spot: u32) -> Speaker {
        let moved = &self.voice.borrow().spots;
        let has_stayed = |speaker: &&Speaker| moved.iter().all(|other| other.name != speaker.name);
        let mut everyone = moved
            .iter()
            .rev()
            .chain(self.runtime.dictionary.tables.speakers.iter().filter(has_stayed));
        let found = everyone.find(|speaker| speaker.spot == spot).cloned();
        found.unwrap_or_else(|| Speaker { name: Name::new(&spot.to_string()), spot })
    }
}
