//! Finds and picks a talk, and runs it through its jumps.

use std::rc::Rc;

use super::History;
use crate::Arguments;
use crate::baseware::RANDOM_TALK;
use crate::diagnostic::satori as problems;
use crate::dictionary::{CodeAt, LabelId};
use crate::name::{self, Name};
use crate::runtime::guard;
use crate::runtime::machine::draw::NAME_SEPARATOR;
use crate::runtime::machine::stack::{Place, STEPS_PER_TRANSFER, Source};
use crate::runtime::machine::{Machine, Outcome};
use crate::runtime::satori::Picker;
use crate::satori::keywords::{self, Method};
use crate::satori::{Avoidance, Setting, marks};
use crate::syntax::satori::Search;

/// The talks of one of Satori's names, and the Pasta labels that share their deck.
#[derive(Clone, Copy)]
pub(crate) struct Candidates<'a> {
    pub name: &'a str,
    /// Each a [`name::key`].
    pub pasta: &'a [&'a str],
}

impl Machine {
    /// With the Pasta labels that a bracket or a jump reaches by this name.
    pub(super) fn talks_named(&self, name: &str) -> impl Iterator<Item = LabelId> {
        let dictionary = &self.runtime.dictionary;
        let is_mixed = dictionary.satori().is_some_and(|satori| satori.is_mixed);
        let names = if is_mixed { self.pasta_names(name) } else { Vec::new() };
        let labels =
            names.into_iter().flat_map(|name| dictionary.labels_named(None, name)).copied();
        self.runtime
            .satori_talks(name)
            .chain(labels.filter(|it| !dictionary.is_satori(dictionary[*it].at.file)))
    }

    /// Pasta's random talks are unnamed ones to Satori, whose own `OnTalk` chooses among those.
    fn pasta_names(&self, name: &str) -> Vec<&str> {
        let dictionary = &self.runtime.dictionary;
        match name {
            _ if self.is_external && !self.runtime.config.shiori.allow_external => Vec::new(),
            "" => self.runtime.events().group(RANDOM_TALK),
            RANDOM_TALK if self.runtime.satori_talks(name).next().is_some() => Vec::new(),
            _ => Vec::from_iter(
                dictionary
                    .labels_named(None, &name::key(name))
                    .first()
                    .map(|it| dictionary[*it].name.key()),
            ),
        }
    }

    pub(crate) fn has_talk(&self, name: &str) -> bool {
        self.talks_named(name).next().is_some()
    }

    /// A random talk gives way to one that is booked, once in a reply.
    pub(crate) fn pick_talk(&self, name: &str) -> Outcome<Option<LabelId>> {
        let is_random = name.is_empty() || name == RANDOM_TALK;
        let is_first = is_random && !std::mem::replace(&mut self.reply().has_taken_booking, true);
        let booked = is_first.then(|| self.take_booking()).flatten();
        if is_first && !name.is_empty() {
            // `＊OnTalk` is told, and decides. A `（）` in it plays the booked talk.
            let mut reply = self.reply();
            let count = reply.references.len().max(2);
            reply.references.resize(count, String::new());
            reply.references[0] = u8::from(booked.is_some()).to_string();
            reply.references[1] = marks::outside(booked.as_deref().unwrap_or_default());
            reply.booked = booked;
        } else if let Some(booked) =
            booked.or_else(|| self.reply().booked.take_if(|_| name.is_empty()))
        {
            return self.draw_talk(Candidates { name: &booked, pasta: &self.pasta_names(&booked) });
        }
        self.draw_talk(Candidates { name, pasta: &self.pasta_names(name) })
    }

    fn take_booking(&self) -> Option<String> {
        let booked = &mut self.state_mut().memory.booked;
        let due =
            booked.first_entry().filter(|first| *first.key() <= 1).map(|first| first.remove());
        *booked = std::mem::take(booked)
            .into_iter()
            .map(|(turn, talk)| (turn.max(2) - 1, talk))
            .collect();
        due
    }

    pub(crate) fn draw_talk(
        &self,
        Candidates { name, pasta }: Candidates<'_>,
    ) -> Outcome<Option<LabelId>> {
        guard::spend(STEPS_PER_TRANSFER);
        let (dictionary, name) = (&self.runtime.dictionary, Name::new(name));
        let is_wanted = |label: LabelId| match &dictionary[label] {
            it if dictionary.is_satori(it.at.file) => it.name.written() == name.written(),
            it => pasta.contains(&it.name.key()),
        };
        let mut keys = pasta.to_vec();
        keys.extend((!pasta.contains(&name.key())).then_some(name.key()));
        keys.retain(|key| !dictionary.labels_named(None, key).is_empty());
        let arguments =
            if pasta.is_empty() { Arguments::default() } else { self.pasta_arguments() };
        let draw = self.draw(&arguments, false).among(&is_wanted);

        let picker = {
            let pickers = &self.state().session.talk_pickers;
            pickers.by_name.get(name.written()).or(pickers.common.as_ref()).cloned()
        };
        let has_no_deck = keys.is_empty() || name.key().contains(NAME_SEPARATOR);
        let Some(mut picker) =
            picker.or(has_no_deck.then(|| Picker::new((Avoidance::Rounds, false))))
        else {
            let is_exact =
                keys.len() > 1 || keys[0].is_empty() || dictionary.has_longer_namesake(keys[0]);
            return draw.deal(None, &keys.join(NAME_SEPARATOR), is_exact);
        };
        // In order, the talks without a condition come first.
        let mut candidates = Vec::new();
        for label in keys.iter().flat_map(|key| dictionary.labels_named(None, key)) {
            let rank = u64::from(dictionary[*label].condition.is_some()) << 32;
            candidates.extend(draw.admits(*label)?.then_some(rank | u64::from(label.0)));
        }
        candidates.sort_unstable();
        guard::spend(candidates.len());
        let reply = self.reply().number;
        let picked = picker.pick(&candidates, reply, |end| self.runtime.world.random_below(end));
        if picked.is_some() {
            self.state_mut().session.talk_pickers.by_name.insert(name.written().to_owned(), picker);
        }
        Ok(picked.map(|number| LabelId(number as u32)))
    }

    /// One of the talks whose names fit best, among those whose conditions hold.
    pub(crate) fn search_talk(&self, said: &str, search: Search) -> Outcome<Option<LabelId>> {
        let method = match &*self.setting(Setting::SearchMethod) {
            _ if search == Search::Tag => Method::Tags,
            "合計文字数" => Method::Length,
            _ if self.reply().event == "OnCommunicate" => Method::Any,
            _ => Method::All,
        };
        let (dictionary, arguments) = (&self.runtime.dictionary, Arguments::default());
        let (mut scored, mut last) = (Vec::new(), None);
        for label in dictionary.labels_starting(None, "") {
            let entry = &dictionary[*label];
            let name = entry.name.written();
            if last.is_none_or(|(last, _)| last != name) {
                self.spend_on(said.len())?;
                last = Some((name, keywords::score(name, said, method)));
            }
            let score =
                last.and_then(|(_, score)| score).filter(|_| dictionary.is_satori(entry.at.file));
            scored.extend(score.map(|score| (std::cmp::Reverse(score), *label)));
        }
        scored.sort_unstable();
        for equals in scored.chunk_by(|first, second| first.0 == second.0) {
            let mut admitted = Vec::new();
            for (_, label) in equals {
                admitted.extend(self.draw(&arguments, false).admits(*label)?.then_some(*label));
            }
            if !admitted.is_empty() {
                return Ok(Some(
                    admitted[self.runtime.world.random_below(admitted.len() as u64) as usize],
                ));
            }
        }
        Ok(None)
    }

    /// `＞`, `≫` or `≧`. True if the running talk is to end, so that another can start.
    pub(crate) fn go(&self, search: Search, target: &str) -> Outcome<bool> {
        let target = &*marks::folded(target);
        let next = match search {
            Search::Name => self.pick_talk(target)?,
            _ => self.search_talk(target, search)?,
        };
        let mut reply = self.reply();
        (reply.next, reply.history) = (next, History::default());
        if next.is_none() {
            reply.speech.miss_jump();
        }
        Ok(next.is_some())
    }

    /// The script of a talk in a bracket.
    pub(crate) fn call_talk(&self, label: LabelId) -> Outcome<String> {
        let (script, pasta) = self.run_talk(label)?;
        Ok(script + &pasta.map(|label| self.pasta_talk(label)).transpose()?.unwrap_or_default())
    }

    /// The script of a talk and of those that it jumps to, and the Pasta label at which they end.
    pub(super) fn run_talk(&self, label: LabelId) -> Outcome<(String, Option<LabelId>)> {
        if !self.runtime.dictionary.is_satori(self.runtime.dictionary[label].at.file) {
            return Ok((String::new(), Some(label)));
        }
        let caller = self.reply().speech.begin_talk();
        let history = std::mem::take(&mut self.reply().history);
        let outcome = self.follow_jumps(label);
        let mut reply = self.reply();
        reply.history = history;
        let script = reply.speech.end_talk(caller);
        Ok((script, outcome?))
    }

    fn follow_jumps(&self, mut label: LabelId) -> Outcome<Option<LabelId>> {
        let dictionary = &self.runtime.dictionary;
        let mut limit = None;
        for jumps in 1.. {
            self.run_block(label)?;
            let Some(next) = self.reply().next.take() else { break };
            if !dictionary.is_satori(dictionary[next].at.file) {
                return Ok(Some(next));
            }
            if jumps >= *limit.get_or_insert_with(|| self.limit(Setting::MaxJumps)) {
                let problem = problems::satori_limit(Setting::MaxJumps.name(), jumps);
                self.stack.at(Place { at: dictionary[label].at, ..self.stack.place() }, || {
                    self.warn_once(problem);
                    Ok(())
                })?;
                break;
            }
            self.reply().speech.jump();
            label = next;
        }
        Ok(None)
    }

    pub(super) fn run_block(&self, label: LabelId) -> Outcome<()> {
        let (entry, depth) = (&self.runtime.dictionary[label], self.stack.depth());
        let Some(code) = entry.code else { return Ok(()) };
        if self.runtime.dictionary.satori().is_some_and(|satori| satori.is_mixed) {
            self.runtime.world.visits.borrow_mut().count(entry.name.key());
        }
        let place =
            Place { label: Some(label), arguments: Rc::new([]), is_called: false, at: entry.at };
        self.stack.push(Source::Done, place, true)?;
        let outcome =
            self.call_code(CodeAt { code, at: entry.at }).map(drop).or_else(|it| self.recover(it));
        self.stack.truncate(depth);
        outcome
    }

    /// The name, the address and the banner of each site in a menu, with its talk.
    pub(crate) fn sites(&self, menu: &str) -> Outcome<Vec<(Vec<String>, LabelId)>> {
        let (mut sites, arguments) = (Vec::new(), Arguments::default());
        for label in self.runtime.satori_talks(menu) {
            if self.draw(&arguments, false).admits(label)? {
                self.reply().site = Some(Vec::new());
                let outcome = self.run_block(label);
                let fields = self.reply().site.take().unwrap_or_default();
                outcome?;
                sites.extend((!fields.is_empty()).then_some((fields, label)));
            }
        }
        Ok(sites)
    }
}
