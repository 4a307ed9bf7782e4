//! The bounds that keep a script from taking its host down.

use serde::{Deserialize, Serialize};

/// The `[limits]` table of pasta.toml.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Limits {
    /// Bytes in one file.
    pub file_size: usize,
    /// Characters in one line.
    pub line_length: usize,
    /// Levels of brackets, operators or blocks.
    pub nesting: usize,
    /// Labels, words and generators running inside one another.
    pub call_depth: usize,
    /// KNF functions and subroutines running inside one another.
    pub function_depth: usize,
    /// Rune instructions that a talk may run before it next waits for the user.
    pub steps: usize,
    /// Milliseconds that a talk may compute before it next waits for the user.
    pub time: u64,
    /// Bytes for a talk's Rune values, and again for its variables and for the global ones.
    pub memory: usize,
    /// Characters and tags that a talk may emit before it next waits for the user.
    pub output: usize,
    /// Milliseconds that a talk may wait for SAORI and MCP calls in all.
    pub peer_time: u32,
    /// Bytes of text that those calls may give a talk in all.
    pub peer_output: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_size: 64 << 20,
            line_length: 4_000_000,
            nesting: 200,
            call_depth: 256,
            function_depth: 16,
            steps: 10_000_000,
            time: 1500,
            memory: 16 << 20,
            output: 1_000_000,
            peer_time: 5000,
            peer_output: 1 << 20,
        }
    }
}

impl Limits {
    /// Past these ceilings the engine itself would run out of offsets or stack.
    pub(crate) fn within_ceilings(self) -> Self {
        Self {
            file_size: self.file_size.min(1 << 30),
            nesting: self.nesting.min(500),
            memory: self.memory.min(256 << 20),
            ..self
        }
    }
}
