//! The JSON-RPC messages on one line of a server's output.

use rmcp::model::ServerJsonRpcMessage;
use serde::Deserialize as _;
use serde_json::Value as Json;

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
    let items = match serde_json::from_str(&without_lone_surrogates(&text)) {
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

/// JavaScript cuts text in the middle of a character, and writes the half that is left as an escape.
fn without_lone_surrogates(json: &str) -> String {
    const ESCAPE: usize = r"\ud800".len();
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix(r"\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let (length, replacement) = match (unit(rest), rest.get(ESCAPE..).and_then(unit)) {
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => (2 * ESCAPE, None),
            (Some(0xd800..=0xdfff), _) => (ESCAPE, Some("\u{fffd}")),
            _ => (if rest.starts_with(r"\\") { 2 } else { 1 }, None),
        };
        mended += replacement.unwrap_or(&rest[..length]);
        rest = &rest[length..];
    }
    mended + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_half_a_character_is_replaced() {
        let escaped = |units: &str| units.replace('U', r"\u");
        for (given, mended) in [
            ("Ud83cUdf5d", "Ud83cUdf5d"),
            ("aUd83c", "a\u{fffd}"),
            ("Udf5dUd83cUd83cUdf5dU3042", "\u{fffd}\u{fffd}Ud83cUdf5dU3042"),
            (r"\\ud83c Uあいう \", r"\\ud83c Uあいう \"),
        ] {
            assert_eq!(without_lone_surrogates(&escaped(given)), escaped(mended));
        }
    }
}
