//! Custom commands and tags: what pasta.toml and the host put in their place.

mod tags;
mod template;

use std::collections::BTreeMap;

pub(crate) use tags::{TagPattern, best_match};
pub(crate) use template::{Part, check_template, expand};

use crate::{Token, Value};

/// What a script passed to a function of the host.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Arguments {
    /// The arguments without a name, in order.
    pub positional: Vec<Value>,
    /// Those written `name: value`.
    pub named: BTreeMap<String, Value>,
}

pub(crate) type Handler = Box<dyn Fn(&Arguments) -> Result<Vec<Token>, String>>;

/// What the embedding program takes over.
#[derive(Default)]
pub(crate) struct Handlers {
    /// By [`crate::name::key`].
    pub commands: BTreeMap<String, Handler>,
    pub tags: BTreeMap<TagPattern, Handler>,
}
