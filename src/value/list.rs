//! A list of values.

use std::fmt;
use std::sync::Arc;

use rpds::VectorSync;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Value;
use super::size::Size;

/// What an item costs beside its value.
const BYTES_PER_ITEM: usize = 24;

/// The items of a [`Value::List`]. A copy shares them, so cloning is cheap.
///
/// ```
/// use pasta_rune::{List, Value};
///
/// let list: List = ["tea", "cake"].into_iter().map(Value::from).collect();
/// assert_eq!(Value::List(list).to_string(), "tea, cake");
/// ```
#[derive(Clone, Default)]
pub struct List(Arc<(VectorSync<Value>, Size)>);

impl List {
    /// The number of items.
    pub fn len(&self) -> usize {
        self.0.0.len()
    }

    /// Whether it has no item.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The item at this place, from 0.
    pub fn get(&self, index: usize) -> Option<&Value> {
        self.0.0.get(index)
    }

    /// The items in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Value> + ExactSizeIterator {
        self.0.0.iter()
    }

    pub(super) fn size(&self) -> Size {
        self.0.1
    }

    pub(crate) fn push(&mut self, item: Value) {
        let (items, size) = Arc::make_mut(&mut self.0);
        size.add(&item, BYTES_PER_ITEM);
        items.push_back_mut(item);
    }

    /// Past the end it does nothing.
    pub(crate) fn set(&mut self, index: usize, item: Value) {
        let Some(old) = self.get(index).cloned() else { return };
        let (items, size) = Arc::make_mut(&mut self.0);
        size.add(&item, BYTES_PER_ITEM);
        items.set_mut(index, item);
        size.remove(&old, BYTES_PER_ITEM, items.iter());
    }

    /// It takes as long as there are items after this one.
    pub(crate) fn remove(&mut self, index: usize) {
        let Some(old) = self.get(index).cloned() else { return };
        let after: Vec<_> =
            (index + 1..self.len()).filter_map(|at| self.get(at).cloned()).collect();
        let (items, size) = Arc::make_mut(&mut self.0);
        (0..=after.len()).for_each(|_| _ = items.drop_last_mut());
        items.extend(after);
        size.remove(&old, BYTES_PER_ITEM, items.iter());
    }
}

impl FromIterator<Value> for List {
    fn from_iter<T: IntoIterator<Item = Value>>(items: T) -> Self {
        let mut list = Self::default();
        items.into_iter().for_each(|item| list.push(item));
        list
    }
}

impl PartialEq for List {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other.iter())
    }
}

impl fmt::Debug for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl Serialize for List {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for List {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from_iter)
    }
}
