//! Built-ins that steer the talk: waits, draws, tags and conditions.

use super::Body::{Pure, Raw};
use super::Builtin;
use crate::Value;
use crate::diagnostic::running as problems;
use crate::runtime::convert::{self, to_rune};
use crate::runtime::machine::effect::{Effect, EffectKind};
use crate::runtime::machine::{Machine, Outcome};
use crate::runtime::system::count;
use crate::sakura::build_tag;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["W"],
        parameters: &["ms"],
        help: ["Waits so many milliseconds.", "指定したミリ秒だけ待ちます。"],
        body: Raw(|_, given| Effect::value(EffectKind::Wait, given)),
    },
    Builtin {
        names: &["乱数", "rand"],
        parameters: &["low", "high"],
        help: [
            "A random whole number, both ends included.",
            "両端を含む範囲の、ランダムな整数です。",
        ],
        body: Raw(Machine::random_between),
    },
    Builtin {
        names: &["選ぶ", "pick"],
        parameters: &["…"],
        help: [
            "One of its arguments, or of one list's items.",
            "引数のどれかを選びます。リスト一つなら、その要素から選びます。",
        ],
        body: Raw(pick),
    },
    Builtin {
        names: &["割込", "interrupt"],
        parameters: &[],
        help: [
            "At the start of a speech, cuts the previous one short.",
            "せりふの頭に置くと、直前のせりふに割り込みます。",
        ],
        body: Raw(|_, _| Effect::value(EffectKind::Interrupt, &[])),
    },
    Builtin {
        names: &["sakura"],
        parameters: &["script"],
        help: [
            "Reads the text as SakuraScript, on purpose.",
            "文字列をさくらスクリプトとして実行します。",
        ],
        body: Raw(|_, given| Effect::value(EffectKind::Markup, given)),
    },
    Builtin {
        names: &["tag"],
        parameters: &["…"],
        help: ["One tag, from its name and its arguments.", "名前と引数から、タグを一つ作ります。"],
        body: Raw(tag),
    },
    Builtin {
        names: &["値", "value"],
        parameters: &["x"],
        help: ["The value of an expression, inside speech.", "せりふの中で、式の値を表示します。"],
        body: Pure(|call| Ok(call.values[0].clone())),
    },
    Builtin {
        names: &["もし", "if"],
        parameters: &["condition", "then", "else?"],
        help: [
            "One of two values. The other is not worked out.",
            "条件によって、どちらか一方だけを計算します。",
        ],
        body: Raw(|machine, given| {
            let holds = machine.value_of(&machine.force(&given[0])?)?.is_true();
            machine.force(&given[if holds { 1 } else { 2 }])
        }),
    },
    Builtin {
        names: &["ある", "exists"],
        parameters: &["x"],
        help: [
            "Whether a variable, an item or a word has a value.",
            "変数や要素、単語に値があるかどうかです。",
        ],
        body: Raw(|machine, given| Ok((machine.probe(&given[0])? != Value::Null).into())),
    },
    Builtin {
        names: &["ラベルがある", "has_label"],
        parameters: &["name"],
        help: [
            "Whether a call to this name finds a label.",
            "その名前で呼び出せるラベルがあるかどうかです。",
        ],
        body: Raw(|machine, given| {
            Ok(machine.has_target(&machine.probe(&given[0])?.to_string()).into())
        }),
    },
    Builtin {
        names: &["回数", "visits"],
        parameters: &["name"],
        help: [
            "How often global labels of exactly this name have run.",
            "ちょうどその名前のグローバルラベルが、これまでに実行された回数です。",
        ],
        body: Pure(|call| {
            let name = call.text(0)?;
            Ok(count(call.machine.runtime.world.visits.borrow().of(&crate::name::key(&name))))
        }),
    },
];

fn pick(machine: &Machine, given: &[rune::Value]) -> Outcome<rune::Value> {
    let draw = |count: usize| machine.runtime.world.random_below(count as u64) as usize;
    if let [only] = given
        && let Some(Value::List(list)) = convert::own(only)
    {
        return Ok(to_rune(list.get(draw(list.len())).unwrap_or(&Value::Null))?);
    }
    let picked = given.get(draw(given.len())).cloned();
    picked.ok_or_else(|| problems::wrong_argument_count("pick", "…", 0).into())
}

fn tag(machine: &Machine, given: &[rune::Value]) -> Outcome<rune::Value> {
    let texts =
        given.iter().map(|argument| machine.text_of(argument)).collect::<Outcome<Vec<_>>>()?;
    let (name, arguments) =
        texts.split_first().ok_or_else(|| problems::wrong_argument_count("tag", "name, …", 0))?;
    let tag = build_tag(name, arguments).ok_or_else(|| problems::bad_tag(name))?;
    Effect::value(EffectKind::Markup, &[rune::to_value(tag)?])
}
