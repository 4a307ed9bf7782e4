//! Custom commands and tags: what pasta.toml and the host put in their place.

mod tags;
mod template;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub(crate) use tags::{TagPattern, best_match};
pub(crate) use template::{Part, expand};

use crate::config::Config;
use crate::diagnostic::{Problem, extending as problems};
use crate::{Arguments, Token};

pub(crate) type Handler = Box<dyn Fn(&Arguments) -> Result<Vec<Token>, String>>;

/// What the embedding program takes over.
#[derive(Default)]
pub(crate) struct Handlers {
    /// By [`crate::name::key`].
    pub commands: BTreeMap<String, Handler>,
    pub tags: BTreeMap<TagPattern, Handler>,
}

/// A `[command.name]` or `[tag.name]` table of pasta.toml.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Replacement {
    pub sakura: Option<String>,
}

/// Every declaration that cannot work, with the keys that lead to it.
pub(crate) fn bad_declarations(config: &Config) -> Vec<([String; 2], Problem)> {
    let mut found = Vec::new();
    let mut add = |table: &str, name: &str, problem| {
        found.push(([table.to_owned(), name.to_owned()], problem));
    };
    let commands = config.command.iter().map(|(name, with)| ("command", name.written(), with));
    let tags = config.tag.iter().map(|(tag, with)| ("tag", tag.written(), with));
    for (table, name, with) in commands.chain(tags) {
        if let Some(Err(problem)) = with.sakura.as_ref().map(|text| template::check(name, text)) {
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
    found
}
