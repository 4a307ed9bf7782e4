//! `sprintf`, with the conversions of C that Satori has.

use super::{Outcome, TOO_LONG, answer};
use crate::satori::{MAX_TEXT_BYTES, number};

const MAX_WIDTH: usize = 4096;
const MAX_PRECISION: usize = 512;

struct Conversion<'a> {
    flags: &'a str,
    width: usize,
    precision: Option<usize>,
    kind: char,
}

pub(super) fn sprintf(given: &[String]) -> Outcome {
    let (mut text, mut rest, mut values) = (String::new(), &*given[0], given[1..].iter());
    while let Some((before, after)) = rest.split_once('%') {
        text += before;
        let conversion = Conversion::read(after);
        rest = match conversion.and_then(|(it, rest)| Some((it, rest, values.next()?))) {
            Some((conversion, rest, value)) => {
                text += &conversion.apply(value);
                rest
            }
            None => {
                text.push('%');
                after.strip_prefix('%').unwrap_or(after)
            }
        };
        if text.len() > MAX_TEXT_BYTES {
            return Err(TOO_LONG.to_owned());
        }
    }
    answer(text + rest)
}

fn leading_digits(text: &str) -> (usize, &str) {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = &text[..text.len() - rest.len()];
    (if digits.is_empty() { 0 } else { digits.parse().unwrap_or(usize::MAX) }, rest)
}

impl<'a> Conversion<'a> {
    /// Reads what follows a `%`, and gives the text after it.
    fn read(text: &'a str) -> Option<(Self, &'a str)> {
        let unflagged = text.trim_start_matches(['-', '+', ' ', '0', '#']);
        let (width, rest) = leading_digits(unflagged);
        let precision = rest.strip_prefix('.').map(leading_digits);
        let mut rest =
            precision.map_or(rest, |(_, rest)| rest).trim_start_matches(['l', 'h']).chars();
        let conversion = Self {
            flags: &text[..text.len() - unflagged.len()],
            width: width.min(MAX_WIDTH),
            precision: precision.map(|(digits, _)| digits.min(MAX_PRECISION)),
            kind: rest.next().filter(|kind| "diuoxXfeEgGsc".contains(*kind))?,
        };
        Some((conversion, rest.as_str()))
    }

    fn apply(&self, value: &str) -> String {
        let (integer, least) = (number::leading(value), self.precision.unwrap_or(0));
        let float = crate::Value::from(value).to_float().unwrap_or(integer.into());
        let (digits, has_prefix) = (self.precision.unwrap_or(6), self.flags.contains('#'));
        let sign = |is_negative| match () {
            () if is_negative => "-",
            () if self.flags.contains('+') => "+",
            () => "",
        };
        let (prefix, body) = match self.kind {
            's' => ("", value.chars().take(self.precision.unwrap_or(usize::MAX)).collect()),
            'c' => (
                "",
                super::super::marks::outside(&String::from_iter(char::from_u32(integer as u32))),
            ),
            'u' => ("", format!("{:0least$}", integer as u32)),
            'o' => (if has_prefix { "0" } else { "" }, format!("{integer:0least$o}")),
            'x' => (if has_prefix { "0x" } else { "" }, format!("{integer:0least$x}")),
            'X' => (if has_prefix { "0X" } else { "" }, format!("{integer:0least$X}")),
            'e' => (sign(float < 0.0), scientific(float.abs(), digits)),
            'E' => (sign(float < 0.0), scientific(float.abs(), digits).to_uppercase()),
            'f' | 'g' | 'G' => (sign(float < 0.0), format!("{:.digits$}", float.abs())),
            _ => (sign(integer < 0), format!("{:0least$}", integer.unsigned_abs())),
        };
        let room = self
            .width
            .saturating_sub(prefix.len() + body.chars().map(number::columns).sum::<usize>());
        match () {
            () if self.flags.contains('-') => [prefix, &body, &" ".repeat(room)].concat(),
            () if self.flags.contains('0') => [prefix, &"0".repeat(room), &body].concat(),
            () => [&" ".repeat(room), prefix, &body].concat(),
        }
    }
}

/// C writes the exponent with its sign and two digits.
fn scientific(number: f64, digits: usize) -> String {
    let text = format!("{number:.digits$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{mantissa}e{:+03}", exponent.parse::<i32>().unwrap_or(0))
}
