//! The bounds that keep a script from taking its host down.

use serde::{Deserialize, Serialize};

/// Bytes in a SHIORI request or a line of `pasta serve`: far above any real one.
pub(crate) const MAX_REQUEST_BYTES: usize = 16 << 20;
/// References or arguments in one request, each of which becomes a variable.
pub(crate) const MAX_REQUEST_VALUES: usize = 100_000;

/// About how many values a JSON text has. Once parsed, each takes far more memory than its text.
pub(crate) fn count_json_values(json: &[u8]) -> usize {
    let (mut count, mut in_string, mut bytes) = (0, false, json.iter());
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' => _ = bytes.next(),
            b',' | b'[' | b'{' if !in_string => count += 1,
            _ => {}
        }
    }
    count
}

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
    /// Bytes in a save: twice what the global variables can take as JSON.
    pub(crate) fn save_size(&self) -> usize {
        self.memory.max(Self::default().memory) * 4
    }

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
