//! The functions that every ghost has.

use super::effect::{Effect, EffectKind};
use super::{Machine, Outcome};
use crate::diagnostic::running as problems;
use crate::sakura::build_tag;

/// The runtime, `check`, completion and hover all read this.
pub(crate) struct Builtin {
    pub names: &'static [&'static str],
    /// None for one or more unnamed arguments.
    pub parameters: Option<&'static [&'static str]>,
    /// In English and in Japanese.
    pub help: [&'static str; 2],
    /// Gets one argument for each parameter.
    pub run: fn(&Machine, &[rune::Value]) -> Outcome<rune::Value>,
}

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["W"],
        parameters: Some(&["ms"]),
        help: ["Waits so many milliseconds.", "指定したミリ秒だけ待ちます。"],
        run: |_, given| Effect::value(EffectKind::Wait, given),
    },
    Builtin {
        names: &["乱数", "rand"],
        parameters: Some(&["low", "high"]),
        help: [
            "A random whole number, both ends included.",
            "両端を含む範囲の、ランダムな整数です。",
        ],
        run: random_between,
    },
    Builtin {
        names: &["選ぶ", "pick"],
        parameters: None,
        help: ["One of its arguments, at random.", "引数のどれかをランダムに選びます。"],
        run: pick,
    },
    Builtin {
        names: &["割込", "interrupt"],
        parameters: Some(&[]),
        help: ["Cuts the previous speech short.", "直前のせりふに割り込みます。"],
        run: |_, _| Effect::value(EffectKind::Interrupt, &[]),
    },
    Builtin {
        names: &["sakura"],
        parameters: Some(&["script"]),
        help: ["Reads the text as SakuraScript.", "文字列をさくらスクリプトとして実行します。"],
        run: |_, given| Effect::value(EffectKind::Markup, given),
    },
    Builtin {
        names: &["tag"],
        parameters: None,
        help: ["One tag, from its name and arguments.", "名前と引数から、タグを一つ作ります。"],
        run: tag,
    },
];

impl Builtin {
    pub(crate) fn named(key: &str) -> Option<&'static Self> {
        BUILTINS.iter().find(|builtin| builtin.names.contains(&key))
    }
}

pub(crate) fn random_between(machine: &Machine, ends: &[rune::Value]) -> Outcome<rune::Value> {
    Ok(machine
        .runtime
        .world
        .random_between(machine.number_of(&ends[0])?, machine.number_of(&ends[1])?)
        .into())
}

fn pick(machine: &Machine, given: &[rune::Value]) -> Outcome<rune::Value> {
    let picked = given.get(machine.runtime.world.random_below(given.len() as u64) as usize);
    picked.cloned().ok_or_else(|| problems::wrong_argument_count("pick", "…", 0).into())
}

fn tag(machine: &Machine, given: &[rune::Value]) -> Outcome<rune::Value> {
    let texts =
        given.iter().map(|argument| machine.text_of(argument)).collect::<Outcome<Vec<_>>>()?;
    let (name, arguments) =
        texts.split_first().ok_or_else(|| problems::wrong_argument_count("tag", "name, …", 0))?;
    let tag = build_tag(name, arguments).ok_or_else(|| problems::bad_tag(name))?;
    Effect::value(EffectKind::Markup, &[rune::to_value(tag)?])
}
