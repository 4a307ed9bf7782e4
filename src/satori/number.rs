//! Numbers as Satori writes and reads them: digits of either width, in 32 bits.

fn digit(c: char) -> Option<i32> {
    match c {
        '0'..='9' => Some(c as i32 - '0' as i32),
        '０'..='９' => Some(c as i32 - '０' as i32),
        _ => None,
    }
}

pub(crate) fn is_digit(c: char) -> bool {
    digit(c).is_some()
}

pub(crate) fn is_minus(c: char) -> bool {
    matches!(c, '-' | '－' | '−')
}

/// The integer that the text starts with, else 0. `１８０秒` is 180.
pub(crate) fn leading(text: &str) -> i32 {
    let text = text.trim_start();
    let digits = text.strip_prefix(|c| is_minus(c) || matches!(c, '+' | '＋')).unwrap_or(text);
    let digits = digits.chars().map_while(digit);
    let size = digits.fold(0_i32, |size, digit| size.wrapping_mul(10).wrapping_add(digit));
    if text.starts_with(is_minus) { size.wrapping_neg() } else { size }
}

/// Nothing unless the text is digits alone, perhaps after a minus.
pub(crate) fn whole(text: &str) -> Option<i32> {
    let digits = text.strip_prefix(is_minus).unwrap_or(text);
    (!digits.is_empty() && digits.chars().all(is_digit)).then(|| leading(text))
}

pub(crate) fn wide(number: impl Into<i64>) -> String {
    number.into().to_string().chars().map(crate::name::widen).collect()
}

pub(crate) fn flag(is_so: bool) -> String {
    u8::from(is_so).to_string()
}

/// The bytes that the character takes in Shift_JIS, which is how Satori measures text.
pub(crate) fn columns(c: char) -> usize {
    if matches!(super::marks::plain_char(c), '\0'..='\x7f' | '｡'..='ﾟ') { 1 } else { 2 }
}
