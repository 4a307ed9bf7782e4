//! The values that scripts compute with.

mod list;
mod map;
mod size;

use std::fmt;

pub use list::List;
pub use map::Map;
use serde::{Deserialize, Serialize};

/// How deep lists and maps may nest.
pub(crate) const MAX_DEPTH: usize = 32;
/// A message quotes no more of a value, in bytes.
const MAX_QUOTED: usize = 60;

/// The value of a variable or an argument. In JSON it is the plain JSON value.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(
    untagged,
    expecting = "a value must be a string, a number, true, false, null, a list or a map"
)]
#[non_exhaustive]
pub enum Value {
    /// Nothing. It is shown as empty text.
    #[default]
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// A finite number with a fraction.
    Float(f64),
    /// Plain text, never markup.
    Text(String),
    /// Values in order.
    List(#[cfg_attr(feature = "cli", schemars(with = "Vec<Value>"))] List),
    /// Values under keys of text.
    Map(
        #[cfg_attr(feature = "cli", schemars(with = "std::collections::BTreeMap<String, Value>"))]
        Map,
    ),
}

impl Value {
    /// The memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        self.heap_bytes().unwrap_or(0).saturating_add(size_of::<Self>())
    }

    /// Nothing for a kind that is always the same size.
    pub(crate) fn heap_bytes(&self) -> Option<usize> {
        match self {
            Self::Text(text) => Some(text.len()),
            Self::List(list) => Some(list.size().bytes),
            Self::Map(map) => Some(map.size().bytes),
            Self::Null | Self::Bool(_) | Self::Int(_) | Self::Float(_) => None,
        }
    }

    /// How many lists and maps stand inside one another here.
    pub(crate) fn depth(&self) -> usize {
        match self {
            Self::List(list) => list.size().depth(),
            Self::Map(map) => map.size().depth(),
            Self::Null | Self::Bool(_) | Self::Int(_) | Self::Float(_) | Self::Text(_) => 0,
        }
    }
}

#[cfg(feature = "engine")]
impl Value {
    pub(crate) fn is_true(&self) -> bool {
        match self {
            Self::Null => false,
            Self::Bool(value) => *value,
            Self::Int(value) => *value != 0,
            Self::Float(value) => *value != 0.0,
            Self::Text(text) => !text.is_empty(),
            Self::List(list) => !list.is_empty(),
            Self::Map(map) => !map.is_empty(),
        }
    }

    /// A host can make a value that no script could, and that no save could hold.
    pub(crate) fn is_storable(&self) -> bool {
        match self {
            _ if self.depth() > MAX_DEPTH => false,
            Self::Float(number) => number.is_finite(),
            Self::List(list) => list.iter().all(Self::is_storable),
            Self::Map(map) => map.iter().all(|(_, value)| value.is_storable()),
            Self::Null | Self::Bool(_) | Self::Int(_) | Self::Text(_) => true,
        }
    }

    /// As a message quotes it.
    pub(crate) fn quoted(&self) -> String {
        let listed = |items: &mut dyn Iterator<Item = String>| {
            let mut text = items.next().unwrap_or_default();
            while let Some(item) = items.next().filter(|_| !text.ends_with('…')) {
                text = text.clone() + ", " + if text.len() < MAX_QUOTED { &item } else { "…" };
            }
            text
        };
        match self {
            Self::Null => "null".to_owned(),
            Self::Text(text) => format!("\"{}\"", &text[..text.floor_char_boundary(MAX_QUOTED)]),
            Self::Bool(_) | Self::Int(_) | Self::Float(_) => self.to_string(),
            Self::List(list) => format!("[{}]", listed(&mut list.iter().map(Self::quoted))),
            Self::Map(map) => {
                let entry = |(key, value): (&str, &Self)| {
                    format!("{}: {}", Self::from(key).quoted(), value.quoted())
                };
                format!("{{{}}}", listed(&mut map.iter().map(entry)))
            }
        }
    }

    pub(crate) fn is_number(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Float(_))
    }

    /// The number that this is or spells.
    pub(crate) fn to_number(&self) -> Option<Self> {
        match self {
            Self::Int(_) | Self::Float(_) => Some(self.clone()),
            Self::Text(text) => Self::parse_number(text),
            Self::Null | Self::Bool(_) | Self::List(_) | Self::Map(_) => None,
        }
    }

    pub(crate) fn to_float(&self) -> Option<f64> {
        match self.to_number()? {
            Self::Int(value) => Some(value as f64),
            Self::Float(value) => Some(value),
            _ => None,
        }
    }

    /// The whole number that this is or spells, or is printed as.
    pub(crate) fn to_int(&self) -> Option<i64> {
        match self.to_number()?.rounded() {
            Self::Int(value) => Some(value),
            Self::Float(value) if value.fract() == 0.0 && value.abs() < i64::MAX as f64 => {
                Some(value as i64)
            }
            _ => None,
        }
    }

    /// A fraction as it is printed and compared.
    pub(crate) fn rounded(self) -> Self {
        if let Self::Float(value) = self { Self::Float(round_to_printed(value)) } else { self }
    }

    /// The sign and the digits, if this is text that spells a whole number beyond 64 bits.
    pub(crate) fn to_long_digits(&self) -> Option<(bool, String)> {
        let Self::Text(text) = self else { return None };
        let ascii = ascii_number(text)?;
        let digits = ascii.strip_prefix('-').unwrap_or(&ascii).trim_start_matches('0');
        let is_long = digits.len() > 18 && ascii.parse::<i64>().is_err();
        (is_long && digits.bytes().all(|byte| byte.is_ascii_digit()))
            .then(|| (ascii.starts_with('-'), digits.to_owned()))
    }

    /// All the digits of a fraction, where `to_string` has 15.
    pub(crate) fn to_exact_string(&self) -> String {
        if let Self::Float(value) = self { (value + 0.0).to_string() } else { self.to_string() }
    }

    /// Reads `-12`, `3.5` or `.5`, in either width. Exponents and `inf` are words, not numbers.
    pub(crate) fn parse_number(text: &str) -> Option<Self> {
        let ascii = ascii_number(text)?;
        match ascii.trim_start_matches('-').split_once('.') {
            None => ascii.parse().ok().map(Self::Int),
            Some((_, "")) => None,
            Some(_) => {
                let number: f64 = ascii.parse().ok()?;
                number.is_finite().then_some(Self::Float(number))
            }
        }
    }
}

#[cfg(feature = "engine")]
fn ascii_number(text: &str) -> Option<String> {
    let ascii = |c| match c {
        '0'..='9' | '-' | '.' => Some(c),
        '０'..='９' => char::from_digit(c as u32 - '０' as u32, 10),
        '－' | '−' => Some('-'),
        '．' => Some('.'),
        _ => None,
    };
    text.trim().chars().map(ascii).collect()
}

/// To 15 significant digits, which hides the error of binary fractions: `0.1 + 0.2` is `0.3`.
fn round_to_printed(value: f64) -> f64 {
    if value.fract() == 0.0 { value } else { format!("{value:.14e}").parse().unwrap_or(value) }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Bool(value) => value.fmt(f),
            Self::Int(value) => value.fmt(f),
            // Adding zero turns -0 into 0.
            Self::Float(value) => (round_to_printed(*value) + 0.0).fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::List(list) => aloud(list.iter().map(|item| (None, item))).fmt(f),
            Self::Map(map) => aloud(map.iter().map(|(key, value)| (Some(key), value))).fmt(f),
        }
    }
}

/// Items, with their keys, as a person would list them.
fn aloud<'a>(items: impl Iterator<Item = (Option<&'a str>, &'a Value)>) -> String {
    let items: Vec<_> = items.map(|(key, item)| (key, item.to_string())).collect();
    let is_japanese = |text: &str| text.contains(is_japanese_or_chinese);
    let is_japanese =
        items.iter().any(|(key, item)| key.is_some_and(is_japanese) || is_japanese(item));
    let (colon, comma) = if is_japanese { ("：", "、") } else { (": ", ", ") };
    let said = |(key, item): (Option<&str>, String)| match key {
        Some(key) => [key, colon, &item].concat(),
        None => item,
    };
    items.into_iter().map(said).collect::<Vec<_>>().join(comma)
}

/// Their scripts and their punctuation. Korean is written with spaces, so Hangul is left out.
pub(crate) fn is_japanese_or_chinese(c: char) -> bool {
    matches!(c,
        '\u{2e80}'..='\u{312f}'
        | '\u{3190}'..='\u{9fff}'
        | '\u{f900}'..='\u{faff}'
        | '\u{fe30}'..='\u{fe4f}'
        | '\u{ff00}'..='\u{ff9f}'
        | '\u{ffe0}'..='\u{ffe6}'
        | '\u{1aff0}'..='\u{1b16f}'
        | '\u{20000}'..='\u{3ffff}'
        | '\u{e0100}'..='\u{e01ef}')
}

macro_rules! value_from {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

value_from!(bool => Bool, i32 => Int, i64 => Int, f64 => Float, &str => Text, String => Text, List => List, Map => Map);
