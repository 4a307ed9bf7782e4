//! The JSON-RPC messages on one line of a server's output.

use rmcp::model::ServerJsonRpcMessage;
use serde::Deserialize as _;
use serde_json::Value as Json;

use crate::json::replace_lone_surrogates;

pub(super) enum Line {
    /// One, or a batch.
    Messages(Vec<ServerJsonRpcMessage>),
    /// A banner or a log.
    Noise,
    /// What may have been the answer to a call.
    Broken,
}

pub(super) fn read(line: &[u8]) -> Line {
    let text = String::from_utf8_lossy(line);
    let items = match serde_json::from_slice(&replace_lone_surrogates(text.as_bytes())) {
        Ok(Json::Array(batch)) => batch,
        Ok(single) => vec![single],
        Err(_) if text.starts_with(['{', '[']) && text.contains("\"jsonrpc\"") => {
            return Line::Broken;
        }
        Err(_) => return Line::Noise,
    };
    let mut messages = Vec::new();
    for item in items {
        let is_answer = item.get("jsonrpc").is_some() && item.get("method").is_none();
        match ServerJsonRpcMessage::deserialize(item) {
            Ok(message) => messages.push(message),
            Err(_) if is_answer => return Line::Broken,
            Err(_) => {}
        }
    }
    if messages.is_empty() { Line::Noise } else { Line::Messages(messages) }
}
