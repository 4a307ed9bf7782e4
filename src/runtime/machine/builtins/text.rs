//! Built-ins of text.

use std::iter::once;

use regex_lite::RegexBuilder;
use unicode_normalization::UnicodeNormalization as _;
use unicode_segmentation::UnicodeSegmentation as _;

use super::Body::Pure;
use super::{Builtin, Call};
use crate::Value;
use crate::diagnostic::values as problems;
use crate::runtime::machine::Outcome;

/// From hiragana to katakana.
const KATAKANA_OFFSET: u32 = 0x60;
/// A pattern is compiled within each of these many bytes in turn, which tells what matching costs.
const PATTERN_SIZES: [usize; 4] = [1 << 10, 1 << 12, 1 << 14, 1 << 17];

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["置換", "replace"],
        parameters: &["text", "from", "to"],
        help: [
            "The text with every `from` replaced.",
            "文字列の中の from を、すべて to に置き換えます。",
        ],
        body: Pure(|call| {
            let (text, from, to) = (call.text(0)?, call.text(1)?, call.text(2)?);
            if from.is_empty() {
                return Ok(text.into());
            }
            call.reserve(text.matches(&from).count().saturating_mul(to.len()))?;
            Ok(text.replace(&from, &to).into())
        }),
    },
    Builtin {
        names: &["分割", "split"],
        parameters: &["text", "separator?"],
        help: [
            "A list of the parts, or of the characters.",
            "区切りで分けたリストです。区切りを省くと一文字ずつに分けます。",
        ],
        body: Pure(|call| {
            let (text, separator) = (call.text(0)?, call.text(1)?);
            let parts = || -> Box<dyn Iterator<Item = &str>> {
                match separator.is_empty() || text.is_empty() {
                    true => Box::new(text.graphemes(true)),
                    false => Box::new(text.split(&separator)),
                }
            };
            call.reserve(parts().count().saturating_mul(size_of::<Value>()))?;
            Ok(Value::List(parts().map(Value::from).collect()))
        }),
    },
    Builtin {
        names: &["一致", "match"],
        parameters: &["text", "pattern"],
        help: [
            "A list of the match and its groups, or an empty one.",
            "パターンに一致した部分と、各グループのリストです。一致しなければ空です。",
        ],
        body: Pure(first_match),
    },
    Builtin {
        names: &["半角", "narrow"],
        parameters: &["text"],
        help: [
            "Letters, digits, signs and katakana in half width.",
            "英数字や記号、カタカナを半角にします。",
        ],
        body: Pure(|call| Ok(narrow(&call.text(0)?).into())),
    },
    Builtin {
        names: &["全角", "wide"],
        parameters: &["text"],
        help: ["The same in full width.", "英数字や記号、カタカナを全角にします。"],
        body: Pure(|call| {
            let widen = |c| if c == ' ' { '　' } else { crate::name::widen(c) };
            Ok(wide_kana(&call.text(0)?).chars().map(widen).collect::<String>().into())
        }),
    },
    Builtin {
        names: &["ひらがな", "hiragana"],
        parameters: &["text"],
        help: ["Katakana as hiragana.", "カタカナをひらがなにします。"],
        body: Pure(|call| kana(call, ['ァ'..='ヶ', 'ヽ'..='ヾ'], KATAKANA_OFFSET.wrapping_neg())),
    },
    Builtin {
        names: &["カタカナ", "katakana"],
        parameters: &["text"],
        help: ["Hiragana as katakana.", "ひらがなをカタカナにします。"],
        body: Pure(|call| kana(call, ['ぁ'..='ゖ', 'ゝ'..='ゞ'], KATAKANA_OFFSET)),
    },
    Builtin {
        names: &["大文字", "upper"],
        parameters: &["text"],
        help: ["In capitals.", "大文字にします。"],
        body: Pure(|call| Ok(call.text(0)?.to_uppercase().into())),
    },
    Builtin {
        names: &["小文字", "lower"],
        parameters: &["text"],
        help: ["In small letters.", "小文字にします。"],
        body: Pure(|call| Ok(call.text(0)?.to_lowercase().into())),
    },
    Builtin {
        names: &["空白除去", "trim"],
        parameters: &["text"],
        help: ["Without white space at its ends.", "前後の空白を取り除きます。"],
        body: Pure(|call| Ok(call.text(0)?.trim().into())),
    },
];

fn first_match(call: &Call<'_>) -> Outcome<Value> {
    let (text, pattern) = (call.text(0)?, call.text(1)?);
    let compile = |size| RegexBuilder::new(&pattern).size_limit(size).build().map(|it| (it, size));
    let [smaller @ .., largest] = PATTERN_SIZES;
    let compiled = smaller.into_iter().find_map(|size| compile(size).ok());
    let (regex, size) = compiled
        .map_or_else(|| compile(largest), Ok)
        .map_err(|error| problems::bad_pattern(call.values[1].quoted(), error))?;
    // Matching cannot be interrupted, so its worst case is paid for first.
    let per_byte = size / 8 * (1 + regex.captures_len() / 8);
    call.spend(text.len().saturating_add(1).saturating_mul(per_byte))?;
    call.reserve(
        size.saturating_mul(regex.captures_len())
            .max(text.len().saturating_mul(regex.captures_len())),
    )?;
    let found = regex.captures(&text);
    let groups = found.iter().flat_map(|found| found.iter());
    Ok(Value::List(groups.map(|group| group.map_or("", |it| it.as_str()).into()).collect()))
}

fn shift(c: char, range: std::ops::RangeInclusive<char>, offset: u32) -> char {
    char::from_u32(u32::from(c).wrapping_add(offset)).filter(|_| range.contains(&c)).unwrap_or(c)
}

fn kana(
    call: &Call<'_>,
    ranges: [std::ops::RangeInclusive<char>; 2],
    offset: u32,
) -> Outcome<Value> {
    let convert = |c| ranges.iter().fold(c, |c, range| shift(c, range.clone(), offset));
    Ok(wide_kana(&call.text(0)?).chars().map(convert).collect::<String>().into())
}

fn is_narrow_kana(c: char) -> bool {
    matches!(c, '｡'..='ﾟ')
}

/// `ｶﾞ` becomes `ガ`. Nothing else is normalized.
fn wide_kana(text: &str) -> String {
    let widen = |cluster: &str| match cluster.starts_with(is_narrow_kana) {
        true => cluster.nfkc().collect(),
        false => cluster.to_owned(),
    };
    text.graphemes(true).map(widen).collect()
}

fn narrow(text: &str) -> String {
    let kana: Vec<_> = ('｡'..='ﾟ').filter_map(|c| Some((once(c).nfkd().next()?, c))).collect();
    let narrow_kana = |wide| kana.iter().find(|pair| pair.0 == wide).map(|pair| pair.1);
    let mut narrowed = String::with_capacity(text.len());
    for c in text.chars() {
        // `ガ` is `ｶ` and `ﾞ`.
        let parts = matches!(c, '、'..='」' | 'ァ'..='ー')
            .then(|| once(c).nfd().map(narrow_kana).collect());
        match parts.flatten() {
            Some::<String>(parts) => narrowed += &parts,
            None if c == '　' => narrowed.push(' '),
            None => narrowed.push(crate::name::narrow(c)),
        }
    }
    narrowed
}
