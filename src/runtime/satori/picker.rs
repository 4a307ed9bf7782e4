//! Picks among talks or words in the ways that `重複回避` can ask for.
//!
//! The usual way for talks is a deck, which is shared with Pasta and saved.

use std::collections::HashSet;

use crate::satori::Avoidance;

#[derive(Clone)]
pub(crate) struct Picker {
    avoidance: Avoidance,
    /// Whether every reply starts anew, and which one the memory is of.
    lasts_one_reply: bool,
    reply: u64,
    used: HashSet<u64>,
    last: Option<u64>,
    /// The last pick used the candidates up.
    pub is_spent: bool,
}

impl Picker {
    pub(crate) fn new((avoidance, lasts_one_reply): (Avoidance, bool)) -> Self {
        let (reply, used, last, is_spent) = Default::default();
        Self { avoidance, lasts_one_reply, reply, used, last, is_spent }
    }

    /// The candidates are numbers in ascending order.
    pub(crate) fn pick(
        &mut self,
        candidates: &[u64],
        reply: u64,
        random_below: impl Fn(u64) -> u64,
    ) -> Option<u64> {
        if std::mem::replace(&mut self.reply, reply) != reply && self.lasts_one_reply {
            self.used.clear();
            self.last = None;
        }
        let (first, last) = (*candidates.first()?, *candidates.last()?);
        let any = |allows: &dyn Fn(&u64) -> bool| {
            let mut allowed = candidates.iter().copied().filter(allows);
            allowed.nth(random_below(allowed.clone().count() as u64) as usize)
        };
        let other = || any(&|it| Some(*it) != self.last).unwrap_or(first);
        let picked = match self.avoidance {
            Avoidance::None => any(&|_| true)?,
            Avoidance::Last => other(),
            Avoidance::Rounds => {
                any(&|it| self.used.is_empty() || !self.used.contains(it)).unwrap_or_else(other)
            }
            Avoidance::Forwards => {
                candidates.iter().copied().find(|it| Some(*it) > self.last).unwrap_or(first)
            }
            Avoidance::Backwards => {
                candidates.iter().copied().rfind(|it| Some(*it) < self.last).unwrap_or(last)
            }
        };
        if self.avoidance == Avoidance::Rounds && !self.used.insert(picked) {
            self.used = [picked].into();
        }
        self.is_spent = match self.avoidance {
            Avoidance::Rounds => candidates.iter().all(|it| self.used.contains(it)),
            Avoidance::Forwards => picked == last,
            Avoidance::Backwards => picked == first,
            Avoidance::None | Avoidance::Last => false,
        };
        self.last = Some(picked);
        self.last
    }
}
