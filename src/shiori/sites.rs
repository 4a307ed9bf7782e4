//! The baseware's menus of sites, from a label's `！サイト` lines.

use std::collections::BTreeMap;

use super::script;
use crate::baseware::{SCRIPT_SCHEME, is_script};
use crate::diagnostic::{Problem, extending as problems};
use crate::resolve::bind;
use crate::{SakuraRenderer, Token, Value};

const FIELDS: [&str; 3] = ["name", "url?", "banner?"];

pub(super) struct Site {
    /// As [`FIELDS`] lists them.
    fields: Vec<String>,
    /// What the ghost says when the site is chosen.
    pub talk: Vec<Token>,
}

impl Site {
    pub(super) fn new(
        command: &str,
        positional: Vec<Value>,
        named: BTreeMap<String, Value>,
    ) -> Result<Self, Problem> {
        let named = named.into_iter().map(|(name, value)| (Some(name), value));
        let given: Vec<_> =
            positional.into_iter().map(|value| (None, value)).chain(named).collect();
        let text = |value: Value| value.to_string().replace(char::is_control, " ");
        let fields: Vec<_> = bind(command, &FIELDS, given)?
            .into_iter()
            .map(Option::unwrap_or_default)
            .map(text)
            .collect();
        if is_script(&fields[1]) {
            return Err(problems::script_as_address());
        }
        Ok(Self { fields, talk: Vec::new() })
    }

    fn entry(mut self, renderer: &SakuraRenderer) -> String {
        let talk = renderer.render(&self.talk);
        if talk != script::EMPTY {
            match self.fields[1].is_empty() {
                true => self.fields[1] = format!("{SCRIPT_SCHEME}{talk}"),
                false => self.fields.push(talk),
            }
        }
        self.fields.join("\u{1}")
    }
}

pub(super) fn menu(sites: Vec<Site>, renderer: &SakuraRenderer) -> String {
    sites.into_iter().map(|site| site.entry(renderer) + "\u{2}").collect()
}
