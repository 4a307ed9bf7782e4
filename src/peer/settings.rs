//! The `[saori.name]` and `[mcp.name]` tables of pasta.toml.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// In milliseconds.
const DEFAULT_TIMEOUT: u32 = 3000;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SaoriSettings {
    pub library: Option<String>,
    pub program: Option<String>,
    /// What a program gets before the script's arguments.
    pub args: Vec<String>,
    pub charset: Option<Charset>,
    pub timeout: u32,
    /// Whether a library runs in a process of its own.
    pub isolate: bool,
}

impl Default for SaoriSettings {
    fn default() -> Self {
        Self {
            library: None,
            program: None,
            args: Vec::new(),
            charset: None,
            timeout: DEFAULT_TIMEOUT,
            isolate: true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Charset {
    #[serde(rename = "UTF-8", alias = "utf-8")]
    Utf8,
    #[serde(rename = "Shift_JIS", alias = "shift_jis")]
    ShiftJis,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct McpSettings {
    /// The READMEs of servers call it `command`.
    #[serde(alias = "command")]
    pub program: Option<String>,
    pub args: Vec<String>,
    pub env: BTreeMap<String, String>,
    /// Nothing allows them all.
    pub tools: Option<Vec<String>>,
    pub timeout: u32,
}

impl Default for McpSettings {
    fn default() -> Self {
        Self {
            program: None,
            args: Vec::new(),
            env: BTreeMap::new(),
            tools: None,
            timeout: DEFAULT_TIMEOUT,
        }
    }
}
