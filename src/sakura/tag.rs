//! What a SakuraScript tag means to the engine.

use crate::{Token, WaitKind};

/// The length of one unit of `\w1` to `\w9`.
const WAIT_UNIT_MS: u32 = 50;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tag<'a> {
    pub raw: &'a str,
    /// `s` for `\s[0]`, `_w` for `\_w[50]`.
    pub name: &'a str,
    /// What stands between the brackets, or the digit of a short form.
    pub arguments: Option<&'a str>,
}

pub(crate) enum Meaning {
    /// The speaker on this spot takes over.
    Spot(u32),
    Token(Token),
}

impl Tag<'_> {
    pub(crate) fn meaning(&self) -> Meaning {
        let number = self.arguments.and_then(|text| text.parse::<u32>().ok());
        let wait = |ms| Token::Wait { ms, kind: WaitKind::Explicit };
        Meaning::Token(match (self.name, self.arguments, number) {
            ("0" | "h", ..) => return Meaning::Spot(0),
            ("1" | "u", ..) => return Meaning::Spot(1),
            ("p", _, Some(spot)) => return Meaning::Spot(spot),
            ("s", Some(_), _) if let [id] = &self.split_arguments()[..] => {
                Token::Surface { id: id.clone() }
            }
            ("w", _, Some(units)) if !self.raw.ends_with(']') => wait(units * WAIT_UNIT_MS),
            ("w" | "_w", _, Some(ms)) => wait(ms),
            ("n", None, _) => Token::Newline,
            ("c", None, _) => Token::Clear,
            ("x", None, _) => Token::Click,
            ("e", ..) => Token::End,
            _ => Token::Sakura { raw: self.raw.to_owned() },
        })
    }

    /// The text that the tag puts into the balloon; for a character, its code or name if need be.
    pub(crate) fn shown_text(&self) -> Option<String> {
        let arguments = self.arguments?;
        match self.name {
            // The old form of a choice is `\q[ID][text]`.
            "q" if !arguments.contains(',') => self.raw.rsplit('[').next().map(str::to_owned),
            "q" | "&" | "_m" => self.split_arguments().into_iter().next(),
            "_u" => {
                let code = u32::from_str_radix(arguments.trim_start_matches("0x"), 16).ok()?;
                char::from_u32(code).map(String::from)
            }
            _ => None,
        }
    }

    /// Whether text is in a quick section after this tag, given whether it was before.
    pub(crate) fn leaves_quick(&self, was_quick: bool) -> bool {
        match (self.name, &self.split_arguments()[..]) {
            ("_q", _) => !was_quick,
            ("!", [action, state, ..]) if action == "quicksection" => match state.as_str() {
                "true" | "1" => true,
                "false" | "0" => false,
                _ => was_quick,
            },
            _ => was_quick,
        }
    }

    /// The arguments as plain text, without their quotes and escapes.
    pub(crate) fn split_arguments(&self) -> Vec<String> {
        let Some(text) = self.arguments else {
            return Vec::new();
        };
        let mut arguments = Vec::new();
        let mut argument = String::new();
        let mut quoted = false;
        let mut chars = text.chars().peekable();
        while let Some(c) = chars.next() {
            match c {
                '\\' => {
                    argument.push(chars.next_if(|c| matches!(c, '\\' | '%' | ']')).unwrap_or(c))
                }
                '"' if quoted && chars.next_if_eq(&'"').is_some() => argument.push('"'),
                '"' if quoted || argument.is_empty() => quoted = !quoted,
                ',' if !quoted => arguments.push(std::mem::take(&mut argument)),
                _ => argument.push(c),
            }
        }
        arguments.push(argument);
        arguments
    }
}
