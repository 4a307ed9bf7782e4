//! The size of a list or a map, kept up to date so that a limit is checked without reading it.

use super::Value;

#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    /// As if nothing were shared, which is how it is saved and said.
    pub bytes: usize,
    /// Of its deepest item.
    inner_depth: usize,
}

impl Size {
    pub(super) fn depth(self) -> usize {
        self.inner_depth + 1
    }

    pub(super) fn add(&mut self, item: &Value, overhead: usize) {
        self.bytes = self.bytes.saturating_add(item.bytes()).saturating_add(overhead);
        self.inner_depth = self.inner_depth.max(item.depth());
    }

    pub(super) fn remove<'a>(
        &mut self,
        item: &Value,
        overhead: usize,
        left: impl Iterator<Item = &'a Value>,
    ) {
        self.bytes = self.bytes.saturating_sub(item.bytes()).saturating_sub(overhead);
        let before = self.inner_depth;
        if before > 0 && item.depth() == before {
            self.inner_depth = 0;
            for depth in left.map(Value::depth) {
                self.inner_depth = self.inner_depth.max(depth);
                if depth == before {
                    break;
                }
            }
        }
    }
}
