//! The commands that add to a SHIORI reply, and the headers that a script may set.

pub(crate) const HEADER_COMMAND: [&str; 2] = ["ヘッダ", "header"];
pub(crate) const SITE_COMMAND: [&str; 2] = ["サイト", "site"];

/// `ValueNotify` is left out: it is a script, and the value of a header is plain text.
pub(crate) const REPLY_HEADERS: [&str; 6] =
    ["Marker", "MarkerSend", "BalloonOffset", "Reference0", "Age", "SecurityLevel"];
const PASS_THROUGH: &str = "X-SSTP-PassThru-";

pub(crate) const SCRIPT_SCHEME: &str = "script:";

/// Whether a baseware would play this address of a site.
pub(crate) fn is_script(url: &str) -> bool {
    url.trim_start().to_ascii_lowercase().starts_with(SCRIPT_SCHEME)
}

/// The header's name as UKADOC spells it, if a script may set it.
pub(crate) fn reply_header(written: &str) -> Option<String> {
    let after = |start: &str| {
        let (head, rest) = written.split_at_checked(start.len())?;
        (head.eq_ignore_ascii_case(start) && !rest.is_empty()).then_some(rest)
    };
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte);
    if let Some(number) = after("Reference").and_then(|digits| digits.parse::<u16>().ok()) {
        Some(format!("Reference{number}"))
    } else if let Some(own) = after(PASS_THROUGH) {
        own.bytes().all(is_plain).then(|| format!("{PASS_THROUGH}{own}"))
    } else {
        REPLY_HEADERS
            .iter()
            .find(|name| name.eq_ignore_ascii_case(written))
            .map(|name| (*name).into())
    }
}
