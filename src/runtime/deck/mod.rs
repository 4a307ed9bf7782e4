//! The shuffle caches: one pile of decks for each scope, target and filter values.

mod cards;
mod saved;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

pub(crate) use saved::SavedDeck;

use crate::dictionary::{Dictionary, LabelId, Scope};
use crate::identity::Identity;
use cards::{Deck, Table};
use saved::{Absent, Shelf};

/// Filter values can come from variables, so there is no end to filtered piles. The least recently
/// used are forgotten when together they cost more than this, counted in cards.
const FILTERED_BUDGET: usize = 400_000;
const COST_OF_A_PILE: usize = 400;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PileKey {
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
            Self::Label(label) => (dictionary[label].weight, dictionary[label].priority),
            Self::Word(..) => (1, 0),
        }
    }
}

/// Each priority has a deck of its own, so that repeating an urgent talk does not reshuffle the rest.
pub(crate) struct Pile {
    /// The highest priority first.
    tiers: RefCell<Vec<Tier>>,
    absent: Absent,
    cost: usize,
    last_used: Cell<u64>,
}

#[derive(Clone)]
struct Tier {
    members: Vec<Card>,
    deck: Deck,
}

/// The pile is in the middle of a deal: a condition has led back to it.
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

impl Pile {
    fn new(
        cards: Vec<Card>,
        key: &PileKey,
        mut saved: Option<SavedDeck>,
        dictionary: &Dictionary,
    ) -> Self {
        let cost = cards.len() + key.filters.len() / size_of::<Card>() + COST_OF_A_PILE;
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
            let mut deck = Deck::new(weights, dealt);
            deck.last = saved.as_ref().and_then(|saved| {
                (0..members.len()).find(|member| saved.was_last(identity(*member)))
            });
            Tier { members, deck }
        };
        let tiers = RefCell::new(by_priority.into_values().rev().map(tier).collect());
        let absent = saved.map(SavedDeck::into_absent).unwrap_or_default();
        Self { tiers, cost: cost + absent.len(), absent, last_used: Cell::new(0) }
    }

    pub(crate) fn deal<E: From<Reentered>>(
        &self,
        mut random_below: impl FnMut(u64) -> u64,
        mut allows: impl FnMut(Card) -> Result<bool, E>,
    ) -> Result<Option<Card>, E> {
        for Tier { members, deck } in self.tiers.try_borrow_mut().map_err(|_| Reentered)?.iter_mut()
        {
            let mut table =
                TierTable { members, random_below: &mut random_below, allows: &mut allows };
            if let Some(member) = deck.deal(&mut table)? {
                return Ok(Some(members[member]));
            }
        }
        Ok(None)
    }
}

type PileBefore = (Rc<Pile>, Vec<Tier>);

#[derive(Default)]
pub(crate) struct Decks {
    piles: HashMap<PileKey, Rc<Pile>>,
    /// From the save, and not yet asked for.
    shelf: Shelf,
    filtered_cost: usize,
    uses: u64,
    /// While it is kept: each pile that has been used, as it was before.
    journal: Option<HashMap<*const Pile, PileBefore>>,
}

impl Decks {
    pub(crate) fn restored(saved: Vec<SavedDeck>) -> Self {
        Self { shelf: Shelf::new(saved), ..Self::default() }
    }

    /// `cards` is asked only the first time.
    pub(crate) fn pile(
        &mut self,
        key: PileKey,
        dictionary: &Dictionary,
        cards: impl FnOnce() -> Vec<Card>,
    ) -> Rc<Pile> {
        self.uses += 1;
        let pile = match self.piles.get(&key) {
            Some(pile) => pile.clone(),
            None => {
                let cards = cards();
                let saved = self.shelf.take(&key, &cards, dictionary);
                let pile = Rc::new(Pile::new(cards, &key, saved, dictionary));
                if !key.filters.is_empty() {
                    self.make_room();
                    self.filtered_cost += pile.cost;
                }
                self.piles.insert(key, pile.clone());
                pile
            }
        };
        pile.last_used.set(self.uses);
        if let Some(journal) = &mut self.journal
            && let Ok(tiers) = pile.tiers.try_borrow()
        {
            journal.entry(Rc::as_ptr(&pile)).or_insert_with(|| (pile.clone(), tiers.clone()));
        }
        pile
    }

    pub(crate) fn start_journal(&mut self) {
        self.journal = Some(HashMap::new());
    }

    /// With `undo`, every card dealt since the start goes back.
    pub(crate) fn end_journal(&mut self, undo: bool) {
        for (pile, before) in self.journal.take().filter(|_| undo).unwrap_or_default().into_values()
        {
            pile.tiers.replace(before);
        }
    }

    fn make_room(&mut self) {
        if self.filtered_cost <= FILTERED_BUDGET {
            return;
        }
        let filtered = self.piles.iter().filter(|(key, _)| !key.filters.is_empty());
        let mut uses: Vec<_> = filtered.map(|(_, pile)| pile.last_used.get()).collect();
        uses.sort_unstable();
        let oldest_kept = uses.get(uses.len() / 2).copied().unwrap_or(0);
        self.piles.retain(|key, pile| {
            let is_kept = key.filters.is_empty() || pile.last_used.get() >= oldest_kept;
            self.filtered_cost -= if is_kept { 0 } else { pile.cost };
            is_kept
        });
    }

    /// In a fixed order, so that an unchanged state gives an unchanged save.
    pub(crate) fn to_saved(&self, dictionary: &Dictionary) -> Vec<SavedDeck> {
        let in_use = self.piles.iter().filter_map(|(key, pile)| {
            SavedDeck::of(key, &pile.tiers.try_borrow().ok()?, &pile.absent, dictionary)
        });
        let mut saved: Vec<_> =
            in_use.chain(self.shelf.kept(FILTERED_BUDGET / COST_OF_A_PILE).cloned()).collect();
        saved.sort();
        saved
    }
}
