//! A set of variables that cannot outgrow the memory limit.

use std::collections::BTreeMap;

use crate::Value;

/// What a variable costs beside its name and value.
const BYTES_PER_VARIABLE: usize = 56;

#[derive(Debug, Default)]
pub(crate) struct Variables {
    values: BTreeMap<String, Value>,
    bytes: usize,
}

fn cost(name: &str, value: &Value) -> usize {
    BYTES_PER_VARIABLE + name.len() + value.bytes()
}

impl Variables {
    /// `name` is a [`crate::name::key`], here and in [`Self::set`].
    pub(crate) fn get(&self, name: &str) -> Option<&Value> {
        self.values.get(name)
    }

    /// Refuses, and changes nothing, if the variables would grow past `max_bytes`.
    #[must_use]
    pub(crate) fn set(&mut self, name: &str, value: Value, max_bytes: usize) -> bool {
        let old = self.values.get_mut(name);
        let bytes = self.bytes + cost(name, &value) - old.as_ref().map_or(0, |old| cost(name, old));
        if bytes > max_bytes.max(self.bytes) {
            return false;
        }
        self.bytes = bytes;
        match old {
            Some(old) => *old = value,
            None => drop(self.values.insert(name.to_owned(), value)),
        }
        true
    }

    pub(crate) fn remove(&mut self, name: &str) {
        self.bytes -= self.values.remove(name).map_or(0, |value| cost(name, &value));
    }

    /// Does nothing if the new name has a value.
    pub(crate) fn rename(&mut self, old: &str, new: &str) {
        if !self.values.contains_key(new)
            && let Some(value) = self.values.remove(old)
        {
            self.bytes = self.bytes + new.len() - old.len();
            self.values.insert(new.to_owned(), value);
        }
    }

    pub(crate) fn remove_where(&mut self, is_unwanted: impl Fn(&str) -> bool) {
        let removed = self.values.extract_if(.., |name, _| is_unwanted(name));
        self.bytes -= removed.map(|(name, value)| cost(&name, &value)).sum::<usize>();
    }

    pub(crate) fn overlay(&mut self, other: Self) {
        *self = std::mem::take(&mut self.values).into_iter().chain(other.values).collect();
    }

    pub(crate) fn all(&self) -> &BTreeMap<String, Value> {
        &self.values
    }
}

impl FromIterator<(String, Value)> for Variables {
    fn from_iter<T: IntoIterator<Item = (String, Value)>>(pairs: T) -> Self {
        let values: BTreeMap<_, _> = pairs.into_iter().collect();
        Self { bytes: values.iter().map(|(name, value)| cost(name, value)).sum(), values }
    }
}
