//! What Satori dictionaries save: their variables, added words and booked talks.
//!
//! A variable is a global one, whose value is plain text or a number and whose name is folded. Where
//! that loses something, such as the author's tags or the width of a digit, the exact text is kept
//! here as well. It counts only while the global variable still has the value that goes with it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::runtime::variables::Variables;
use crate::satori::{marks, number};
use crate::{List, Value, name};

/// Parts a folded name from one of its spellings.
const SPELT: char = '\0';

#[derive(Default)]
pub(crate) struct Memory {
    /// By [`spelling_key`].
    texts: Variables,
    /// A list of texts for each name.
    words: Variables,
    /// Which random talk from now, from 1, is to be which talk.
    pub booked: BTreeMap<u32, String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SavedMemory {
    texts: BTreeMap<String, String>,
    words: BTreeMap<String, Vec<String>>,
    booked: BTreeMap<u32, String>,
}

fn spelling_key(key: &str, name: &str) -> String {
    format!("{key}{SPELT}{name}")
}

fn text_in(value: &Value) -> &str {
    if let Value::Text(text) = value { text } else { "" }
}

/// What Pasta and the host see. To Pasta the text `０` would be true, so a number is one.
fn value_of(text: &str) -> Value {
    match number::whole(text) {
        Some(whole) if text == whole.to_string() || text == number::wide(whole) => whole.into(),
        _ => marks::plain(text).into_owned().into(),
    }
}

/// What Satori sees of a value that it did not store.
fn text_of(value: &Value) -> String {
    match value {
        Value::Bool(is_so) => number::flag(*is_so),
        Value::Text(text) => marks::outside(text),
        other => marks::outside(&other.to_string()),
    }
}

impl Memory {
    /// The spellings of a folded name, with their texts.
    fn spellings<'a>(&'a self, key: &str) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        let start = spelling_key(key, "");
        let length = start.len();
        let all = self.texts.all().range(start..format!("{key}\u{1}"));
        all.map(move |(name, text)| (&name[length..], text_in(text)))
    }

    fn is_current(&self, key: &str, value: &Value) -> bool {
        self.spellings(key).any(|(_, text)| value_of(text) == *value)
    }

    pub(crate) fn get(&self, globals: &Variables, name: &str) -> Option<String> {
        let key = name::key(name);
        let value = globals.get(&key)?;
        if !self.is_current(&key, value) {
            return Some(text_of(value));
        }
        self.spellings(&key)
            .find(|(spelling, _)| *spelling == name)
            .map(|(_, text)| text.to_owned())
    }

    /// The variables whose names start so, as they are spelt.
    pub(crate) fn names(&self, globals: &Variables, prefix: &str) -> Vec<String> {
        let start = name::key(prefix).into_owned();
        let all =
            globals.all().range(start.clone()..).take_while(|(key, _)| key.starts_with(&start));
        let mut names = Vec::new();
        for (key, value) in all {
            match self.is_current(key, value) {
                true => names.extend(self.spellings(key).map(|(name, _)| name.to_owned())),
                false => names.push(key.clone()),
            }
        }
        names.retain(|name| name.starts_with(prefix));
        names.sort();
        names
    }

    /// Forgets the texts that someone else has overwritten since, and that of this spelling.
    fn forget(&mut self, globals: &Variables, key: &str, name: &str) {
        let is_current = globals.get(key).is_some_and(|value| self.is_current(key, value));
        let stale = self.spellings(key).filter(|(spelling, _)| !is_current || *spelling == name);
        let stale: Vec<_> = stale.map(|(spelling, _)| spelling_key(key, spelling)).collect();
        stale.iter().for_each(|name| self.texts.remove(name));
    }

    /// False if there is no room.
    #[must_use]
    pub(crate) fn set(
        &mut self,
        globals: &mut Variables,
        name: &str,
        text: &str,
        limit: usize,
    ) -> bool {
        let (key, value) = (name::key(name), value_of(text));
        // A name with letters or digits could be spelt in another width.
        let is_exact =
            key == name && !name.contains(|c: char| c.is_ascii()) && text_of(&value) == text;
        self.forget(globals, &key, name);
        let is_alone = self.spellings(&key).next().is_none();
        globals.set(&key, value, limit)
            && (is_exact && is_alone
                || self.texts.set(&spelling_key(&key, name), text.into(), limit))
    }

    pub(crate) fn unset(&mut self, globals: &mut Variables, name: &str) {
        let key = name::key(name);
        self.forget(globals, &key, name);
        match self.spellings(&key).next() {
            Some((_, text)) => _ = globals.set(&key, value_of(text), usize::MAX),
            None => globals.remove(&key),
        }
    }

    pub(in crate::runtime) fn take_texts(&mut self) -> Variables {
        std::mem::take(&mut self.texts)
    }

    pub(in crate::runtime) fn overlay_texts(&mut self, texts: Variables) {
        self.texts.overlay(texts);
    }

    pub(crate) fn added_words(&self, name: &str) -> impl Iterator<Item = &str> {
        let list = self
            .words
            .get(name)
            .and_then(|it| if let Value::List(list) = it { Some(list) } else { None });
        list.into_iter().flat_map(List::iter).map(text_in)
    }

    /// False if there is no room.
    #[must_use]
    pub(crate) fn set_added_words(&mut self, name: &str, words: Vec<String>, limit: usize) -> bool {
        if words.is_empty() {
            self.words.remove(name);
        }
        words.is_empty()
            || self.words.set(
                name,
                List::from_iter(words.into_iter().map(Value::from)).into(),
                limit,
            )
    }

    pub(crate) fn to_saved(&self, globals: &Variables) -> Option<SavedMemory> {
        if self.texts.all().is_empty() && self.words.all().is_empty() && self.booked.is_empty() {
            return None;
        }
        let current = globals.all().iter().filter(|(key, value)| self.is_current(key, value));
        let texts = current.flat_map(|(key, _)| self.spellings(key));
        let words =
            |name: &String| (name.clone(), self.added_words(name).map(str::to_owned).collect());
        Some(SavedMemory {
            texts: texts.map(|(name, text)| (name.to_owned(), text.to_owned())).collect(),
            words: self.words.all().keys().map(words).collect(),
            booked: self.booked.clone(),
        })
    }

    pub(crate) fn restored(SavedMemory { texts, words, booked }: SavedMemory) -> Self {
        let text =
            |(name, text): (String, String)| (spelling_key(&name::key(&name), &name), text.into());
        let list = |words: Vec<String>| List::from_iter(words.into_iter().map(Value::from)).into();
        Self {
            texts: texts.into_iter().map(text).collect(),
            words: words.into_iter().map(|(name, words)| (name, list(words))).collect(),
            booked,
        }
    }
}
