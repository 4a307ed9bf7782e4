//! Between a script's values and a tool's JSON.

use rmcp::model::{CallToolResult, ContentBlock, JsonObject, ResourceContents, Tool};
use serde::Deserialize;
use serde_json::Value as Json;

use crate::Value;
use crate::peer::Reply;

/// Pasta takes text that spells a number as one; a tool's schema is stricter.
pub(super) fn fit_to_schema(arguments: &mut JsonObject, tool: &Tool) {
    let properties = tool.input_schema.get("properties").unwrap_or(&Json::Null);
    for (name, argument) in arguments {
        let fitted = match (properties[name]["type"].as_str(), &*argument) {
            (Some("string"), Json::Number(_) | Json::Bool(_)) => {
                serde_json::from_value::<Value>(argument.clone()).ok().map(|v| v.to_string().into())
            }
            (Some("number" | "integer"), Json::String(text)) => {
                Value::parse_number(text).and_then(|number| serde_json::to_value(number).ok())
            }
            (Some("boolean" | "array" | "object"), Json::String(text)) => text.parse().ok(),
            _ => None,
        };
        if let Some(fitted) = fitted {
            *argument = fitted;
        }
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
