//! A set of variables that cannot outgrow the memory limit. A copy costs nothing.

use std::collections::BTreeMap;

use rpds::RedBlackTreeMap;

use crate::Value;
use crate::identity::Identity;

/// What a variable costs beside its name and value.
const BYTES_PER_VARIABLE: usize = 56;
/// In the digest a larger list or map counts by its size alone, so that appending stays quick.
const MAX_DIGESTED_BYTES: usize = 4096;

#[derive(Clone, Debug, Default)]
pub(crate) struct Variables {
    values: RedBlackTreeMap<String, Value>,
    bytes: usize,
    /// Kept up once it has been asked for.
    digest: Option<Identity>,
}

fn cost(name: &str, value: &Value) -> usize {
    BYTES_PER_VARIABLE + name.len() + value.bytes()
}

fn digest_of(name: &str, value: &Value) -> Identity {
    Identity::of(name).and(&match value.bytes() {
        large @ MAX_DIGESTED_BYTES.. if value.depth() > 0 => large.to_string(),
        _ => format!("{value:?}"),
    })
}

impl Variables {
    /// `name` is a [`crate::name::key`], here and in [`Self::set`].
    pub(crate) fn get(&self, name: &str) -> Option<&Value> {
        self.values.get(name)
    }

    /// Refuses, and changes nothing, if the variables would grow past `max_bytes`.
    #[must_use]
    pub(crate) fn set(&mut self, name: &str, value: Value, max_bytes: usize) -> bool {
        let old = self.get(name).map_or(0, |old| cost(name, old));
        let fits = self.bytes + cost(name, &value) - old <= max_bytes.max(self.bytes);
        if fits {
            self.insert(name, value);
        }
        fits
    }

    /// Whatever the limit.
    pub(crate) fn insert(&mut self, name: &str, value: Value) {
        self.bytes += cost(name, &value);
        self.digest = self.digest.map(|digest| digest.with_part(digest_of(name, &value)));
        match self.values.get_mut(name) {
            Some(slot) => {
                let old = std::mem::replace(slot, value);
                self.discount(name, &old);
            }
            None => self.values.insert_mut(name.to_owned(), value),
        }
    }

    pub(crate) fn remove(&mut self, name: &str) {
        self.take(name);
    }

    fn take(&mut self, name: &str) -> Option<Value> {
        let old = std::mem::take(self.values.get_mut(name)?);
        self.values.remove_mut(name);
        self.discount(name, &old);
        Some(old)
    }

    fn discount(&mut self, name: &str, old: &Value) {
        self.bytes -= cost(name, old);
        self.digest = self.digest.map(|digest| digest.without_part(digest_of(name, old)));
    }

    /// Does nothing if the new name has a value.
    pub(crate) fn rename(&mut self, old: &str, new: &str) {
        if !self.values.contains_key(new)
            && let Some(value) = self.take(old)
        {
            self.insert(new, value);
        }
    }

    pub(crate) fn remove_where(&mut self, is_unwanted: impl Fn(&str) -> bool) {
        let names: Vec<_> = self.values.keys().filter(|name| is_unwanted(name)).cloned().collect();
        names.iter().for_each(|name| self.remove(name));
    }

    pub(crate) fn overlay(&mut self, other: Self) {
        other.values.iter().for_each(|(name, value)| self.insert(name, value.clone()));
    }

    /// The same for the same names and values, however they came about.
    pub(crate) fn digest(&mut self) -> Identity {
        let parts = self.values.iter().map(|(name, value)| digest_of(name, value));
        *self.digest.get_or_insert_with(|| parts.fold(Identity::default(), Identity::with_part))
    }

    pub(crate) fn all(&self) -> &RedBlackTreeMap<String, Value> {
        &self.values
    }

    pub(crate) fn to_map(&self) -> BTreeMap<String, Value> {
        self.values.iter().map(|(name, value)| (name.clone(), value.clone())).collect()
    }
}

impl FromIterator<(String, Value)> for Variables {
    fn from_iter<T: IntoIterator<Item = (String, Value)>>(pairs: T) -> Self {
        let mut variables = Self::default();
        pairs.into_iter().for_each(|(name, value)| variables.insert(&name, value));
        variables
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_digest_and_the_size_follow_the_values_and_not_their_history() {
        let mut changed: Variables =
            [("a".into(), 1.into()), ("b".into(), "x".into())].into_iter().collect();
        let (before, mut copy) = (changed.digest(), changed.clone());
        changed.insert("a", "one".into());
        changed.rename("b", "c");
        changed.insert("d", 4.into());
        changed.remove_where(|name| name == "d");
        let mut made: Variables = changed.to_map().into_iter().collect();
        assert_eq!(made.to_map(), [("a".into(), "one".into()), ("c".into(), "x".into())].into());
        assert_eq!((changed.digest(), changed.bytes), (made.digest(), made.bytes));
        assert_ne!(changed.digest(), before);
        assert_eq!((copy.digest(), copy.get("a")), (before, Some(&1.into())));
    }
}
