//! The words of a name: those of `＠` blocks, Pasta's, and those added while the ghost runs.

use crate::dictionary::{CodeAt, Scope, WordValue};
use crate::name::{self, Name};
use crate::runtime::guard;
use crate::runtime::machine::stack::Place;
use crate::runtime::machine::{Machine, Outcome};
use crate::runtime::satori::Picker;
use crate::satori::{Avoidance, Context};

/// A candidate's number has its group's place among the names above these bits.
const GROUP_SHIFT: u32 = 33;
/// Set in the number of an added word.
const ADDED: u64 = 1 << 32;

impl Machine {
    /// The values of the global word, and the places of those that this spelling means at present.
    fn written_words(&self, name: &str) -> (&[WordValue], Vec<u32>) {
        let (dictionary, key) = (&self.runtime.dictionary, name::key(name));
        let Some(word) = dictionary.word_named(&Scope::Global, &key) else {
            return Default::default();
        };
        let values = &dictionary.tables.words[word].values;
        let blocks = dictionary.satori().map_or(&[][..], |satori| satori.word_blocks(&key));
        let of_pasta = 0..blocks.iter().map(|block| block.values.start).min().unwrap_or(u32::MAX);
        let (name, state) = (Name::new(name), self.state());
        let own = blocks
            .iter()
            .filter(|it| it.name.written() == name.written() && state.session.is_active(it.file));
        let ranges = [of_pasta].into_iter().chain(own.map(|block| block.values.clone()));
        (values, ranges.flat_map(|it| it.start..it.end.min(values.len() as u32)).collect())
    }

    pub(crate) fn word_count(&self, name: &str) -> usize {
        self.written_words(name).1.len() + self.state().memory.added_words(name).count()
    }

    /// One word from all these groups, expanded. Nothing if conditions rule them all out.
    pub(super) fn pick_word(&self, names: &[&str]) -> Outcome<Option<String>> {
        let (mut candidates, mut last_test) = (Vec::new(), None::<(CodeAt, bool)>);
        for (group, name) in (0..).map(|index: u64| index << GROUP_SHIFT).zip(names) {
            let (values, places) = self.written_words(name);
            for place in places {
                if let WordValue::Computed { when: Some(condition), .. } = values[place as usize] {
                    let known = last_test.filter(|(last, _)| last.code == condition.code);
                    let holds =
                        known.map_or_else(|| self.holds(condition), |(_, holds)| Ok(holds))?;
                    last_test = Some((condition, holds));
                    if !holds {
                        continue;
                    }
                }
                candidates.push(group | u64::from(place));
            }
            let added = self.state().memory.added_words(name).count() as u64;
            candidates.extend((0..added).map(|index| group | ADDED | index));
            guard::spend(candidates.len() / 8);
            self.stack.check_limits()?;
        }
        let Some(picked) = self.pick_among(names, &candidates) else { return Ok(None) };
        let (name, place) = (names[(picked >> GROUP_SHIFT) as usize], picked as u32 as usize);
        if picked & ADDED != 0 {
            let word = self.state().memory.added_words(name).nth(place).map(str::to_owned);
            return self.expand(&word.unwrap_or_default(), Context::Text).map(Some);
        }
        self.word_as_text(&self.written_words(name).0[place]).map(Some)
    }

    fn pick_among(&self, names: &[&str], candidates: &[u64]) -> Option<u64> {
        let (reply, world) = (self.reply().number, &self.runtime.world);
        let pickers = &mut self.state_mut().session.word_pickers;
        let usual =
            || pickers.common.clone().unwrap_or_else(|| Picker::new((Avoidance::Rounds, true)));
        match names {
            [name] if !candidates.is_empty() => {
                let picker = pickers.by_name.entry((*name).to_owned()).or_insert_with(usual);
                picker.pick(candidates, reply, |end| world.random_below(end))
            }
            _ => candidates.get(world.random_below(candidates.len() as u64) as usize).copied(),
        }
    }

    pub(super) fn word_as_text(&self, word: &WordValue) -> Outcome<String> {
        match word {
            WordValue::Fixed(text) => Ok(super::mixing::without_brackets(text)),
            WordValue::Computed { run, .. } if self.runtime.dictionary.is_satori(run.at.file) => {
                let place = Place { at: run.at, ..self.stack.place() };
                self.stack.at(place, || self.joined(&[self.call_code(*run)?]))
            }
            WordValue::Computed { .. } => self.pasta_word(word),
        }
    }

    pub(crate) fn change_words(
        &self,
        name: &str,
        change: impl FnOnce(&mut Vec<String>),
    ) -> Outcome<()> {
        let mut words: Vec<_> = self.state().memory.added_words(name).map(str::to_owned).collect();
        change(&mut words);
        self.spend_on(words.iter().map(|word| word.len() + 1).sum())?;
        if words.is_empty() && self.written_words(name).1.is_empty() {
            self.state_mut().session.word_pickers.by_name.remove(name);
        }
        let fits =
            self.state_mut().memory.set_added_words(name, words, self.runtime.config.limits.memory);
        self.require_room(fits)
    }
}
