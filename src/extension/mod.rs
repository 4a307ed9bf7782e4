//! Custom commands and tags: what pasta.toml and the host put in their place.

mod tags;
mod template;

use std::collections::BTreeMap;

pub(crate) use tags::{TagPattern, best_match};
pub(crate) use template::{Part, check_template, expand};

use crate::{Arguments, Token};

pub(crate) type Handler = Box<dyn Fn(&Arguments) -> Result<Vec<Token>, String>>;

/// What the embedding program takes over.
#[derive(Default)]
pub(crate) struct Handlers {
    /// By [`crate::name::key`].
    pub commands: BTreeMap<String, Handler>,
    pub tags: BTreeMap<TagPattern, Handler>,
}
