//! Writing a SHIORI/3.0 response.

use encoding_rs::{Encoding, SHIFT_JIS};

use super::headers::Headers;
use super::log_entry::{Level, LogEntry};

pub(super) const ENGINE_NAME: &str = "pasta-rune";

#[derive(Debug, Default)]
pub(super) struct Response {
    failure: Option<&'static str>,
    /// Empty means 204.
    pub value: String,
    pub headers: Headers,
    pub problems: Vec<LogEntry>,
}

impl Response {
    pub(super) fn value(value: impl Into<String>) -> Self {
        Self { value: value.into(), ..Self::default() }
    }

    pub(super) fn bad_request(why: impl ToString) -> Self {
        let problems = vec![LogEntry::new(Level::Warning, why)];
        Self { failure: Some("400 Bad Request"), problems, ..Self::default() }
    }

    pub(super) fn server_error() -> Self {
        Self { failure: Some("500 Internal Server Error"), ..Self::default() }
    }

    /// Names UTF-8, which makes hosts switch to it. The exception is text for a host that still
    /// writes Shift_JIS, since ninix decodes a reply before it reads the charset.
    pub(super) fn encode(&self, asked_in: &'static Encoding) -> Vec<u8> {
        if asked_in == SHIFT_JIS {
            let text = self.text("Shift_JIS");
            let (bytes, _, _) = SHIFT_JIS.encode(&text);
            // Only a round trip shows every loss: `¥` would silently become a tag's backslash.
            if !text.is_ascii() && SHIFT_JIS.decode_without_bom_handling(&bytes).0 == text {
                return bytes.into_owned();
            }
        }
        self.text("UTF-8").into_bytes()
    }

    fn text(&self, charset: &str) -> String {
        let success = if self.value.is_empty() { "204 No Content" } else { "200 OK" };
        let mut text = String::with_capacity(self.value.len() + 96);
        text.extend(["SHIORI/3.0 ", self.failure.unwrap_or(success), "\r\nCharset: ", charset]);
        text.extend(["\r\nSender: ", ENGINE_NAME, "\r\n"]);
        if !self.value.is_empty() {
            header(&mut text, "Value", &self.value);
        }
        self.headers.iter().for_each(|(name, value)| header(&mut text, name, value));
        if !self.problems.is_empty() {
            let (levels, descriptions): (Vec<_>, Vec<_>) = self
                .problems
                .iter()
                .map(|problem| (problem.level.name(), problem.text.as_str()))
                .unzip();
            header(&mut text, "ErrorLevel", &levels.join("\u{1}"));
            header(&mut text, "ErrorDescription", &descriptions.join("\u{1}"));
        }
        text.push_str("\r\n");
        text
    }
}

/// A value can end neither its line nor the C string around it.
fn header(text: &mut String, name: &str, value: &str) {
    text.extend([name, ": "]);
    // A fold, unlike `any`, is vectorised; talks are long and nearly always clean.
    if value.bytes().fold(false, |found, byte| found | matches!(byte, b'\r' | b'\n' | 0)) {
        text.push_str(&value.replace(['\r', '\n', '\0'], " "));
    } else {
        text.push_str(value);
    }
    text.push_str("\r\n");
}
