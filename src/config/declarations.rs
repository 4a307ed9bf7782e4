//! The tables of pasta.toml that declare commands, tags and peers.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Config;
use crate::Value;
use crate::diagnostic::{Problem, extending as problems, loading};
use crate::extension::check_template;
use crate::name::{self, Name};

/// In milliseconds.
const DEFAULT_TIMEOUT: u32 = 3000;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SaoriSettings {
    pub library: Option<String>,
    pub program: Option<String>,
    /// What it gets before the script's arguments.
    pub args: Vec<String>,
    pub charset: Option<Charset>,
    pub timeout: u32,
    /// Whether a library runs in a process of its own.
    pub isolate: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub background: bool,
    /// Whether a program is run for an event from another machine.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub allow_external: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub ignore_exit_status: bool,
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
            background: false,
            allow_external: false,
            ignore_exit_status: false,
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
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub background: bool,
}

impl Default for McpSettings {
    fn default() -> Self {
        Self {
            program: None,
            args: Vec::new(),
            env: BTreeMap::new(),
            tools: None,
            background: false,
            timeout: DEFAULT_TIMEOUT,
        }
    }
}

/// What `pasta test` gives in place of calls: by a peer's name, or by that, a space and a tool's.
pub(crate) type CannedAnswers = BTreeMap<Name, Value>;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct TestSettings {
    pub canned: CannedAnswers,
}

impl TestSettings {
    pub(super) fn is_empty(&self) -> bool {
        self.canned.is_empty()
    }
}

impl Config {
    /// Whether a key of [`CannedAnswers`] names something that a script can call.
    pub(crate) fn check_canned(&self, key: &str) -> Result<(), Problem> {
        let (peer, tool) = key.split_once(' ').map_or((key, None), |(a, b)| (a, Some(b)));
        let is_allowed = |server: &McpSettings| {
            server.tools.as_ref().is_none_or(|tools| tools.iter().any(|it| Some(&**it) == tool))
        };
        if self.has_peer(key) || self.mcp.get(peer).is_some_and(is_allowed) {
            return Ok(());
        }
        let nearest = name::nearest(peer, self.peer_names().map(Name::written));
        Err(problems::canned_answer_unused(key).suggest(nearest.filter(|_| !self.has_peer(peer))))
    }
}

/// A `[command.name]` or `[tag.name]` table of pasta.toml.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Replacement {
    pub sakura: Option<String>,
}

/// Every declaration that cannot work, with the keys that lead to it.
pub(super) fn bad_declarations(config: &Config) -> Vec<([String; 2], Problem)> {
    let mut found = Vec::new();
    let mut add = |table: &str, name: &str, problem| {
        found.push(([table.to_owned(), name.to_owned()], problem));
    };
    let commands = config.command.iter().map(|(name, with)| ("command", name.written(), with));
    let tags = config.tag.iter().map(|(tag, with)| ("tag", tag.written(), with));
    for (table, name, with) in commands.chain(tags) {
        if let Some(Err(problem)) = with.sakura.as_ref().map(|text| check_template(name, text)) {
            add(table, name, problem);
        }
    }
    for tag in config.tag.keys().filter(|tag| !tag.is_valid()) {
        add("tag", tag.written(), problems::bad_tag_pattern(tag.written()));
    }
    for (name, saori) in &config.saori {
        if saori.library.is_some() == saori.program.is_some() {
            add("saori", name.written(), problems::bad_peer(name));
        }
    }
    for (name, server) in &config.mcp {
        if server.program.is_none() || config.saori.contains_key(name) {
            add("mcp", name.written(), problems::bad_peer(name));
        }
    }
    for key in config.test.canned.keys() {
        if let Err(problem) = config.check_canned(key.key()) {
            add("test", "canned", problem);
        }
    }
    for old in config.renamed.old_names().filter(|old| config.renamed.latest(old.key()).is_none()) {
        add("renamed", old.written(), loading::renamed_in_a_circle(old));
    }
    found
}
