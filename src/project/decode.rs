//! Bytes as editors save them, to text with `\n` line ends.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};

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
    if wide <= broken && is_shift_jis(bytes) { SHIFT_JIS } else { UTF_8 }
}

fn is_shift_jis(bytes: &[u8]) -> bool {
    let text = SHIFT_JIS.decode_without_bom_handling(bytes).0;
    let count = |is_counted: fn(char) -> bool| text.matches(is_counted).count();
    // Shift_JIS has these behind bytes that other code pages rarely use. They settle it even in a
    // damaged file, which the detector would rule out.
    let kana_and_signs = count(|c| matches!(c, '\u{3000}'..='ヿ' | '！'..='～'));
    if kana_and_signs > count(|c| is_half_width_kana(c) || c == char::REPLACEMENT_CHARACTER) {
        return true;
    }
    let has_signs = bytes.iter().any(|byte| matches!(byte, 0x81..=0x83));
    (has_signs || reads_as_japanese(bytes)) && !is_garbled(&text, detect(bytes))
}

/// The detector mistakes a few words of real Shift_JIS for almost anything, so its guess counts
/// only where `text`, the Shift_JIS reading, has the marks that such a file would leave.
fn is_garbled(text: &str, guess: &'static Encoding) -> bool {
    let chars: Vec<_> = text.chars().chain(['\n']).collect();
    // The second byte of many Big5 characters is an ASCII one. A `w` is laughter.
    let splits =
        chars.windows(2).filter(|two| is_half_width_kana(two[0]) && matches!(two[1], '@'..='~'));
    // In Japanese a Latin letter seldom follows punctuation or a small kana.
    let is_big5 =
        splits.clone().any(|two| two[0] <= 'ｮ') || splits.filter(|two| two[1] != 'w').count() > 1;
    // A quotation mark, a dash or `œ` and the letter after it make a kanji.
    let opens_a_word = |three: &[char]| match *three {
        [before, kanji @ '一'..='鿿', 'a'..='v' | 'x'..='z'] if before.is_ascii() => {
            let bytes = SHIFT_JIS.encode(kanji.encode_utf8(&mut [0; 4])).0.into_owned();
            matches!(bytes[..], [..=0x9F, letter] if letter.is_ascii_alphabetic())
        }
        // What `€` becomes.
        [_, c, _] => c == '\u{80}',
        _ => false,
    };
    guess == BIG5 && is_big5 || guess.is_single_byte() && chars.windows(3).any(opens_a_word)
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    const MAX_DETECTED_BYTES: usize = 1 << 16;
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut left = MAX_DETECTED_BYTES;
    for line in bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| !line.is_ascii()) {
        let part = &line[..line.len().min(left)];
        detector.feed(part, false);
        left -= part.len();
    }
    detector.guess(None, Utf8Detection::Deny)
}

fn is_half_width_kana(c: char) -> bool {
    matches!(c, '｡'..='ﾟ')
}

/// Read as Shift_JIS, a Western letter becomes a lone kanji inside a word or a lone half-width
/// kana, and EUC becomes half-width kana in pairs.
fn reads_as_japanese(bytes: &[u8]) -> bool {
    let (text, is_damaged) = SHIFT_JIS.decode_without_bom_handling(bytes);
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
pub(super) fn clean(mut text: String) -> String {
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
    let is_foreign_space = |c: char| crate::source::is_space(c) && !c.is_ascii();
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
