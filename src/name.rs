//! Names, which compare after NFKC but are shown as they were written.

use std::borrow::{Borrow, Cow};
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfkc_quick};

#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub(crate) struct Name(Arc<Spellings>);

struct Spellings {
    key: Box<str>,
    written: Box<str>,
}

/// The form in which names and attribute values are compared.
pub(crate) fn key(text: &str) -> Cow<'_, str> {
    let is_plain = |c| matches!(c, '\0'..='\x7f' | 'ぁ'..='ゖ' | 'ァ'..='ー' | '一'..='鿿');
    if text.chars().all(is_plain) || is_nfkc_quick(text.chars()) == IsNormalized::Yes {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfkc().collect())
    }
}

/// From ASCII to its full-width form.
const WIDE_OFFSET: u32 = 0xFEE0;

/// The ASCII form of a full-width letter, digit or sign.
pub(crate) fn narrow(c: char) -> char {
    if matches!(c, '！'..='～') { char::from_u32(c as u32 - WIDE_OFFSET).unwrap_or(c) } else { c }
}

pub(crate) fn widen(c: char) -> char {
    if matches!(c, '!'..='~') { char::from_u32(c as u32 + WIDE_OFFSET).unwrap_or(c) } else { c }
}

/// The candidate that `wanted` is most likely a slip for.
pub(crate) fn nearest<'a>(
    wanted: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    // Enough for any real ghost, and it keeps many mistakes in a huge one from taking quadratic time.
    const MAX_COMPARED: usize = 2000;
    const MAX_NAME_LENGTH: usize = 64;

    let wanted = key(wanted).to_lowercase();
    let length = wanted.chars().count();
    if length > MAX_NAME_LENGTH {
        return None;
    }
    let tolerance = (length / 3).max(usize::from(length > 1));
    candidates
        .into_iter()
        .take(MAX_COMPARED)
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&wanted, &key(candidate).to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, name)| (*distance, name.chars().count().abs_diff(length), *name))
        .map(|(_, candidate)| candidate)
}

impl Name {
    pub(crate) fn new(written: &str) -> Self {
        let key = key(written);
        let written = match &key {
            Cow::Borrowed(_) => written.into(),
            Cow::Owned(_) => written.nfc().collect::<String>().into(),
        };
        Self(Arc::new(Spellings { key: key.into(), written }))
    }

    pub(crate) fn key(&self) -> &str {
        &self.0.key
    }

    pub(crate) fn written(&self) -> &str {
        &self.0.written
    }
}

impl From<String> for Name {
    fn from(written: String) -> Self {
        Self::new(&written)
    }
}

impl From<Name> for String {
    fn from(name: Name) -> Self {
        name.written().to_owned()
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Name {}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(other.key())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

/// Lets a map of names be searched with a [`key`].
impl Borrow<str> for Name {
    fn borrow(&self) -> &str {
        self.key()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.written().fmt(f)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.written().fmt(f)
    }
}
