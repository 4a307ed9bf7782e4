//! Writing plain text into SakuraScript so that it stays plain text.

/// Whether the character could end a protocol line or act as a separator in a baseware.
pub(crate) fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}

pub(crate) fn push_text(script: &mut String, text: &str) {
    // Whatever has to be changed is ASCII, or starts with one of these bytes.
    if !text.bytes().any(|byte| matches!(byte, ..b' ' | b'\\' | b'%' | 0x7F | 0xC2 | 0xE2)) {
        return script.push_str(text);
    }
    for c in text.chars() {
        push_char(script, c);
    }
}

fn push_char(script: &mut String, c: char) {
    if matches!(c, '\\' | '%') {
        script.push('\\');
    }
    script.push(if is_control(c) { ' ' } else { c });
}

/// Writes one argument of a tag.
pub(crate) fn push_argument(script: &mut String, argument: &str) {
    let quote = if argument.contains([',', '"']) { "\"" } else { "" };
    script.push_str(quote);
    for c in argument.chars() {
        match c {
            ']' => script.push_str("\\]"),
            '"' => script.push_str("\"\""),
            _ => push_char(script, c),
        }
    }
    script.push_str(quote);
}

/// Builds `\name[arguments]`, or nothing if that would not be exactly one tag.
pub(crate) fn build_tag(name: &str, arguments: &[impl AsRef<str>]) -> Option<String> {
    let name = name.strip_prefix('\\').unwrap_or(name);
    let mut tag = format!("\\{name}");
    for (index, argument) in arguments.iter().enumerate() {
        tag.push(if index == 0 { '[' } else { ',' });
        push_argument(&mut tag, argument.as_ref());
    }
    if !arguments.is_empty() {
        tag.push(']');
    }
    let is_one_tag =
        matches!(super::lex(&tag).next(), Some(super::Lexeme::Tag(whole)) if whole.raw == tag);
    (is_one_tag && !name.contains('[')).then_some(tag)
}
