//! The messages of SSTP's `EXECUTE`.

use encoding_rs::{Encoding, UTF_8};

use crate::peer::system::before_nul;

#[derive(Debug, PartialEq)]
pub(crate) struct Response {
    pub status: u16,
    /// The data that follows the headers.
    pub lines: Vec<String>,
}

/// Of a command and its references. Nothing if one of them would end its header.
pub(super) fn request(command: &[String]) -> Option<String> {
    let (name, references) = command.split_first()?;
    if command.iter().any(|field| field.contains(['\r', '\n', '\0'])) {
        return None;
    }
    // The baseware keeps cookies by sender, and these are the ones that the ghost has had.
    let mut text =
        format!("EXECUTE SSTP/1.1\r\nCharset: UTF-8\r\nSender: Satori\r\nCommand: {name}\r\n");
    text.extend((0..).zip(references).map(|(index, it)| format!("Reference{index}: {it}\r\n")));
    Some(text + "\r\n\0")
}

pub(super) fn response(bytes: &[u8]) -> Option<Response> {
    let bytes = before_nul(bytes);
    let named = |line: &str| Encoding::for_label(line.strip_prefix("Charset:")?.as_bytes());
    let charset =
        String::from_utf8_lossy(bytes).lines().take_while(|it| !it.is_empty()).find_map(named);
    let (text, ..) = charset.unwrap_or(UTF_8).decode(bytes);
    let mut lines = text.trim_end_matches(['\r', '\n']).lines();
    let status = lines.next()?.strip_prefix("SSTP/")?.split(' ').nth(1)?.parse().ok()?;
    let rest: Vec<_> = lines.collect();
    // Data may also follow the status at once.
    let start = match rest.iter().position(|line| line.is_empty()) {
        Some(gap) => gap + 1,
        None if charset.is_some() => rest.len(),
        None => 0,
    };
    Some(Response { status, lines: rest[start..].iter().map(|it| (*it).to_owned()).collect() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reference_cannot_add_a_header() {
        let of = |reference: &str| request(&["GetProperty".into(), reference.into()]);
        assert!(of("名").unwrap().ends_with("Command: GetProperty\r\nReference0: 名\r\n\r\n\0"));
        assert_eq!([of("a\rID: 1"), of("a\nID: 1"), of("a\0")], [None, None, None]);
    }

    #[test]
    fn data_is_found_with_and_without_headers() {
        let cases: [(&[u8], _, &[&str]); 6] = [
            (b"SSTP/1.4 200 OK\r\nCharset: UTF-8\r\n\r\na: 1\r\nb\r\n\r\n\0x", 200, &["a: 1", "b"]),
            (b"SSTP/1.1 200 OK\r\n\r\n\xe8\xa1\xa8\r\n\r\n", 200, &["表"]),
            (b"SSTP/1.1 200 OK\r\na: 1\r\n\r\n", 200, &["a: 1"]),
            (b"SSTP/1.4 200 OK\r\nCharset: Shift_JIS\r\n\r\n\x95\x5c", 200, &["表"]),
            (b"SSTP/1.4 200 OK\r\nCharset: UTF-8\r\n\r\n", 200, &[]),
            (b"SSTP/1.4 204 No Content\r\n\r\n", 204, &[]),
        ];
        for (bytes, status, lines) in cases {
            let lines = lines.iter().map(|it| (*it).to_owned()).collect();
            assert_eq!(response(bytes), Some(Response { status, lines }));
        }
        assert_eq!([response(b""), response(b"HTTP/1.1 200 OK")], [None, None]);
    }
}
