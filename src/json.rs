//! JSON as other programs write it.

use std::borrow::Cow;

/// JavaScript and Python write half an emoji as `\ud83d`, which serde refuses. Each such half
/// becomes U+FFFD, which is one UTF-16 unit too.
pub(crate) fn replace_lone_surrogates(json: &[u8]) -> Cow<'_, [u8]> {
    const ESCAPE_LENGTH: usize = r"\u0000".len();
    let unit_at = |at: usize| {
        let digits = json.get(at..at + ESCAPE_LENGTH)?.strip_prefix(br"\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let (mut mended, mut at) = (Cow::Borrowed(json), 0);
    while let Some(byte) = json.get(at) {
        at += match unit_at(at) {
            Some(0xD800..=0xDBFF)
                if matches!(unit_at(at + ESCAPE_LENGTH), Some(0xDC00..=0xDFFF)) =>
            {
                2 * ESCAPE_LENGTH
            }
            Some(0xD800..=0xDFFF) => {
                mended.to_mut()[at..at + ESCAPE_LENGTH].copy_from_slice(br"\ufffd");
                ESCAPE_LENGTH
            }
            _ if *byte == b'\\' => 2,
            _ => 1,
        };
    }
    mended
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_half_a_pair_is_replaced() {
        for (json, text) in [
            (r#""\ud83d\uDE00""#, "😀"),
            (r#""a\ud83d""#, "a\u{fffd}"),
            (r#""\uDE00\ud83d\ud83d\ude00\u3042""#, "\u{fffd}\u{fffd}😀あ"),
            (r#""\\ud83d\\\ud83d\n""#, "\\ud83d\\\u{fffd}\n"),
        ] {
            let mended = replace_lone_surrogates(json.as_bytes());
            assert_eq!(serde_json::from_slice::<String>(&mended).unwrap(), text);
        }
        assert_eq!(*replace_lone_surrogates(br"\ud8"), *br"\ud8");
    }
}
