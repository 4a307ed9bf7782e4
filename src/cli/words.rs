//! Arguments and values as people type them in a scenario or at the debugger's prompt.

use super::options::typed_value;
use crate::Value;

const QUOTES: [(char, char); 3] = [('「', '」'), ('"', '"'), ('“', '”')];

/// What stands between the quotes, if the text opens and closes with a pair.
pub(crate) fn inside_quotes(text: &str) -> Option<&str> {
    QUOTES.iter().find_map(|(open, close)| text.strip_prefix(*open)?.strip_suffix(*close))
}

/// Splits at white space outside quotes. Nothing if a quote is not closed.
pub(crate) fn split(text: &str) -> Option<Vec<String>> {
    let (mut words, mut rest) = (Vec::new(), text.trim());
    while !rest.is_empty() {
        let quoted =
            QUOTES.iter().find_map(|(open, close)| Some((rest.strip_prefix(*open)?, *close)));
        let (word, after) = match quoted {
            Some((inside, close)) => inside.split_once(close)?,
            None => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
        };
        words.push(word.to_owned());
        rest = after.trim_start();
    }
    Some(words)
}

/// A label or an event, and its arguments.
pub(crate) fn call(text: &str) -> Option<(String, Vec<String>)> {
    let mut words = split(text)?.into_iter();
    let name = words.next()?.trim_start_matches(['*', '＊']).to_owned();
    (!name.is_empty()).then(|| (name, words.collect()))
}

/// Quotes keep digits as text.
pub(crate) fn value(text: &str) -> Value {
    inside_quotes(text).map_or_else(|| typed_value(text), Value::from)
}

/// So that `"1"` and `1`, or `""` and null, can be told apart.
pub(crate) fn shown(value: &Value) -> String {
    match value {
        Value::Text(text) => format!("\"{}\"", text.replace('\n', "\\n")),
        other => other.quoted(),
    }
}
