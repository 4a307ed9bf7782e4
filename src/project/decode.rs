//! Bytes as editors save them, to text with `\n` line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};

pub(crate) struct Decoded {
    pub text: String,
    /// Some bytes fit no encoding; U+FFFD stands for them in the text.
    pub is_damaged: bool,
}

pub(crate) fn decode(bytes: Vec<u8>) -> Decoded {
    let marked = Encoding::for_bom(&bytes).or_else(|| Some((unmarked_utf16(&bytes)?, 0)));
    let (text, is_damaged) = match marked {
        Some((encoding, mark_length)) => decode_as(encoding, &bytes[mark_length..]),
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => decode_as(legacy_or_damaged(error.as_bytes()), error.as_bytes()),
        },
    };
    Decoded { text: clean(text), is_damaged }
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> (String, bool) {
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    (text.into_owned(), is_damaged)
}

/// Script text has no NUL, but in UTF-16 every line end and every ASCII character has one.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let count = |unit: [u8; 2]| start.chunks_exact(2).filter(|pair| *pair == unit).count();
    let little = count([b'\n', 0]) + count([b'\r', 0]);
    let big = count([0, b'\n']) + count([0, b'\r']);
    (little + big > 0 && bytes.len().is_multiple_of(2)).then_some(if little >= big {
        UTF_16LE
    } else {
        UTF_16BE
    })
}

/// For bytes that are not valid UTF-8: Shift_JIS, unless that reading is the less likely one.
fn legacy_or_damaged(bytes: &[u8]) -> &'static Encoding {
    let (mut wide, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        wide += chunk.valid().chars().filter(|c| c.len_utf8() > 2).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    // Shift_JIS puts kana and symbols behind these bytes; other code pages rarely use them.
    let has_kana = bytes.iter().any(|byte| matches!(byte, 0x81..=0x83));
    if wide <= broken && (has_kana || reads_as_japanese(bytes)) { SHIFT_JIS } else { UTF_8 }
}

/// Read as Shift_JIS, a Western letter becomes a lone kanji inside a word or a lone half-width
/// kana, and EUC becomes half-width kana in pairs.
fn reads_as_japanese(bytes: &[u8]) -> bool {
    let (text, is_damaged) = SHIFT_JIS.decode_without_bom_handling(bytes);
    let is_half_width_kana = |c: char| matches!(c, '｡'..='ﾟ');
    let chars: Vec<_> = text.chars().collect();
    let in_a_word = |pair: &[char]| pair[0].is_ascii_alphabetic() && !pair[1].is_ascii();
    let is_doubtful = text.contains(is_half_width_kana) || chars.windows(2).any(in_a_word);
    let is_telling = |run: &str| match run.chars().count() {
        0 | 1 => false,
        length if run.chars().all(is_half_width_kana) => length % 2 == 1,
        // The common kanji start with bytes that EUC never uses, and Windows-1252 mostly for
        // quotes and dashes.
        _ => {
            let bytes = SHIFT_JIS.encode(run).0;
            bytes.chunks(2).all(|pair| matches!(pair, [0x88..=0x9F, _]))
                && !bytes.iter().all(|byte| matches!(byte, ..0x80 | 0x85 | 0x91..=0x97))
        }
    };
    !is_damaged && (!is_doubtful || text.split(|c: char| c.is_ascii()).any(is_telling))
}

/// Also drops the marks that joined files and old editors leave behind.
fn clean(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if text.contains("\u{feff}") {
        text = text.trim_start_matches('\u{feff}').replace("\n\u{feff}", "\n");
    }
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    text
}

/// TOML allows only ASCII white space outside its strings; an IME and a web page give others.
pub(super) fn plain_toml_spaces(text: &str) -> Cow<'_, str> {
    let is_foreign_space = |c: char| c.is_whitespace() && !c.is_ascii();
    if !text.contains(is_foreign_space) {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    let mut closer: Option<&str> = None;
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        match closer {
            None => {
                let opener =
                    ["\"\"\"", "'''", "\"", "'", "#"].into_iter().find(|o| rest.starts_with(o));
                length = opener.map_or(length, str::len);
                closer = opener.map(|opener| if opener == "#" { "\n" } else { opener });
            }
            Some("\"" | "\"\"\"") if rest.starts_with("\\\"") || rest.starts_with("\\\\") => {
                length = 2
            }
            Some(end) if rest.starts_with(end) || c == '\n' && end.len() == 1 => {
                length = end.len();
                closer = None;
            }
            Some(_) => {}
        }
        plain.push_str(if closer.is_none() && is_foreign_space(c) { " " } else { &rest[..length] });
        rest = &rest[length..];
    }
    plain.into()
}
