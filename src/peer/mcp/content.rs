//! What a server's answer or error means to a script.

use rmcp::model::{CallToolResult, ContentBlock, ErrorData, ResourceContents};
use serde::Deserialize;
use serde_json::Value as Json;

use crate::Value;
use crate::peer::Reply;

/// Some servers put a whole stack trace there.
const MAX_ERROR_DATA: usize = 400;

/// The message, and whatever the server adds to it.
pub(super) fn reason(error: &ErrorData) -> String {
    let data = match &error.data {
        None | Some(Json::Null) => String::new(),
        Some(Json::String(text)) => text.trim().to_owned(),
        Some(other) => other.to_string(),
    };
    match &data[..data.floor_char_boundary(MAX_ERROR_DATA)] {
        "" => error.message.to_string(),
        shown if shown.len() < data.len() => format!("{} ({shown}…)", error.message),
        shown => format!("{} ({shown})", error.message),
    }
}

/// Pictures and sounds have no text, and are left out.
pub(super) fn text_of(result: CallToolResult) -> Reply {
    let text = |block| match block {
        ContentBlock::Text(content) => Some(content.text),
        ContentBlock::ResourceLink(link) => Some(link.uri),
        ContentBlock::Resource(embedded) => match embedded.resource {
            ResourceContents::TextResourceContents { text, .. } => Some(text),
            _ => None,
        },
        _ => None,
    };
    let mut values: Vec<_> = result.content.into_iter().filter_map(text).collect();
    let data = result.structured_content.as_ref().and_then(|json| Value::deserialize(json).ok());
    let data = data.filter(Value::is_storable).unwrap_or_default();
    if values.is_empty() {
        values.extend(result.structured_content.map(|json| json.to_string()));
    }
    Reply { data, result: values.join("\n"), values }
}
