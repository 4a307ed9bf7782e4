//! The text of SAORI/1.0's requests and responses.

use std::fmt::Write as _;

use encoding_rs::{DecoderResult, Encoding, SHIFT_JIS, UTF_8};

use crate::config::Charset;
use crate::peer::failure::Failure;
use crate::peer::system::before_nul;
use crate::peer::{MAX_MESSAGE_LENGTH, Reply};

/// Gaps between values are filled, so a wild index must not be believed.
pub(super) const MAX_VALUES: usize = 65_536;

impl Charset {
    pub(super) fn encoding(self) -> &'static Encoding {
        match self {
            Self::Utf8 => UTF_8,
            Self::ShiftJis => SHIFT_JIS,
        }
    }
}

fn opening(command: &str, charset: &'static Encoding) -> String {
    let charset = charset.name();
    format!("{command} SAORI/1.0\r\nCharset: {charset}\r\nSender: pasta-rune\r\n")
}

pub(super) fn version_request(charset: &'static Encoding) -> Vec<u8> {
    (opening("GET Version", charset) + "\r\n").into_bytes()
}

pub(super) fn execute_request(
    charset: &'static Encoding,
    arguments: &[String],
    is_external: bool,
) -> Result<Vec<u8>, Failure> {
    let level = if is_external { "External" } else { "Local" };
    let mut text = opening("EXECUTE", charset) + &format!("SecurityLevel: {level}\r\n");
    for (index, argument) in arguments.iter().enumerate() {
        // SAORI has no escapes, so a line break would start a header of the user's choosing.
        if let Some(c) = argument.chars().find(|c| matches!(c, '\r' | '\n' | '\0')) {
            return Err(Failure::Unsendable(c));
        }
        // Writing to a String cannot fail.
        let _ = write!(text, "Argument{index}: {argument}\r\n");
    }
    text += "\r\n";
    if charset == SHIFT_JIS {
        // macOS and Linux type the wave dash where Windows' Shift_JIS has the full-width tilde.
        text = text.replace('\u{301c}', "\u{ff5e}");
    }
    match charset.encode(&text) {
        (bytes, _, false) => Ok(bytes.into_owned()),
        _ => {
            let is_lost = |c: &char| charset.encode(c.encode_utf8(&mut [0; 4])).2;
            Err(Failure::Unsendable(text.chars().find(is_lost).unwrap_or_default()))
        }
    }
}

/// The charset that a response says it is in.
pub(super) fn named_charset(response: &[u8]) -> Option<&'static Encoding> {
    let label = response.split(|byte| *byte == b'\n').find_map(|line| {
        let (name, label) = line.split_at_checked("Charset:".len())?;
        name.eq_ignore_ascii_case(b"Charset:").then_some(label)
    });
    Encoding::for_label_no_replacement(label?).filter(|charset| charset.is_ascii_compatible())
}

/// Plug-ins cut Shift_JIS by bytes, and the first half of a character that this leaves is dropped.
pub(super) fn decode(charset: &'static Encoding, mut bytes: &[u8]) -> Option<String> {
    let mut text = String::new();
    loop {
        let mut decoder = charset.new_decoder_without_bom_handling();
        text.reserve(decoder.max_utf8_buffer_length_without_replacement(bytes.len())?);
        let (outcome, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        match (outcome, bytes[..read].last()) {
            (DecoderResult::InputEmpty, _) => return Some(text),
            (DecoderResult::Malformed(1, 0), Some(0x81..=0x9f | 0xe0..=0xfc))
                if charset == SHIFT_JIS => {}
            _ => return None,
        }
        bytes = &bytes[read..];
    }
}

/// `asked_in` is the charset of a response that names none.
pub(super) fn read_response(bytes: &[u8], asked_in: &'static Encoding) -> Result<Reply, Failure> {
    if bytes.len() >= MAX_MESSAGE_LENGTH {
        return Err(Failure::TooMuch);
    }
    let garbled = || Failure::garbled(bytes);
    let counted = before_nul(bytes);
    let charset = named_charset(counted).unwrap_or(asked_in);
    let text = decode(charset, counted).ok_or_else(garbled)?;
    let mut lines = text.trim_start_matches('\u{feff}').lines().take_while(|line| !line.is_empty());
    let status = lines.next().and_then(|line| line.strip_prefix("SAORI/1.")?.split_once(' '));
    let (_, status) = status.ok_or_else(garbled)?;
    let code = status.split(' ').next().and_then(|code| code.parse::<u16>().ok());
    let code = code.ok_or_else(garbled)?;
    let mut reply = Reply::default();
    for (name, value) in lines.filter_map(|line| line.split_once(':')) {
        let (name, value) = (name.to_ascii_lowercase(), value.strip_prefix(' ').unwrap_or(value));
        if name == "result" {
            reply.result = value.to_owned();
        } else if let Some(Ok(index)) = name.strip_prefix("value").map(str::parse::<usize>) {
            if index >= MAX_VALUES {
                return Err(garbled());
            }
            reply.values.resize(reply.values.len().max(index + 1), String::new());
            reply.values[index] = value.to_owned();
        }
    }
    match (code, reply.result.trim()) {
        (200..300, _) => Ok(reply),
        (_, "") => Err(Failure::Refused(status.to_owned(), None)),
        (_, reason) => Err(Failure::Refused(format!("{status} ({reason})"), None)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> Result<(String, Vec<String>), Failure> {
        read_response(bytes, SHIFT_JIS).map(|reply| (reply.result, reply.values))
    }

    #[test]
    fn a_request_has_numbered_arguments_in_its_charset() {
        let request = execute_request(SHIFT_JIS, &["表〜".into(), String::new()], false).unwrap();
        let expected = b"EXECUTE SAORI/1.0\r\nCharset: Shift_JIS\r\nSender: pasta-rune\r\n\
            SecurityLevel: Local\r\nArgument0: \x95\x5c\x81\x60\r\nArgument1: \r\n\r\n";
        assert_eq!(request, expected);
    }

    #[test]
    fn responses_are_read_as_leniently_as_libraries_write_them() {
        let values = vec![String::new(), " b: c".to_owned()];
        for response in [
            &b"SAORI/1.0 200 OK\r\nResult: \x95\x5c\r\nValue1:  b: c\r\n\r\n"[..],
            b"SAORI/1.0 200 OK\nvalue1:  b: c\nRESULT:\x95\x5c",
            b"SAORI/1.0 200 OK\r\nResult: \x95\x5c\r\nValue1:  b: c\r\n\r\nResult: no\0\xff",
            "SAORI/1.0 200 OK\r\nResult: 表\r\nValue1:  b: c\r\ncharset: utf-8\r\n\r\n".as_bytes(),
        ] {
            assert_eq!(read(response), Ok(("表".to_owned(), values.clone())));
        }
        assert_eq!(read(b"SAORI/1.0 204 No Content\r\n\r\n"), Ok(Default::default()));
    }

    #[test]
    fn a_character_that_was_cut_in_half_is_dropped() {
        let response =
            b"SAORI/1.0 200 OK\r\nResult: \x95\x5c\x8e\r\nValue0: \x8e...\r\nValue1: a\xe0";
        assert_eq!(read(response), Ok(("表".to_owned(), vec!["...".to_owned(), "a".to_owned()])));
    }

    #[test]
    fn what_is_not_a_response_is_garbled() {
        for response in [
            &b""[..],
            b"SHIORI/3.0 200 OK\r\n\r\n",
            b"SAORI/1.0 OK\r\n\r\n",
            b"SAORI/1.0 200 OK\r\nCharset: UTF-8\r\nResult: \x95\x5c\r\n\r\n",
            b"SAORI/1.0 200 OK\r\nValue4000000000: x\r\n\r\n",
        ] {
            assert!(matches!(read(response), Err(Failure::Garbled(_))), "{response:?}");
        }
    }
}
