//! The functions that every ghost has. The runtime, `check`, completion and hover all read these
//! tables, so a new function is one entry.

mod collections;
mod dates;
mod numbers;
mod talk;
mod text;

use super::{Machine, Outcome};
use crate::diagnostic::{running, values as problems};
use crate::runtime::{collections as items, convert, guard};
use crate::{List, Value};

const TABLES: [&[Builtin]; 5] =
    [talk::BUILTINS, collections::BUILTINS, text::BUILTINS, numbers::BUILTINS, dates::BUILTINS];
/// Reading or writing so many bytes counts as one step.
const BYTES_PER_STEP: usize = 64;

pub(crate) struct Builtin {
    /// In Japanese and in English, or one for both.
    pub names: &'static [&'static str],
    /// As [`crate::resolve::Function::parameters`] has them.
    pub parameters: &'static [&'static str],
    /// In English and in Japanese.
    pub help: [&'static str; 2],
    pub(super) body: Body,
}

/// Each gets one argument for each parameter, and null for one that is left out.
pub(super) enum Body {
    /// Computes with values.
    Pure(fn(&Call<'_>) -> Outcome<Value>),
    /// Gets words, tokens and lazy arguments as they are.
    Raw(fn(&Machine, &[rune::Value]) -> Outcome<rune::Value>),
}

impl Builtin {
    pub(crate) fn all() -> impl Iterator<Item = &'static Self> {
        TABLES.into_iter().flatten()
    }

    pub(crate) fn named(key: &str) -> Option<&'static Self> {
        Self::all().find(|builtin| builtin.names.contains(&key))
    }

    pub(super) fn run(&self, machine: &Machine, given: &[rune::Value]) -> Outcome<rune::Value> {
        match self.body {
            Body::Raw(run) => run(machine, given),
            Body::Pure(run) => {
                let values = given.iter().map(|it| machine.value_of(it)).collect::<Outcome<_>>()?;
                Ok(convert::fresh(machine.within_limits(run(&Call { machine, values })?)?)?)
            }
        }
    }
}

/// The arguments of one call.
pub(super) struct Call<'a> {
    machine: &'a Machine,
    values: Vec<Value>,
}

impl Call<'_> {
    fn text(&self, nth: usize) -> Outcome<String> {
        self.spend(self.values[nth].bytes())?;
        Ok(items::text(&self.values[nth])?)
    }

    /// Null is an empty list.
    fn list(&self, nth: usize) -> Outcome<List> {
        self.spend(self.values[nth].bytes())?;
        match &self.values[nth] {
            Value::Map(_) => Err(problems::not_a_list(self.values[nth].quoted()).into()),
            other => items::items(other).map_err(|_| problems::not_a_list(other.quoted()).into()),
        }
    }

    fn whole(&self, nth: usize) -> Outcome<i64> {
        let value = &self.values[nth];
        Ok(value.to_int().ok_or_else(|| running::not_a_number(value.quoted()))?)
    }

    fn count(&self, nth: usize) -> Outcome<usize> {
        let whole = self.whole(nth)?;
        Ok(whole.try_into().map_err(|_| problems::negative_count(whole))?)
    }

    fn has(&self, nth: usize) -> bool {
        self.values[nth] != Value::Null
    }

    fn spend(&self, bytes: usize) -> Outcome<()> {
        guard::spend(bytes / BYTES_PER_STEP);
        self.machine.stack.check_limits()
    }

    /// Before a result is built that may be far larger than the arguments.
    fn reserve(&self, bytes: usize) -> Outcome<()> {
        self.machine.require_room(bytes <= self.machine.runtime.config.limits.memory)?;
        self.spend(bytes)
    }
}

fn number(count: usize) -> Value {
    Value::Int(count as i64)
}

#[cfg(test)]
mod tests {
    use super::Builtin;
    use crate::{Ghost, Token};

    #[test]
    fn the_manual_has_every_function_with_a_true_example() {
        check_table(include_str!("../../../../docs/language.md"), "| Names |");
        check_table(include_str!("../../../../docs/ja/language.md"), "| 名前 | 引数 |");
    }

    fn check_table(manual: &str, heading: &str) {
        let table = manual.lines().skip_while(|line| !line.starts_with(heading)).skip(2);
        let mut listed = Vec::new();
        for row in table.take_while(|line| line.starts_with('|')) {
            let cells: Vec<_> = row.split('|').map(|cell| cell.trim().replace('`', "")).collect();
            let [_, names, parameters, _, example, says, _] = &cells[..] else { panic!("{row}") };
            listed.push((names.clone(), parameters.clone()));
            let script = format!("*a\n  A: {example}\n");
            let builder = Ghost::builder().clock(|| "2026-01-02T00:00:00".parse().unwrap());
            let mut ghost = builder.load_strings([("dic/a.pasta", script.as_str())]).unwrap();
            let text = |token| match token {
                Token::Text { text } => Some(text),
                Token::Error { message, .. } => panic!("{example}: {message}"),
                _ => None,
            };
            let said: String = ghost.label("a", &[]).unwrap().filter_map(text).collect();
            assert_eq!(&said, says, "{example}");
        }
        let built = Builtin::all().map(|it| (it.names.join(" "), it.parameters.join(" ")));
        let mut built: Vec<_> = built.collect();
        built.sort();
        listed.sort();
        assert_eq!(listed, built);
    }
}
