//! How often the global labels of each name have run.

use std::collections::BTreeMap;

#[derive(Clone, Default)]
pub(crate) struct Visits {
    /// By [`crate::name::key`].
    pub counts: BTreeMap<String, u64>,
    /// While one is kept, what each count was before it first changed.
    journal: Option<BTreeMap<String, u64>>,
}

impl Visits {
    pub(crate) fn of(&self, name: &str) -> u64 {
        self.counts.get(name).copied().unwrap_or(0)
    }

    pub(super) fn count(&mut self, name: &str) {
        let before = match self.counts.get_mut(name) {
            Some(count) => std::mem::replace(count, count.saturating_add(1)),
            None => self.counts.insert(name.to_owned(), 1).unwrap_or(0),
        };
        if let Some(journal) = &mut self.journal {
            journal.entry(name.to_owned()).or_insert(before);
        }
    }

    pub(crate) fn start_journal(&mut self) {
        self.journal = Some(BTreeMap::new());
    }

    pub(crate) fn end_journal(&mut self, undo: bool) {
        self.counts.extend(self.journal.take().filter(|_| undo).unwrap_or_default());
    }
}
