//! A variable that stops the talk when it changes.

use std::fmt;

use crate::cli::words;
use crate::runtime::Machine;
use crate::{Language, Value, name};

pub(super) struct Watch {
    name: String,
    is_global: bool,
    value: Option<Value>,
    language: Language,
}

impl Watch {
    /// A name without its sign is a local variable if there is one, and else a global one.
    pub(super) fn new(variable: &str, machine: &Machine) -> Result<Self, String> {
        let (key, language) = (name::key(variable), machine.runtime.language);
        let (name, is_global) = match (key.strip_prefix("$*"), key.strip_prefix('$')) {
            (Some(name), _) => (name, true),
            (_, Some(name)) => (name, false),
            _ => (&*key, !machine.locals().contains_key(&*key)),
        };
        let starts_well = name.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c));
        if !starts_well || !name.chars().all(unicode_ident::is_xid_continue) {
            return Err(language
                .pick(
                    "Name one variable, as in `watch $*count` or `watch $x`.",
                    "「watch ＄＊回数」「watch ＄x」のように、変数をひとつ指定してください。",
                )
                .to_owned());
        }
        let mut watch = Self { name: name.to_owned(), is_global, value: None, language };
        watch.change(machine);
        Ok(watch)
    }

    /// Local variables end with their talk, which is no change to stop for.
    pub(super) fn forget_local(&mut self) {
        self.value.take_if(|_| !self.is_global);
    }

    /// Describes how it differs from when it was last looked at.
    pub(super) fn change(&mut self, machine: &Machine) -> Option<String> {
        let now = if self.is_global {
            machine.global(&self.name)
        } else {
            machine.locals().remove(&self.name)
        };
        let before = std::mem::replace(&mut self.value, now);
        (before != self.value).then(|| {
            format!("{}: {} → {}", self.written(), self.shown(&before), self.shown(&self.value))
        })
    }

    fn written(&self) -> String {
        format!("${}{}", if self.is_global { "*" } else { "" }, self.name)
    }

    fn shown(&self, value: &Option<Value>) -> String {
        value
            .as_ref()
            .map_or_else(|| self.language.pick("(unset)", "（値なし）").to_owned(), words::shown)
    }
}

impl fmt::Display for Watch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.written(), self.shown(&self.value))
    }
}
