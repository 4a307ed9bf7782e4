//! Splits SakuraScript into text, tags and `%` variables, as UKADOC lists them.

use super::tag::Tag;

/// Longer names come before their prefixes.
const VARIABLES: &[&str] = &[
    "month",
    "day",
    "hour",
    "minute",
    "second",
    "username",
    "selfname2",
    "selfname",
    "keroname",
    "screenwidth",
    "screenheight",
    "exh",
    "et",
    "wronghour",
    "ms",
    "mz",
    "ml",
    "mc",
    "mh",
    "mt",
    "me",
    "mp",
    "m?",
    "dms",
    "lastghostname",
    "lastobjectname",
    "*",
];

/// After these tags a `[` is text. grammar/pasta.pest has the same list.
pub(crate) const WITHOUT_BRACKETS: &[&str] = &[
    "0", "1", "4", "5", "6", "7", "h", "u", "e", "a", "v", "t", "z", "C", "-", "+", "*", "_n",
    "_q", "_!", "_?", "_+", "_V", "__t", "__c",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lexeme<'a> {
    /// Plain text, with its escapes resolved.
    Text(&'a str),
    Tag(Tag<'a>),
    /// `%username` and the like.
    Variable(&'a str),
    /// A tag whose `[` never closes, with everything after it.
    Unclosed(&'a str),
}

pub(crate) fn lex(script: &str) -> impl Iterator<Item = Lexeme<'_>> {
    let mut rest = script;
    std::iter::from_fn(move || {
        let (lexeme, length) = match rest.bytes().next()? {
            b'\\' => after_backslash(rest),
            b'%' => after_percent(rest),
            _ => {
                let special = rest.bytes().position(|byte| matches!(byte, b'\\' | b'%'));
                let length = special.unwrap_or(rest.len());
                (Lexeme::Text(&rest[..length]), length)
            }
        };
        rest = &rest[length..];
        Some(lexeme)
    })
}

fn after_percent(script: &str) -> (Lexeme<'_>, usize) {
    let name = &script[1..];
    let length = match name.strip_prefix("property") {
        Some(rest) => bracket_length(rest).map(|brackets| "property".len() + brackets),
        None => VARIABLES.iter().find(|known| name.starts_with(**known)).map(|known| known.len()),
    };
    match length {
        Some(length) => (Lexeme::Variable(&script[..=length]), length + 1),
        None => (Lexeme::Text("%"), 1),
    }
}

fn after_backslash(script: &str) -> (Lexeme<'_>, usize) {
    let bytes = script.as_bytes();
    if matches!(bytes.get(1), Some(b'\\' | b'%')) {
        return (Lexeme::Text(&script[1..2]), 2);
    }
    let underscores = bytes[1..].iter().take(2).take_while(|byte| **byte == b'_').count();
    let mut end = underscores + 2;
    if !bytes.get(end - 1).is_some_and(|byte| starts_tag(*byte)) {
        return (Lexeme::Text("\\"), 1);
    }
    let name = &script[1..end];
    let tag =
        |end: usize, arguments| (Lexeme::Tag(Tag { raw: &script[..end], name, arguments }), end);

    // What stands between a pair of these is shown as it is.
    if matches!(name, "_?" | "_!")
        && let Some(length) = script[end..].find(&script[..end])
    {
        return (Lexeme::Text(&script[end..end + length]), end + length + end);
    }
    if WITHOUT_BRACKETS.contains(&name) {
        return tag(end, None);
    }
    if matches!(name, "p" | "s" | "b" | "w") && bytes.get(end).is_some_and(u8::is_ascii_digit) {
        return tag(end + 1, Some(&script[end..=end]));
    }
    if name == "q" && script[end..].starts_with("*[") {
        end += 1;
    }
    if bytes.get(end) != Some(&b'[') {
        return tag(end, None);
    }
    let Some(length) = bracket_length(&script[end..]) else {
        return (Lexeme::Unclosed(script), script.len());
    };
    let arguments = &script[end + 1..end + length - 1];
    end += length;
    // The old form of a choice is `\q[ID][text]`.
    if name == "q" && !arguments.contains(',') {
        end += bracket_length(&script[end..]).unwrap_or(0);
    }
    tag(end, Some(arguments))
}

fn starts_tag(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"!?&*+-".contains(&byte)
}

/// The length of the `[…]` that `script` starts with.
fn bracket_length(script: &str) -> Option<usize> {
    let bytes = script.as_bytes();
    let mut at = 1;
    let mut argument_starts = true;
    if bytes.first() != Some(&b'[') {
        return None;
    }
    loop {
        let byte = *bytes.get(at)?;
        at += match byte {
            b']' => return Some(at + 1),
            b'\\' => 2,
            b'"' if argument_starts => quoted_length(&bytes[at..]).unwrap_or(1),
            _ => 1,
        };
        argument_starts = byte == b',';
    }
}

fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += match (bytes.get(at)?, bytes.get(at + 1)) {
            (b'\\', _) | (b'"', Some(b'"')) => 2,
            (b'"', _) => return Some(at + 1),
            _ => 1,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(script: &str) -> String {
        let show = |lexeme| match lexeme {
            Lexeme::Text(text) => text.to_owned(),
            Lexeme::Tag(Tag { raw, .. }) | Lexeme::Variable(raw) => format!("<{raw}>"),
            Lexeme::Unclosed(raw) => format!("<unclosed {raw}>"),
        };
        lex(script).map(show).collect()
    }

    #[test]
    fn tags_end_where_ukadoc_says() {
        for (script, expected) in [
            (r"\nHello", r"<\n>Hello"),
            (r"\w10\s12\p34\b2x", r"<\w1>0<\s1>2<\p3>4<\b2>x"),
            (r"\n[half]\0[a]\e[b]", r"<\n[half]><\0>[a]<\e>[b]"),
            (r"\__q[id]a\__q\_a[x]b\_a", r"<\__q[id]>a<\__q><\_a[x]>b<\_a>"),
            (r"\q[a\]b,c][d]", r"<\q[a\]b,c]>[d]"),
            (r"\q*[id][text]!", r"<\q*[id][text]>!"),
            (r#"\![a,"1,]""2"]x"#, r#"<\![a,"1,]""2"]>x"#),
            (r#"\![5" disk]x"#, r#"<\![5" disk]>x"#),
            (r"\&[amp]\8[a.wav]\_u[0x41]", r"<\&[amp]><\8[a.wav]><\_u[0x41]>"),
            (r"\_?\s[0]\_?\s[1]", r"\s[0]<\s[1]>"),
            (r"\\n\%username\あ\", r"\n%username\あ\"),
            (r"a\s[1", r"a<unclosed \s[1>"),
            (
                "%selfname2%selfnameX 5% %property[a.b]",
                "<%selfname2><%selfname>X 5% <%property[a.b]>",
            ),
        ] {
            assert_eq!(split(script), expected);
        }
    }
}
