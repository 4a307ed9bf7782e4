//! A bracket that calls a function, and Satori's own functions.

use super::forms::{Lazy, steps};
use crate::runtime::machine::{Machine, Outcome};
use crate::satori::{Form, Function, Setting, Slot, calc, marks, number, ssu};

/// The event by which `sync` comes back.
pub(crate) const DEFERRED_CALL: &str = "OnDirectSaoriCall";
const MAX_DEFERRED: usize = 32;

impl Machine {
    /// Runs the call that the references spell, if `sync` has put it off.
    pub(crate) fn run_deferred_call(&self) -> Outcome<()> {
        let plain = |fields: &[String]| marks::plain(&fields.join(",")).replace(['\\', '"'], "");
        let given = plain(&self.reply().references);
        let call = self.state().session.deferred.iter().find(|call| plain(call) == given).cloned();
        call.map_or(Ok(()), |call| self.call_name(&call.join("\u{1}")).map(drop))
    }

    /// Nothing if the text does not open with the name of a function.
    pub(super) fn call_function(&self, call: &str) -> Outcome<Option<String>> {
        let separator = self.state().session.separator_in(call);
        let name = &*marks::folded(&call[..separator.map_or(call.len(), |(at, _)| at)]);
        let arguments = || {
            let all = separator.map(|(at, it)| call[at + it.len()..].split(it));
            self.calculated_arguments(all.into_iter().flatten())
        };
        match separator {
            Some(_) => self.apply_function(name, arguments),
            // Without arguments, a name such as `set` is free for a word.
            None => {
                self.plugin_named(name).map(|it| self.call_plugin(name, it, Vec::new())).transpose()
            }
        }
    }

    fn apply_function(
        &self,
        name: &str,
        arguments: impl FnOnce() -> Vec<String>,
    ) -> Outcome<Option<String>> {
        if let Some(plugin) = self.plugin_named(name) {
            return self.call_plugin(name, plugin, arguments()).map(Some);
        }
        let Some(function) = Function::named(name) else { return Ok(None) };
        if self.reply().is_external && !function.is_harmless() {
            return Ok(Some(String::new()));
        }
        self.run_function(function, &arguments()).map(Some)
    }

    fn calculated_arguments<'a>(&self, arguments: impl Iterator<Item = &'a str>) -> Vec<String> {
        let mode = self.setting(Setting::CalculatesArguments);
        let opens_a_number =
            |c| number::is_digit(c) || number::is_minus(c) || matches!(c, '+' | '＋');
        let is_calculated =
            |it: &str| mode == "有効" || mode != "無効" && it.starts_with(opens_a_number);
        // Only a plug-in is sure to be given digits of half width, and `1 2` keeps its space.
        let is_number = |it: &str| number::whole(&it.replace(char::is_whitespace, "")).is_some();
        let calculated = |it: &str| {
            (is_calculated(it) && !is_number(it)).then(|| calc::calculate_integers(it))?
        };
        arguments.map(|it| calculated(it).unwrap_or_else(|| it.to_owned())).collect()
    }

    fn run_function(&self, function: Function, given: &[String]) -> Outcome<String> {
        let nothing = |outcome: Outcome<()>| outcome.map(|()| String::new());
        let folded = |text: &str| marks::folded(text).into_owned();
        match (function, given) {
            (Function::Set, [name, value]) if !name.is_empty() => nothing(self.store(name, value)),
            (Function::Call, [name, arguments @ ..]) => {
                Ok(self.call_with(name, arguments.to_vec())?.unwrap_or_default())
            }
            (Function::CallWithNames, [name, names @ ..]) => {
                let values = names.iter().map(|name| Ok(self.call_name(name)?.unwrap_or_default()));
                let values: Vec<_> = values.collect::<Outcome<_>>()?;
                // Ghosts rely on this to pass a talk through a filter that may not be there.
                let last = values.last().cloned();
                Ok(self.call_with(name, values)?.or(last).unwrap_or_default())
            }
            (Function::Loop, [name, bounds @ ..]) => self.call_in_loop(name, bounds),
            (Function::Equal, [left, right]) => Ok(number::flag(folded(left) == folded(right))),
            (Function::Sync, _) => {
                let deferred = &mut self.state_mut().session.deferred;
                deferred.truncate(MAX_DEFERRED - 1);
                deferred.push_front(given.to_vec());
                Ok(format!("\\![raise,{DEFERRED_CALL},{}]", given.join(",")))
            }
            (Function::Remember, [age]) => {
                let (state, age) = (self.state(), usize::try_from(number::leading(age)).ok());
                Ok(age.and_then(|age| state.session.replies.get(age)).cloned().unwrap_or_default())
            }
            (Function::EraseVariables, [prefix]) => {
                let names = if prefix.is_empty() {
                    Vec::new()
                } else {
                    self.variable_names(&folded(prefix))
                };
                names.iter().try_for_each(|name| self.store(name, ""))?;
                Ok(names.len().to_string())
            }
            (Function::CopyVariables, [from, to]) => self.copy_variables(&folded(from), to),
            (Function::ListVariables, [prefix, separator @ ..]) => {
                let names = self.variable_names(&folded(prefix));
                let names: Vec<_> = names.iter().map(|name| marks::outside(name)).collect();
                let separator = separator.first().map_or(",", String::as_str);
                self.spend_on(names.len().saturating_mul(separator.len()))?;
                Ok(names.join(separator))
            }
            (Function::SplitTo, [prefix, rest @ ..]) if !rest.is_empty() => {
                nothing(self.store_pieces(&folded(prefix), &ssu::split(rest, false)))
            }
            (Function::Character, [code, ..]) => {
                let c = u32::try_from(number::leading(code)).ok().and_then(char::from_u32);
                Ok(String::from_iter(c.filter(|c| *c != '\0' && !marks::is_mark(*c))))
            }
            (Function::MergedWords, _) => {
                let names: Vec<_> = given.iter().map(|name| folded(name)).collect();
                Ok(self
                    .pick_word(&names.iter().map(String::as_str).collect::<Vec<_>>())?
                    .unwrap_or_default())
            }
            (Function::CountTalks, [name]) => {
                Ok(self.talks_named(&folded(name)).count().to_string())
            }
            (Function::AddWord, [name, word]) => {
                nothing(self.change_words(&folded(name), |words| {
                    words.extend((!words.contains(word)).then(|| word.clone()));
                }))
            }
            (Function::RemoveWord, [name, word]) => {
                nothing(self.change_words(&folded(name), |words| {
                    words.retain(|added| folded(added) != folded(word));
                }))
            }
            (Function::RemoveWords, [name]) => {
                nothing(self.change_words(&folded(name), Vec::clear))
            }
            (Function::SetProperty, [name, value]) => {
                nothing(self.set_satori_property(name, value))
            }
            (Function::LoadPlugin, [plugin, _, ..]) => Ok(self.load_plugin(&folded(plugin))),
            (Function::GetProperty, _) => Ok(self.get_property(given)),
            (Function::ExecuteSstp, _) => self.execute_sstp(given),
            // So does Satori, for `nop` and for a call with the wrong number of arguments.
            _ => Ok(String::new()),
        }
    }

    /// A function gets the arguments as its own, and anything else as `Ａ０` and the rest.
    fn call_with(&self, name: &str, arguments: Vec<String>) -> Outcome<Option<String>> {
        if let Some((form, "")) = Form::opening(name) {
            let arguments: Vec<_> = arguments.iter().map(|text| Lazy::Text(text)).collect();
            return self.nested(|| self.run_form(form, &arguments).map(Some));
        }
        if let Some(result) = self.nested(|| self.apply_function(name, || arguments.clone()))? {
            return Ok(Some(result));
        }
        self.reply().arguments.push(arguments);
        let result = self.call_name(name);
        self.reply().arguments.pop();
        result
    }

    fn call_in_loop(&self, name: &str, bounds: &[String]) -> Outcome<String> {
        let counters = match bounds.iter().map(|it| number::leading(it)).collect::<Vec<_>>()[..] {
            [last] => steps(1, last, 1),
            [first, last] => steps(first, last, 1),
            [first, last, step] => steps(first, last, step),
            _ => return Ok(String::new()),
        };
        let counter = format!("{}カウンタ", marks::folded(name));
        let text = self.repeat(counters, |count| {
            self.set_variable(&counter, &count.to_string())?;
            Outcome::Ok(Some(self.call_name(name)?.unwrap_or_default()))
        });
        self.runtime.world.unset_satori_variable(&counter);
        text
    }

    fn copy_variables(&self, from: &str, to: &str) -> Outcome<String> {
        let names =
            if from.is_empty() || from == to { Vec::new() } else { self.variable_names(from) };
        let values: Vec<_> =
            names.iter().map(|name| self.satori_variable(name).unwrap_or_default()).collect();
        for (name, value) in names.iter().zip(&values) {
            self.store(&[to, &name[from.len()..]].concat(), value)?;
        }
        Ok(names.len().to_string())
    }

    fn store_pieces(&self, prefix: &str, pieces: &[String]) -> Outcome<()> {
        const MAX_LEFT_OVER: i32 = 1 << 16;
        if prefix.is_empty() || Slot::parse(&format!("{prefix}0")).is_some() {
            return Ok(());
        }
        let count = format!("{prefix}の数");
        let before = self
            .satori_variable(&count)
            .map_or(0, |it| number::leading(&it).clamp(0, MAX_LEFT_OVER));
        for index in pieces.len()..before as usize {
            self.spend_on(prefix.len())?;
            self.runtime.world.unset_satori_variable(&format!("{prefix}{index}"));
        }
        for (index, piece) in pieces.iter().enumerate() {
            self.set_variable(&format!("{prefix}{index}"), piece)?;
        }
        self.set_variable(&count, &pieces.len().to_string())
    }
}
