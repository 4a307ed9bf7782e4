//! Values under keys, in the order in which the keys came.

use std::fmt;
use std::sync::Arc;

use rpds::RedBlackTreeMapSync;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Value;
use super::size::Size;

/// What an entry costs beside its key and its value.
const BYTES_PER_ENTRY: usize = 96;

/// The entries of a [`Value::Map`]. A copy shares them, so cloning is cheap.
///
/// ```
/// use pasta_rune::{Map, Value};
///
/// let map: Map = [("tea".to_owned(), Value::Int(3))].into_iter().collect();
/// assert_eq!(map.get("tea"), Some(&Value::Int(3)));
/// ```
#[derive(Clone, Default)]
pub struct Map(Arc<Entries>);

#[derive(Clone, Default)]
struct Entries {
    /// By the number that a key got when it was added.
    ordered: RedBlackTreeMapSync<u64, (Arc<str>, Value)>,
    numbers: RedBlackTreeMapSync<Arc<str>, u64>,
    size: Size,
}

impl Map {
    /// The number of keys.
    pub fn len(&self) -> usize {
        self.0.ordered.size()
    }

    /// Whether it has no key.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value under this key.
    pub fn get(&self, key: &str) -> Option<&Value> {
        Some(&self.0.ordered.get(self.0.numbers.get(key)?)?.1)
    }

    /// The keys and their values, oldest key first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&str, &Value)> + ExactSizeIterator {
        self.0.ordered.iter().map(|(_, (key, value))| (&**key, value))
    }

    pub(super) fn size(&self) -> Size {
        self.0.size
    }

    /// A key that it has keeps its place.
    pub(crate) fn insert(&mut self, key: &str, value: Value) {
        let old = self.get(key).cloned();
        let Entries { ordered, numbers, size } = Arc::make_mut(&mut self.0);
        let (key, cost) = (Arc::<str>::from(key), BYTES_PER_ENTRY + key.len());
        let next = || ordered.last().map_or(0, |(last, _)| last + 1);
        let number = numbers.get(&key).copied().unwrap_or_else(next);
        size.add(&value, cost);
        numbers.insert_mut(key.clone(), number);
        ordered.insert_mut(number, (key, value));
        old.inspect(|old| size.remove(old, cost, ordered.values().map(|entry| &entry.1)));
    }

    pub(crate) fn remove(&mut self, key: &str) {
        let Some((number, old)) = self.0.numbers.get(key).copied().zip(self.get(key).cloned())
        else {
            return;
        };
        let Entries { ordered, numbers, size } = Arc::make_mut(&mut self.0);
        numbers.remove_mut(key);
        ordered.remove_mut(&number);
        size.remove(&old, BYTES_PER_ENTRY + key.len(), ordered.values().map(|entry| &entry.1));
    }
}

impl FromIterator<(String, Value)> for Map {
    fn from_iter<T: IntoIterator<Item = (String, Value)>>(entries: T) -> Self {
        let mut map = Self::default();
        entries.into_iter().for_each(|(key, value)| map.insert(&key, value));
        map
    }
}

/// The order of the keys does not matter.
impl PartialEq for Map {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl Serialize for Map {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl<'de> Deserialize<'de> for Map {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct InOrder;

        impl<'de> Visitor<'de> for InOrder {
            type Value = Map;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a map")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Map, A::Error> {
                std::iter::from_fn(|| entries.next_entry().transpose()).collect()
            }
        }

        deserializer.deserialize_map(InOrder)
    }
}
