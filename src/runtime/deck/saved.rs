//! Decks as a save holds them: by names and content identities, never by position.

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, Serialize};

use super::{Card, DeckKey, Tier};
use crate::dictionary::{Dictionary, Scope};
use crate::identity::Identity;
use crate::name;

/// Every edit of a talk leaves an absent card behind. More than this are forgotten when a round ends.
const MAX_ABSENT_CARDS: usize = 1000;

/// Dealt cards that the dictionary lacks in this run, perhaps only because their file is missing.
#[derive(Default)]
pub(super) struct Absent {
    dealt: BTreeMap<Identity, u32>,
    last: Vec<Identity>,
}

impl Absent {
    pub(super) fn len(&self) -> usize {
        self.dealt.len()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct SavedDeck {
    #[serde(flatten)]
    name: DeckName,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    exact: bool,
    /// Tells apart the decks of global labels that have the same name, and of their local labels.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    label_identity: Option<Identity>,
    /// The cards that are out in this round.
    dealt: BTreeMap<Identity, u32>,
    /// The card dealt last, for each priority.
    #[serde(default)]
    last: Vec<Identity>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct DeckName {
    deals: Deals,
    target: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    speaker: Option<String>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    filters: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Deals {
    Labels,
    Words,
}

impl SavedDeck {
    fn untouched(key: &DeckKey, dictionary: &Dictionary) -> Self {
        let (label, speaker) = match &key.scope {
            Scope::Global => (None, None),
            Scope::Label(label) => (Some(*label), None),
            Scope::Speaker(speaker) => (None, Some(speaker.key().to_owned())),
        };
        let name = DeckName {
            deals: if key.deals_words { Deals::Words } else { Deals::Labels },
            target: key.target.clone(),
            label: label.map(|label| dictionary[dictionary.global_of(label)].name.key().to_owned()),
            speaker,
            filters: key.filters.clone(),
        };
        let label_identity = label.map(|label| dictionary[label].identity);
        Self { name, exact: key.is_exact, label_identity, dealt: BTreeMap::new(), last: Vec::new() }
    }

    /// Nothing if no card has been dealt.
    pub(super) fn of(
        key: &DeckKey,
        tiers: &[Tier],
        absent: &Absent,
        dictionary: &Dictionary,
    ) -> Option<Self> {
        let mut saved = Self::untouched(key, dictionary);
        let largest = tiers.iter().max_by_key(|tier| tier.members.len());
        if absent.len() <= MAX_ABSENT_CARDS || largest.is_none_or(|it| !it.round.has_reshuffled) {
            saved.dealt.clone_from(&absent.dealt);
        }
        for Tier { members, round } in tiers {
            for (card, dealt) in members.iter().zip(round.dealt()).filter(|(_, dealt)| *dealt > 0) {
                let count = saved.dealt.entry(card.identity(dictionary)).or_default();
                *count = count.saturating_add(dealt);
            }
            saved.last.extend(round.last.map(|member| members[member].identity(dictionary)));
        }
        if saved.last.is_empty() {
            saved.last.clone_from(&absent.last);
        }
        (!saved.dealt.is_empty()).then_some(saved)
    }

    /// What is left when every member has taken its cards.
    pub(super) fn into_absent(mut self) -> Absent {
        self.dealt.retain(|_, count| *count > 0);
        self.last.retain(|identity| self.dealt.contains_key(identity));
        Absent { dealt: self.dealt, last: self.last }
    }

    /// Members with the same content share an identity, so each takes at most its weight.
    pub(super) fn take_dealt(&mut self, identity: Identity, weight: u32) -> u32 {
        self.dealt.get_mut(&identity).map_or(0, |count| {
            let taken = weight.min(*count);
            *count -= taken;
            taken
        })
    }

    pub(super) fn was_last(&self, identity: Identity) -> bool {
        self.last.contains(&identity)
    }
}

/// Saved decks wait here until they are needed, and go into the next save if they never are.
#[derive(Default)]
pub(super) struct Restored(BTreeMap<DeckName, Vec<SavedDeck>>);

impl Restored {
    pub(super) fn new(decks: Vec<SavedDeck>) -> Self {
        let mut restored = Self::default();
        for mut deck in decks {
            let DeckName { target, label, speaker, .. } = &mut deck.name;
            for typed in [target].into_iter().chain(label).chain(speaker) {
                *typed = name::key(typed).into_owned();
            }
            restored.0.entry(deck.name.clone()).or_default().push(deck);
        }
        restored
    }

    pub(super) fn take(
        &mut self,
        key: &DeckKey,
        cards: &[Card],
        dictionary: &Dictionary,
    ) -> Option<SavedDeck> {
        let wanted = SavedDeck::untouched(key, dictionary);
        let alike = self.0.get_mut(&wanted.name)?;
        let members: HashSet<_> = cards.iter().map(|card| card.identity(dictionary)).collect();
        // With the longer names gone, the event's deck serves calls too, until they are back.
        if !wanted.exact
            && !dictionary.has_longer_namesake(&key.target)
            && let Some(index) = alike.iter().position(|deck| deck.exact)
        {
            let mut deck = alike.swap_remove(index);
            let of_calls = alike.drain(..).flat_map(|other| other.dealt);
            deck.dealt.extend(of_calls.filter(|(identity, _)| !members.contains(identity)));
            return Some(deck);
        }
        let same = |deck: &SavedDeck| {
            (deck.exact, deck.label_identity) == (wanted.exact, wanted.label_identity)
        };
        // Editing a label changes its identity; its decks go on from where they were. A deck with
        // none of these cards is that of a namesake whose file is missing.
        let is_orphan = |deck: &SavedDeck| {
            let namesakes =
                || dictionary.labels_named(None, wanted.name.label.as_deref().unwrap_or_default());
            deck.label_identity.is_some_and(|old| {
                let locals =
                    namesakes().iter().flat_map(|id| dictionary.labels_starting(Some(*id), ""));
                namesakes().iter().chain(locals).all(|label| dictionary[*label].identity != old)
            }) && deck.dealt.keys().any(|identity| members.contains(identity))
        };
        // A local label's word may have been its parent's until now.
        let global = match key.scope {
            Scope::Label(label) => Some(dictionary[dictionary.global_of(label)].identity),
            _ => None,
        };
        match alike.iter().position(same).or_else(|| alike.iter().position(is_orphan)) {
            Some(index) => Some(alike.swap_remove(index)),
            // Adding or removing a longer name turns a deck from exact to inexact or back.
            None => alike.iter().find(|deck| deck.label_identity == global).cloned(),
        }
    }

    pub(super) fn kept(&self, max_filtered: usize) -> impl Iterator<Item = &SavedDeck> {
        let decks = |filtered: bool| {
            self.0.values().flatten().filter(move |deck| deck.name.filters.is_empty() != filtered)
        };
        decks(false).chain(decks(true).take(max_filtered))
    }
}
