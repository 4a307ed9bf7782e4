//! Built-ins of lists and maps. Those that make sense for text take that too.

use unicode_segmentation::UnicodeSegmentation as _;

use super::Body::{Pure, Raw};
use super::{Builtin, Call, number};
use crate::diagnostic::values as problems;
use crate::runtime::machine::effect::{Effect, EffectKind};
use crate::runtime::machine::{Machine, Outcome};
use crate::runtime::{collections, convert, operators};
use crate::{Map, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["リスト", "list"],
        parameters: &["…?"],
        help: ["A list of its arguments.", "引数を並べたリストを作ります。"],
        body: Pure(|call| Ok(Value::List(call.values.iter().cloned().collect()))),
    },
    Builtin {
        names: &["表", "map"],
        parameters: &["name: …"],
        help: ["A map of its named arguments.", "「名前：値」を並べた表を作ります。"],
        body: Raw(map),
    },
    Builtin {
        names: &["長さ", "len"],
        parameters: &["x"],
        help: ["How many characters, items or keys it has.", "文字や要素、鍵の数です。"],
        body: Pure(|call| {
            Ok(number(match &call.values[0] {
                Value::List(list) => list.len(),
                Value::Map(map) => map.len(),
                _ => call.text(0)?.graphemes(true).count(),
            }))
        }),
    },
    Builtin {
        names: &["含む", "contains"],
        parameters: &["x", "part"],
        help: [
            "Whether it has this text, item or key.",
            "その文字列や要素、鍵を含むかどうかです。",
        ],
        body: Pure(|call| match &call.values[0] {
            Value::Map(map) => Ok(map.get(&call.text(1)?).is_some().into()),
            _ => Ok(find(call)?.is_some().into()),
        }),
    },
    Builtin {
        names: &["位置", "find"],
        parameters: &["x", "part"],
        help: [
            "Where this text or item first stands, or -1.",
            "その文字列や要素が最初に現れる位置です。なければ −1 です。",
        ],
        body: Pure(|call| Ok(find(call)?.map_or(Value::Int(-1), number))),
    },
    Builtin {
        names: &["部分", "slice"],
        parameters: &["x", "start", "length?"],
        help: [
            "A part of a text or a list. A minus start counts from the end.",
            "文字列やリストの一部です。始めが負なら末尾から数えます。",
        ],
        body: Pure(slice),
    },
    Builtin {
        names: &["結合", "join"],
        parameters: &["list", "separator?"],
        help: ["The items as one text.", "要素をつないだ文字列です。"],
        body: Pure(|call| {
            let (list, separator) = (call.list(0)?, call.text(1)?);
            call.reserve(separator.len().saturating_mul(list.len()))?;
            Ok(list.iter().map(Value::to_string).collect::<Vec<_>>().join(&separator).into())
        }),
    },
    Builtin {
        names: &["整列", "sort"],
        parameters: &["list"],
        help: [
            "The items in order: numbers by value, then text.",
            "要素を並べ替えます。数は大きさの順で、文字列はそのあとです。",
        ],
        body: Pure(sort),
    },
    Builtin {
        names: &["逆順", "reverse"],
        parameters: &["x"],
        help: ["The characters or items, last first.", "文字や要素を逆の順に並べます。"],
        body: Pure(|call| match call.values[0] {
            Value::List(_) => Ok(Value::List(call.list(0)?.iter().rev().cloned().collect())),
            _ => Ok(call.text(0)?.graphemes(true).rev().collect::<String>().into()),
        }),
    },
    Builtin {
        names: &["鍵", "keys"],
        parameters: &["map"],
        help: ["The keys as a list, oldest first.", "表の鍵を、加えた順に並べたリストです。"],
        body: Pure(|call| {
            call.spend(call.values[0].bytes())?;
            Ok(Value::List(match &call.values[0] {
                Value::List(list) => (0..list.len()).map(number).collect(),
                other => collections::items(other)?,
            }))
        }),
    },
];

fn map(machine: &Machine, given: &[rune::Value]) -> Outcome<rune::Value> {
    let entry = |operand| match Effect::operands_of(operand, EffectKind::Named).as_deref() {
        Some([key, value]) => Ok((machine.text_of(key)?, machine.value_of(value)?)),
        _ => Err(problems::unnamed_entry(machine.value_of(operand)?.quoted()).into()),
    };
    let map = given.iter().map(entry).collect::<Outcome<Map>>()?;
    Ok(convert::fresh(machine.within_limits(Value::Map(map))?)?)
}

fn find(call: &Call<'_>) -> Outcome<Option<usize>> {
    if let Value::List(_) | Value::Null = call.values[0] {
        return Ok(call.list(0)?.iter().position(|item| operators::equal(item, &call.values[1])));
    }
    let (text, part) = (call.text(0)?, call.text(1)?);
    let clusters_before =
        |at| text.grapheme_indices(true).take_while(|(start, it)| start + it.len() <= at).count();
    Ok(text.find(&part).map(clusters_before))
}

fn slice(call: &Call<'_>) -> Outcome<Value> {
    let (start, length) = (call.whole(1)?, if call.has(2) { call.count(2)? } else { usize::MAX });
    let distance = usize::try_from(start.unsigned_abs()).unwrap_or(usize::MAX);
    let skipped = |whole: usize| if start < 0 { whole.saturating_sub(distance) } else { distance };
    if let Value::List(list) = &call.values[0] {
        let items = (skipped(list.len())..list.len()).take(length).filter_map(|at| list.get(at));
        let part = Value::List(items.cloned().collect());
        return call.spend(part.bytes()).map(|()| part);
    }
    let text = call.text(0)?;
    let clusters = text.graphemes(true);
    Ok(clusters.clone().skip(skipped(clusters.count())).take(length).collect::<String>().into())
}

fn sort(call: &Call<'_>) -> Outcome<Value> {
    let (mut numbers, mut texts) = (Vec::new(), Vec::new());
    for item in call.list(0)?.iter() {
        match item.to_float() {
            // Whole numbers beyond 53 bits are equal as fractions.
            Some(size) => numbers.push((size + 0.0, item.to_int(), item.clone())),
            None => texts.push((item.to_string(), item.clone())),
        }
    }
    numbers.sort_by(|first, second| first.0.total_cmp(&second.0).then(first.1.cmp(&second.1)));
    texts.sort_by(|first, second| first.0.cmp(&second.0));
    Ok(Value::List(
        numbers.into_iter().map(|it| it.2).chain(texts.into_iter().map(|it| it.1)).collect(),
    ))
}
