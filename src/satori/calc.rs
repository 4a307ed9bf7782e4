//! Satori's expressions. They are read from text, since a bracket may expand to an operator.

use super::marks::{self, folded};
use super::{MAX_TEXT_BYTES, number};

const MAX_NESTING: usize = 200;

/// From the loosest to the tightest.
const LEVELS: [&[&str]; 7] = [
    &["||"],
    &["&&"],
    &["==", "!="],
    &["=~", "!~"],
    &["<=", ">=", "<", ">"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// What the operators do in one kind of expression. Nothing means that it cannot be calculated.
trait Operand: Sized {
    fn read(text: &str) -> Option<Self>;
    fn unary(sign: &str, operand: Self) -> Option<Self>;
    fn binary(sign: &str, left: Self, right: Self) -> Option<Self>;
}

/// Integers and text. An expression without an operator is its own result, just as it is written.
pub(crate) fn calculate(expression: &str) -> Option<String> {
    let normal = normalized(expression);
    let result: String = evaluate(&normal)?;
    Some(if sign_in(&normal).is_none() { expression.to_owned() } else { result })
}

pub(crate) fn holds(expression: &str) -> Option<bool> {
    calculate(expression).map(|result| number::leading(&result) != 0)
}

/// Only what needs no text, as the arguments of a function are calculated.
pub(crate) fn calculate_integers(expression: &str) -> Option<String> {
    evaluate(&normalized(expression)).map(|Integer(digits)| digits)
}

pub(crate) fn calculate_float(expression: &str) -> Option<String> {
    let result: f64 = evaluate(&normalized(expression).replace('．', "."))?;
    let text = format!("{result:.6}");
    let is_whole = !text.contains('.');
    Some(if is_whole { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() })
}

fn normalized(expression: &str) -> String {
    let narrow = |c| match c {
        ' ' | '\t' | '　' => None,
        '×' => Some('*'),
        '÷' => Some('/'),
        '−' => Some('-'),
        '０'..='９' | '＋' | '－' | '＊' | '／' | '％' | '（' | '）' => {
            Some(crate::name::narrow(c))
        }
        '＜' | '＞' | '＝' | '！' | '＆' | '｜' => Some(crate::name::narrow(c)),
        _ if marks::from_outside(c) == Some('%') => Some('%'),
        _ => Some(c),
    };
    let normal: String = expression.chars().filter_map(narrow).collect();
    if !normal.contains(['～', '〜']) {
        return normal;
    }
    let pairs = [("=～", "=~"), ("=〜", "=~"), ("!～", "!~"), ("!〜", "!~")];
    pairs.iter().fold(normal, |text, (wide, narrow)| text.replace(wide, narrow))
}

/// The first operator or parenthesis, and where it is.
fn sign_in(text: &str) -> Option<(usize, &'static str)> {
    let signs = LEVELS.iter().copied().flatten().chain(&["!", "(", ")"]);
    let places = text.bytes().enumerate().filter(|(_, byte)| byte.is_ascii_punctuation());
    let mut found =
        places.map(|(at, _)| (at, signs.clone().find(|it| text[at..].starts_with(**it))));
    found.find_map(|(at, sign)| Some((at, *sign?)))
}

fn evaluate<T: Operand>(expression: &str) -> Option<T> {
    let mut reader = Reader { rest: expression };
    reader.binary(0, 0).filter(|_| reader.rest.is_empty())
}

struct Reader<'a> {
    rest: &'a str,
}

impl Reader<'_> {
    fn take(&mut self, signs: &[&'static str]) -> Option<&'static str> {
        let sign = signs.iter().find(|sign| self.rest.starts_with(**sign))?;
        self.rest = &self.rest[sign.len()..];
        Some(sign)
    }

    fn binary<T: Operand>(&mut self, level: usize, depth: usize) -> Option<T> {
        let Some(signs) = LEVELS.get(level) else { return self.unary(depth) };
        let mut left = self.binary(level + 1, depth)?;
        while let Some(sign) = self.take(signs) {
            left = T::binary(sign, left, self.binary(level + 1, depth)?)?;
        }
        Some(left)
    }

    fn unary<T: Operand>(&mut self, depth: usize) -> Option<T> {
        match self.take(&["(", "!", "+", "-"]) {
            Some(_) if depth == MAX_NESTING => None,
            Some("(") => self.binary(0, depth + 1).filter(|_| self.take(&[")"]).is_some()),
            Some(sign) => T::unary(sign, self.unary(depth + 1)?),
            None => {
                let end = sign_in(self.rest).map_or(self.rest.len(), |(at, _)| at);
                let (operand, rest) = self.rest.split_at(end);
                self.rest = rest;
                T::read(operand).filter(|_| !operand.is_empty())
            }
        }
    }
}

fn compare<T: PartialOrd>(sign: &str, left: T, right: T) -> Option<bool> {
    Some(match sign {
        "<" => left < right,
        ">" => left > right,
        "<=" => left <= right,
        ">=" => left >= right,
        "==" => left == right,
        "!=" => left != right,
        _ => return None,
    })
}

fn on_integers(sign: &str, left: i32, right: i32) -> Option<i32> {
    Some(match sign {
        "+" => left.wrapping_add(right),
        "-" => left.wrapping_sub(right),
        "*" => left.wrapping_mul(right),
        "/" | "%" if right == 0 => return None,
        "/" => left.wrapping_div(right),
        "%" => left.wrapping_rem(right),
        "&&" => (left != 0 && right != 0).into(),
        "||" => (left != 0 || right != 0).into(),
        _ => compare(sign, left, right)?.into(),
    })
}

impl Operand for String {
    fn read(text: &str) -> Option<Self> {
        Some(text.to_owned())
    }

    fn unary(sign: &str, operand: Self) -> Option<Self> {
        let operand = number::whole(&operand)?;
        Some(on_integers(if sign == "!" { "==" } else { sign }, 0, operand)?.to_string())
    }

    fn binary(sign: &str, left: Self, right: Self) -> Option<Self> {
        let width = |text: &str| text.chars().map(number::columns).sum::<usize>();
        Some(match (sign, number::whole(&left), number::whole(&right)) {
            ("==" | "!=", ..) => number::flag(compare(sign, folded(&left), folded(&right))?),
            ("=~" | "!~", ..) => {
                number::flag(folded(&left).contains(&*folded(&right)) == (sign == "=~"))
            }
            (_, Some(left), Some(right)) => on_integers(sign, left, right)?.to_string(),
            ("+", ..) if left.len() + right.len() <= MAX_TEXT_BYTES => left + &right,
            ("-", ..) => super::marks::replaced(&left, &[(&right, "")], usize::MAX)?,
            ("*", _, Some(times)) => {
                let times = usize::try_from(times).unwrap_or(0);
                (left.len().checked_mul(times)? <= MAX_TEXT_BYTES).then(|| left.repeat(times))?
            }
            _ => number::flag(compare(sign, width(&left), width(&right))?),
        })
    }
}

/// Its digits as they are written, since `01` is not equal to `1`.
struct Integer(String);

impl Operand for Integer {
    fn read(text: &str) -> Option<Self> {
        number::whole(text).map(|_| Self(text.to_owned()))
    }

    fn unary(sign: &str, operand: Self) -> Option<Self> {
        String::unary(sign, operand.0).map(Self)
    }

    fn binary(sign: &str, left: Self, right: Self) -> Option<Self> {
        String::binary(sign, left.0, right.0).map(Self)
    }
}

impl Operand for f64 {
    fn read(text: &str) -> Option<Self> {
        text.parse().ok().filter(|_| text.bytes().all(|it| it.is_ascii_digit() || it == b'.'))
    }

    fn unary(sign: &str, operand: Self) -> Option<Self> {
        Self::binary(if sign == "!" { "==" } else { sign }, 0.0, operand)
    }

    fn binary(sign: &str, left: Self, right: Self) -> Option<Self> {
        Some(match sign {
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            "/" => left / right,
            "&&" => (left != 0.0 && right != 0.0).into(),
            "||" => (left != 0.0 || right != 0.0).into(),
            _ => compare(sign, left, right)?.into(),
        })
    }
}
