//! What a peer answers.

use crate::Value;

/// A SAORI's `Result` and `ValueN`, or a tool's text and each piece of it.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Reply {
    /// What an MCP tool gave as structured content.
    pub data: Value,
    pub result: String,
    pub values: Vec<String>,
}

impl Reply {
    /// What a test gives in a peer's place: a list is the result and then the values, a map is
    /// structured content, and anything else is the result with a value for each line.
    pub(crate) fn canned(answer: &Value) -> Self {
        let (data, result) = match answer {
            Value::List(list) => {
                let mut texts = list.iter().map(Value::to_string);
                let result = texts.next().unwrap_or_default();
                return Self { data: Value::Null, result, values: texts.collect() };
            }
            Value::Map(_) => (answer.clone(), serde_json::to_string(answer).unwrap_or_default()),
            _ => (Value::Null, answer.to_string()),
        };
        Self { data, values: result.lines().map(str::to_owned).collect(), result }
    }

    /// The values usually repeat the result, so only the longer of the two counts.
    pub(super) fn bytes(&self) -> usize {
        self.result.len().max(self.values.iter().map(|value| value.len() + 1).sum())
    }
}
