//! Text and data as Rune literals, which nothing in them can break out of.

use std::fmt::{self, Display, Formatter, Write as _};

use serde_json::Value as Json;

use crate::Value;

/// A string literal.
pub(super) struct Quoted<'a>(pub &'a str);

/// Whether an editor or the Rune lexer might see the end of a line in it, or show nothing.
pub(super) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}')
        || crate::satori::marks::is_mark(c)
}

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        let mut rest = self.0;
        // Kana and kanji have none of these bytes, and looking at bytes is quicker than decoding.
        let may_escape = rest
            .bytes()
            .any(|it| matches!(it, ..b' ' | b'"' | b'\\' | 0x7F | 0xC2 | 0xE2 | 0xEF..));
        while may_escape
            && let Some((at, special)) =
                rest.match_indices(|c| matches!(c, '"' | '\\') || is_unprintable(c)).next()
        {
            f.write_str(&rest[..at])?;
            match special {
                "\"" | "\\" => write!(f, "\\{special}")?,
                "\n" => f.write_str("\\n")?,
                _ => write!(f, "{}", special.escape_unicode())?,
            }
            rest = &rest[at + special.len()..];
        }
        write!(f, "{rest}\"")
    }
}

/// The text of a [`Quoted`] and what follows it, given what follows its opening quote.
pub(super) fn unquoted(mut rest: &str) -> Option<(String, &str)> {
    let mut text = String::new();
    loop {
        let at = rest.bytes().position(|byte| matches!(byte, b'"' | b'\\'))?;
        text.push_str(&rest[..at]);
        let mut chars = rest[at..].chars();
        if chars.next()? == '"' {
            return Some((text, chars.as_str()));
        }
        let escaped = chars.next()?;
        rest = chars.as_str();
        text.push(match escaped {
            'n' => '\n',
            'u' => {
                let digits;
                (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
            }
            other => other,
        });
    }
}

pub(super) fn value(value: &Value) -> String {
    match value {
        Value::Null => "()".to_owned(),
        Value::Float(number) if number.fract() == 0.0 => format!("{number}.0"),
        Value::Text(text) => Quoted(text).to_string(),
        // No front end writes one as a literal.
        Value::List(_) | Value::Map(_) => "()".to_owned(),
        Value::Bool(_) | Value::Int(_) | Value::Float(_) => value.to_exact_string(),
    }
}

/// Data on one line. A field that is null is left out.
pub(super) struct Data<'a>(pub &'a Json);

impl Display for Data<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let separator = |index| if index == 0 { "" } else { ", " };
        match self.0 {
            Json::Null => f.write_str("()"),
            Json::String(text) => Quoted(text).fmt(f),
            Json::Array(items) => {
                f.write_char('[')?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{}", separator(index), Data(item))?;
                }
                f.write_char(']')
            }
            Json::Object(fields) => {
                f.write_str("#{")?;
                for (index, (key, field)) in
                    fields.iter().filter(|(_, field)| !field.is_null()).enumerate()
                {
                    write!(f, "{}{}: {}", separator(index), Quoted(key), Data(field))?;
                }
                f.write_char('}')
            }
            scalar => scalar.fmt(f),
        }
    }
}
