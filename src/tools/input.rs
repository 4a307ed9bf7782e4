//! Arguments, values and answers as people type them, in an option, a scenario or at a prompt.

use crate::{Token, Value, name};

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
        Value::List(_) | Value::Map(_) => serde_json::to_string(value).unwrap_or_default(),
        other => other.quoted(),
    }
}

/// A number or a boolean if that loses nothing: `007` stays text. A list or a map is JSON.
pub(crate) fn typed_value(text: &str) -> Value {
    if let Ok(collection @ (Value::List(_) | Value::Map(_))) = serde_json::from_str(text) {
        return collection;
    }
    let plain = name::key(text);
    let typed = plain.parse().ok().map(Value::Bool).or_else(|| Value::parse_number(text));
    typed.filter(|value| value.to_string() == plain).unwrap_or_else(|| text.into())
}

/// Keeps the texts of the open question's choices.
pub(crate) fn note_choice(choices: &mut Vec<String>, token: &Token) {
    if let Token::Choice { index, text } = token {
        choices.truncate(*index);
        choices.push(text.clone());
    }
}

/// By its whole text, else by its number from 0, else by a part that no other choice has.
pub(crate) fn find_choice(choices: &[String], answer: &str) -> Option<usize> {
    let answer = name::key(answer.trim());
    let texts: Vec<_> = choices.iter().map(|text| name::key(text)).collect();
    if let Some(index) = texts.iter().position(|text| text.trim() == answer) {
        return Some(index);
    }
    if let Ok(index) = answer.parse::<usize>() {
        return (index < choices.len()).then_some(index);
    }
    let mut partial = (0..).zip(&texts).filter(|(_, text)| text.contains(&*answer));
    partial.next().filter(|_| partial.next().is_none()).map(|(index, _)| index)
}
