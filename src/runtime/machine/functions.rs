//! Calls from Pasta to functions: the author's, the host's and the built-in ones.

use rune::runtime::Object;

use super::builtins::Builtin;
use super::effect::{Effect, EffectKind};
use super::{Fault, Machine, Outcome, peers, story};
use crate::diagnostic::{Problem, running as problems};
use crate::resolve::{Function, Origin, bind};
use crate::runtime::convert::{self, to_rune};
use crate::runtime::guard;
use crate::{Arguments, Value, name};

impl Machine {
    /// `＠名前（…）`. The result is left as Rune gave it, so that a list or a generator can be passed on.
    pub(crate) fn invoke(&self, name: &str, given: &[rune::Value]) -> Outcome<rune::Value> {
        if self.runtime.rules().keeps_place
            && let Some(result) = story::builtins::call(self, name, given)
        {
            return result;
        }
        let resolver = self.resolver();
        let function = resolver.function(name).ok_or_else(|| {
            let nearest = || name::nearest(name, resolver.function_names());
            self.uncompiled(name)
                .unwrap_or_else(|| problems::undefined_function(name).suggest(nearest()))
        })?;
        self.apply(function, name, given)
    }

    pub(super) fn apply(
        &self,
        function: &Function,
        name: &str,
        given: &[rune::Value],
    ) -> Outcome<rune::Value> {
        // An author's or a host's function that has a built-in's name knows of no lazy arguments.
        let eager;
        let mut given = given;
        if !matches!(function.origin, Origin::Builtin(_)) {
            eager = given.iter().map(|it| self.force_named(it)).collect::<Outcome<Vec<_>>>()?;
            given = &eager;
        }
        let bound = || -> Outcome<Vec<_>> {
            if function.takes_anything() {
                return Ok(given.to_vec());
            }
            let given =
                given.iter().map(|operand| self.split_name(operand)).collect::<Outcome<_>>()?;
            let slots = bind(name, &function.parameters, given)?.into_iter();
            slots.map(|slot| Ok(slot.map_or_else(|| rune::to_value(()), Ok)?)).collect()
        };
        match function.origin {
            Origin::Host => Ok(to_rune(&self.call_host(name, given)?)?),
            Origin::Peer => peers::call_peer(self, name, given),
            Origin::Builtin(index) => {
                Builtin::all().nth(index).ok_or(Fault::Reported)?.run(self, &bound()?)
            }
            Origin::Rune(_, index) => {
                let arguments = bound()?.into_iter().map(|argument| self.for_author(argument));
                let arguments = arguments.collect::<Outcome<Vec<_>>>()?;
                let result = self.runtime.library.compiled[index].call(arguments);
                result.into_result().map_err(|error| self.vm_fault(&error))
            }
        }
    }

    /// The problem, if the name is that of a function or a constant in code that did not compile.
    pub(super) fn uncompiled(&self, name: &str) -> Option<Problem> {
        self.runtime.uncompiled(name, &self.resolver())
    }

    /// Runs `main()` of main.rune, if there is one.
    pub(crate) fn start_main(&self) -> Outcome<()> {
        match self.resolver().function("main").filter(|main| !main.takes_anything()) {
            Some(Function { parameters: names, .. }) if !names.is_empty() => {
                let problem = problems::wrong_argument_count("main", names.join(", "), 0);
                Err(problem.in_path("main.rune").into())
            }
            Some(main) => self.perform_inner(self.apply(main, "main", &[])?),
            None => Ok(()),
        }
    }

    pub(crate) fn call_host(&self, name: &str, given: &[rune::Value]) -> Outcome<Value> {
        let functions = &self.runtime.world.functions;
        let function = functions.get(name).ok_or_else(|| {
            let nearest = name::nearest(name, functions.keys().map(String::as_str));
            problems::undefined_host_function(name).suggest(nearest)
        })?;
        let arguments = self.arguments(given)?;
        let result = guard::off_the_clock(|| function(&arguments));
        let value =
            self.within_limits(result.map_err(|reason| problems::host_failed(name, reason))?)?;
        if value.is_storable() { Ok(value) } else { Err(problems::overflow().into()) }
    }

    /// From Rune, a list gives several arguments and an object gives named ones.
    pub(super) fn arguments(&self, given: &[rune::Value]) -> Outcome<Arguments> {
        let mut arguments = Arguments::default();
        let mut held = guard::Held::default();
        let mut add = |name: Option<String>, value: &rune::Value| -> Outcome<()> {
            let value = self.value_of(value)?;
            held.grow(value.bytes());
            self.stack.check_limits()?;
            match name {
                Some(name) => drop(arguments.named.insert(name, value)),
                None => arguments.positional.push(value),
            }
            Ok(())
        };
        for operand in given {
            if convert::is::<Object>(operand) {
                let fields: Vec<_> = operand
                    .borrow_ref::<Object>()?
                    .iter()
                    .map(|(key, field)| (name::key(key).into_owned(), field.clone()))
                    .collect();
                fields.into_iter().try_for_each(|(key, field)| add(Some(key), &field))?;
            } else if convert::is_list(operand) {
                convert::elements(operand).try_for_each(|element| add(None, &element))?;
            } else {
                let (name, value) = self.split_name(operand)?;
                add(name, &value)?;
            }
        }
        Ok(arguments)
    }

    fn split_name(&self, operand: &rune::Value) -> Outcome<(Option<String>, rune::Value)> {
        Ok(match Effect::operands_of(operand, EffectKind::Named).as_deref() {
            Some([name, value]) => (Some(self.key_of(name)?), value.clone()),
            _ => (None, operand.clone()),
        })
    }

    fn force_named(&self, operand: &rune::Value) -> Outcome<rune::Value> {
        match Effect::operands_of(operand, EffectKind::Named).as_deref() {
            Some([name, value]) => {
                Effect::value(EffectKind::Named, &[name.clone(), self.force(value)?])
            }
            _ => self.force(operand),
        }
    }

    /// A word becomes its text, and a list or a map Rune's own kind.
    fn for_author(&self, value: rune::Value) -> Outcome<rune::Value> {
        let is_word = convert::is::<Effect>(&value)
            && matches!(value.borrow_ref::<Effect>()?.kind, EffectKind::Word(..));
        // A text may be a constant of generated code, which the author's must not change.
        let is_text = convert::is::<rune::alloc::String>(&value);
        match is_word || is_text || convert::is::<convert::Collection>(&value) {
            true => Ok(convert::to_plain_rune(&self.value_of(&value)?)?),
            false => Ok(value),
        }
    }

    pub(crate) fn random_between(&self, ends: &[rune::Value]) -> Outcome<rune::Value> {
        Ok(self
            .runtime
            .world
            .random_between(self.number_of(&ends[0])?, self.number_of(&ends[1])?)
            .into())
    }
}
