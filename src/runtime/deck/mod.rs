//! The shuffle caches: one deck for each scope, target and filter values.

mod cards;
mod saved;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

pub(crate) use saved::SavedDeck;

use crate::dictionary::{Dictionary, LabelId, Scope};
use crate::identity::Identity;
use cards::{Round, Table};
use saved::{Absent, Restored};

/// Filter values can come from variables, so there is no end to filtered decks. The least recently
/// used are forgotten when together they cost more than this, counted in cards.
const FILTERED_BUDGET: usize = 400_000;
const COST_OF_A_DECK: usize = 400;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DeckKey {
    pub deals_words: bool,
    pub scope: Scope,
    pub target: String,
    /// Whether longer names that start with the target exist and are left out.
    pub is_exact: bool,
    pub filters: String,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Card {
    Label(LabelId),
    /// Indexes into the word table and into that word's values.
    Word(u32, u32),
}

impl Card {
    fn identity(self, dictionary: &Dictionary) -> Identity {
        match self {
            Self::Label(label) => dictionary[label].identity,
            Self::Word(word, value) => {
                dictionary.tables.words[word as usize].values[value as usize].identity()
            }
        }
    }

    fn weight_and_priority(self, dictionary: &Dictionary) -> (u32, i32) {
        match self {
            // Until it is weighed, so that every card that a save has dealt counts.
            Self::Label(label) if dictionary[label].computed_weight().is_some() => {
                (u32::MAX, dictionary[label].priority)
            }
            Self::Label(label) => (dictionary[label].weight, dictionary[label].priority),
            Self::Word(..) => (1, 0),
        }
    }
}

/// Each priority has rounds of its own, so that repeating an urgent talk does not reshuffle the rest.
pub(crate) struct Deck {
    /// The highest priority first.
    tiers: RefCell<Vec<Tier>>,
    /// The labels whose weights are computed, each with its tier and its place there.
    weighed: Vec<(LabelId, usize, usize)>,
    absent: Absent,
    cost: usize,
    last_used: Cell<u64>,
}

#[derive(Clone)]
struct Tier {
    members: Vec<Card>,
    round: Round,
}

/// The deck is in the middle of a deal: a condition has led back to it.
pub(crate) struct Reentered;

struct TierTable<'a, R, A> {
    members: &'a [Card],
    random_below: &'a mut R,
    allows: &'a mut A,
}

impl<E, R: FnMut(u64) -> u64, A: FnMut(Card) -> Result<bool, E>> Table<E> for TierTable<'_, R, A> {
    fn random_below(&mut self, end: u64) -> u64 {
        (self.random_below)(end)
    }

    fn allows(&mut self, member: usize) -> Result<bool, E> {
        (self.allows)(self.members[member])
    }
}

impl Deck {
    fn new(
        cards: Vec<Card>,
        key: &DeckKey,
        mut saved: Option<SavedDeck>,
        dictionary: &Dictionary,
    ) -> Self {
        let cost = cards.len() + key.filters.len() / size_of::<Card>() + COST_OF_A_DECK;
        let mut by_priority = BTreeMap::<_, (Vec<_>, Vec<_>)>::new();
        for card in cards {
            let (weight, priority) = card.weight_and_priority(dictionary);
            if weight > 0 {
                let (members, weights) = by_priority.entry(priority).or_default();
                members.push(card);
                weights.push(weight);
            }
        }
        let tier = |(members, weights): (Vec<Card>, Vec<u32>)| {
            let identity = |member: usize| members[member].identity(dictionary);
            let dealt = |member, weight| {
                saved.as_mut().map_or(0, |saved| saved.take_dealt(identity(member), weight))
            };
            let mut round = Round::new(weights, dealt);
            round.last = saved.as_ref().and_then(|saved| {
                (0..members.len()).find(|member| saved.was_last(identity(*member)))
            });
            Tier { members, round }
        };
        let tiers: Vec<_> = by_priority.into_values().rev().map(tier).collect();
        let mut weighed = Vec::new();
        for (tier, Tier { members, .. }) in tiers.iter().enumerate() {
            weighed.extend(members.iter().enumerate().filter_map(|(member, card)| match *card {
                Card::Label(label) => {
                    dictionary[label].computed_weight().map(|_| (label, tier, member))
                }
                Card::Word(..) => None,
            }));
        }
        let tiers = RefCell::new(tiers);
        let absent = saved.map(SavedDeck::into_absent).unwrap_or_default();
        Self { tiers, weighed, cost: cost + absent.len(), absent, last_used: Cell::new(0) }
    }

    /// Comes before each deal.
    pub(crate) fn reweigh<E: From<Reentered>>(
        &self,
        weight: impl Fn(LabelId) -> Result<u32, E>,
    ) -> Result<(), E> {
        let mut tiers = self.tiers.try_borrow_mut().map_err(|_| Reentered)?;
        for (label, tier, member) in &self.weighed {
            tiers[*tier].round.set_weight(*member, weight(*label)?);
        }
        Ok(())
    }

    pub(crate) fn deal<E: From<Reentered>>(
        &self,
        mut random_below: impl FnMut(u64) -> u64,
        mut allows: impl FnMut(Card) -> Result<bool, E>,
    ) -> Result<Option<Card>, E> {
        for Tier { members, round } in
            self.tiers.try_borrow_mut().map_err(|_| Reentered)?.iter_mut()
        {
            let mut table =
                TierTable { members, random_below: &mut random_below, allows: &mut allows };
            if let Some(member) = round.deal(&mut table)? {
                return Ok(Some(members[member]));
            }
        }
        Ok(None)
    }
}

type DeckBefore = (Rc<Deck>, Vec<Tier>);

#[derive(Default)]
pub(crate) struct Decks {
    decks: HashMap<DeckKey, Rc<Deck>>,
    /// From the save, and not yet asked for.
    restored: Restored,
    filtered_cost: usize,
    uses: u64,
    /// While it is kept: each deck that has been used, as it was before.
    journal: Option<HashMap<*const Deck, DeckBefore>>,
}

impl Decks {
    pub(crate) fn restored(saved: Vec<SavedDeck>) -> Self {
        Self { restored: Restored::new(saved), ..Self::default() }
    }

    /// `cards` is asked only the first time.
    pub(crate) fn deck(
        &mut self,
        key: DeckKey,
        dictionary: &Dictionary,
        cards: impl FnOnce() -> Vec<Card>,
    ) -> Rc<Deck> {
        self.uses += 1;
        let deck = match self.decks.get(&key) {
            Some(deck) => deck.clone(),
            None => {
                let cards = cards();
                let saved = self.restored.take(&key, &cards, dictionary);
                let deck = Rc::new(Deck::new(cards, &key, saved, dictionary));
                if !key.filters.is_empty() {
                    self.make_room();
                    self.filtered_cost += deck.cost;
                }
                self.decks.insert(key, deck.clone());
                deck
            }
        };
        deck.last_used.set(self.uses);
        if let Some(journal) = &mut self.journal
            && let Ok(tiers) = deck.tiers.try_borrow()
        {
            journal.entry(Rc::as_ptr(&deck)).or_insert_with(|| (deck.clone(), tiers.clone()));
        }
        deck
    }

    pub(crate) fn start_journal(&mut self) {
        self.journal = Some(HashMap::new());
    }

    /// With `undo`, every card dealt since the start goes back.
    pub(crate) fn end_journal(&mut self, undo: bool) {
        for (deck, before) in self.journal.take().filter(|_| undo).unwrap_or_default().into_values()
        {
            deck.tiers.replace(before);
        }
    }

    fn make_room(&mut self) {
        if self.filtered_cost <= FILTERED_BUDGET {
            return;
        }
        let filtered = self.decks.iter().filter(|(key, _)| !key.filters.is_empty());
        let mut uses: Vec<_> = filtered.map(|(_, deck)| deck.last_used.get()).collect();
        uses.sort_unstable();
        let oldest_kept = uses.get(uses.len() / 2).copied().unwrap_or(0);
        self.decks.retain(|key, deck| {
            let is_kept = key.filters.is_empty() || deck.last_used.get() >= oldest_kept;
            self.filtered_cost -= if is_kept { 0 } else { deck.cost };
            is_kept
        });
    }

    /// In a fixed order, so that an unchanged state gives an unchanged save.
    pub(crate) fn to_saved(&self, dictionary: &Dictionary) -> Vec<SavedDeck> {
        let in_use = self.decks.iter().filter_map(|(key, deck)| {
            SavedDeck::of(key, &deck.tiers.try_borrow().ok()?, &deck.absent, dictionary)
        });
        let mut saved: Vec<_> =
            in_use.chain(self.restored.kept(FILTERED_BUDGET / COST_OF_A_DECK).cloned()).collect();
        saved.sort();
        saved
    }
}
