//! The cards left in one round of a deck. A member with weight n has n cards in it.
//!
//! Dealing a random one of the cards that are left is the same as dealing from a shuffled deck, and
//! needs no room for each card.

/// After so many refusals few members can be left to find, and asking all in order is several times
/// quicker than asking them at random.
const MAX_RANDOM_TRIES: usize = 256;

/// Counts, kept in a Fenwick tree so that the n-th card is found in a few steps.
#[derive(Clone)]
struct Counts {
    counts: Vec<u32>,
    sums: Vec<u64>,
    total: u64,
}

impl Counts {
    fn new(counts: Vec<u32>) -> Self {
        let mut sums: Vec<u64> = counts.iter().copied().map(u64::from).collect();
        let total = sums.iter().sum();
        for index in 0..sums.len() {
            let (sum, above) = (sums[index], index | (index + 1));
            if let Some(covering) = sums.get_mut(above) {
                *covering += sum;
            }
        }
        Self { counts, sums, total }
    }

    fn set(&mut self, member: usize, count: u32) {
        let change = u64::from(count).wrapping_sub(u64::from(self.counts[member]));
        self.counts[member] = count;
        self.total = self.total.wrapping_add(change);
        let mut index = member;
        while let Some(sum) = self.sums.get_mut(index) {
            *sum = sum.wrapping_add(change);
            index |= index + 1;
        }
    }

    fn owner_of(&self, mut card: u64) -> usize {
        let mut before = 0;
        let mut stride = self.sums.len().next_power_of_two();
        while stride > 0 {
            if let Some(sum) = self.sums.get(before + stride - 1).filter(|sum| **sum <= card) {
                card -= sum;
                before += stride;
            }
            stride /= 2;
        }
        before
    }

    /// Asks members in random order until one may be dealt; the counts end up as they were.
    fn pick<E>(&mut self, table: &mut impl Table<E>) -> Result<Option<usize>, E> {
        let mut refused = Vec::new();
        let picked = loop {
            if self.total == 0 {
                break Ok(None);
            }
            if refused.len() == MAX_RANDOM_TRIES {
                break self.pick_after_asking_all(table);
            }
            let member = self.owner_of(table.random_below(self.total));
            match table.allows(member) {
                Ok(false) => refused.push((member, self.counts[member])),
                verdict => break verdict.map(|_| Some(member)),
            }
            self.set(member, 0);
        };
        refused.into_iter().for_each(|(member, count)| self.set(member, count));
        picked
    }

    fn pick_after_asking_all<E>(&self, table: &mut impl Table<E>) -> Result<Option<usize>, E> {
        let (mut picked, mut cards_allowed) = (None, 0);
        for (member, count) in self.counts.iter().copied().map(u64::from).enumerate() {
            if count > 0 && table.allows(member)? {
                // Each card that is allowed ends up with the same chance.
                cards_allowed += count;
                if table.random_below(cards_allowed) < count {
                    picked = Some(member);
                }
            }
        }
        Ok(picked)
    }
}

/// What a deal needs from outside.
pub(super) trait Table<E> {
    fn random_below(&mut self, end: u64) -> u64;
    /// Asked at most once for a member in one deal.
    fn allows(&mut self, member: usize) -> Result<bool, E>;
}

#[derive(Clone)]
pub(super) struct Round {
    weights: Vec<u32>,
    left: Counts,
    pub last: Option<usize>,
    /// Whether a new round has begun since it was made.
    pub has_reshuffled: bool,
}

impl Round {
    /// `dealt` tells how many of a member's cards are already out in this round.
    pub(super) fn new(weights: Vec<u32>, mut dealt: impl FnMut(usize, u32) -> u32) -> Self {
        let left = weights
            .iter()
            .enumerate()
            .map(|(member, weight)| weight.saturating_sub(dealt(member, *weight)));
        Self { left: Counts::new(left.collect()), weights, last: None, has_reshuffled: false }
    }

    pub(super) fn dealt(&self) -> impl Iterator<Item = u32> {
        self.weights.iter().zip(&self.left.counts).map(|(weight, left)| weight - left)
    }

    /// The cards that are out stay out.
    pub(super) fn set_weight(&mut self, member: usize, weight: u32) {
        let dealt = self.weights[member] - self.left.counts[member];
        self.weights[member] = weight;
        self.left.set(member, weight.saturating_sub(dealt));
    }

    pub(super) fn deal<E>(&mut self, table: &mut impl Table<E>) -> Result<Option<usize>, E> {
        let mut picked = self.left.pick(table)?;
        if picked.is_none() {
            picked = self.open_round(table)?;
        }
        if let Some(member) = picked {
            self.left.set(member, self.left.counts[member] - 1);
            self.last = picked;
        }
        Ok(picked)
    }

    /// Shuffles anew, but only if that gives something to deal.
    fn open_round<E>(&mut self, table: &mut impl Table<E>) -> Result<Option<usize>, E> {
        // Whoever still has cards has just been refused.
        let is_spent = |member: usize| self.left.counts[member] == 0;
        let is_even = self.weights.iter().all(|weight| *weight == 1);
        let held_back = self.last.filter(|last| is_even && is_spent(*last));
        let cards = |(member, weight): (usize, &u32)| {
            if is_spent(member) && Some(member) != held_back { *weight } else { 0 }
        };
        let mut picked =
            Counts::new(self.weights.iter().enumerate().map(cards).collect()).pick(table)?;
        if let (None, Some(last)) = (picked, held_back) {
            picked = table.allows(last)?.then_some(last);
        }
        if picked.is_some() {
            self.left = Counts::new(self.weights.clone());
            self.has_reshuffled = true;
        }
        Ok(picked)
    }
}
