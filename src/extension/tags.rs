//! Which tags a handler or a template takes.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::sakura::{Lexeme, Tag, lex};
use crate::{Arguments, Value};

/// A tag's name and first arguments: `\![quake]` takes `\![quake,3]`. The backslash is optional.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub(crate) struct TagPattern {
    written: String,
    /// Nothing if what was written is not one tag.
    tag: Option<(String, Vec<String>)>,
}

impl TagPattern {
    pub(crate) fn written(&self) -> &str {
        &self.written
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.tag.is_some()
    }

    /// The arguments of the tag that follow those of the pattern, if it matches.
    pub(crate) fn rest_of(&self, tag: &Tag<'_>) -> Option<Vec<String>> {
        let (_, first) = self.tag.as_ref().filter(|(name, _)| name == tag.name)?;
        tag.split_arguments().strip_prefix(first.as_slice()).map(<[_]>::to_vec)
    }
}

impl From<String> for TagPattern {
    fn from(written: String) -> Self {
        let whole = format!("\\{}", written.strip_prefix('\\').unwrap_or(&written));
        let tag = match lex(&whole).next() {
            Some(Lexeme::Tag(tag)) if tag.raw == whole => {
                Some((tag.name.to_owned(), tag.split_arguments()))
            }
            _ => None,
        };
        Self { written, tag }
    }
}

impl From<TagPattern> for String {
    fn from(pattern: TagPattern) -> Self {
        pattern.written
    }
}

/// The longest pattern that takes the tag, and the arguments that it leaves.
pub(crate) fn best_match<'a, T>(
    table: &'a BTreeMap<TagPattern, T>,
    tag: &Tag<'_>,
) -> Option<(&'a str, &'a T, Arguments)> {
    let matches = table.iter().filter_map(|(key, value)| Some((key, value, key.rest_of(tag)?)));
    let (pattern, value, rest) = matches.min_by_key(|(.., rest)| rest.len())?;
    let positional = rest.into_iter().map(Value::Text).collect();
    Some((pattern.written(), value, Arguments { positional, ..Arguments::default() }))
}
