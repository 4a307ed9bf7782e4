//! Calls from Pasta to functions: the author's, the host's and the built-in ones.

use rune::runtime::Object;

use super::builtins::{BUILTINS, Builtin};
use super::{Fault, Machine, Outcome};
use crate::diagnostic::{Problem, running as problems};
use crate::dictionary::Scope;
use crate::name;
use crate::runtime::code::AuthorFunction;
use crate::runtime::convert::{self, to_rune};
use crate::runtime::order::{Order, OrderKind};
use crate::runtime::{Arguments, guard};

pub(super) enum Callee<'a> {
    Author(&'a AuthorFunction),
    Host,
    Peer,
    Builtin(&'static Builtin),
}

impl Callee<'_> {
    /// Nothing where any arguments may be given.
    fn parameters(&self) -> Option<Vec<&str>> {
        match self {
            Self::Author(function) => {
                Some(function.parameters.as_ref()?.iter().map(String::as_str).collect())
            }
            Self::Host | Self::Peer => None,
            Self::Builtin(builtin) => builtin.parameters.map(<[_]>::to_vec),
        }
    }

    pub(super) fn may_take_nothing(&self) -> bool {
        self.parameters()
            .map_or(matches!(self, Self::Host | Self::Peer), |parameters| parameters.is_empty())
    }

    pub(super) fn may_take_something(&self) -> bool {
        self.parameters().is_none_or(|parameters| !parameters.is_empty())
    }
}

/// Puts arguments in the order of the parameters: named ones in their places, the others in the
/// places that are left. Without `parameters`, any number of unnamed ones will do.
pub(crate) fn bind<T>(
    function: &str,
    parameters: Option<&[&str]>,
    given: Vec<(Option<String>, T)>,
) -> Result<Vec<T>, Problem> {
    let (count, listed) =
        (given.len(), || parameters.map_or("…".to_owned(), |names| names.join(", ")));
    let names = parameters.unwrap_or_default();
    let mut slots: Vec<Option<T>> =
        std::iter::repeat_with(|| None).take(parameters.map_or(count, <[_]>::len)).collect();
    let mut unnamed = Vec::new();
    for (name, value) in given {
        let Some(name) = name else {
            unnamed.push(value);
            continue;
        };
        match names
            .iter()
            .position(|parameter| *parameter == name)
            .filter(|index| slots[*index].is_none())
        {
            Some(index) => slots[index] = Some(value),
            None => {
                let others = names.iter().copied().filter(|parameter| *parameter != name);
                return Err(problems::wrong_argument_name(function, &name, listed())
                    .suggest(name::nearest(&name, others)));
            }
        }
    }
    if count != slots.len() {
        return Err(problems::wrong_argument_count(function, listed(), count));
    }
    let mut unnamed = unnamed.into_iter();
    Ok(slots.into_iter().filter_map(|slot| slot.or_else(|| unnamed.next())).collect())
}

impl Machine {
    pub(super) fn callee(&self, name: &str) -> Option<Callee<'_>> {
        let own = self.scopes().find_map(|scope| self.runtime.library.function(&scope, name));
        own.map(Callee::Author)
            .or_else(|| self.runtime.world.functions.contains_key(name).then_some(Callee::Host))
            .or_else(|| self.runtime.config.has_peer(name).then_some(Callee::Peer))
            .or_else(|| Builtin::named(name).map(Callee::Builtin))
    }

    /// The result is left as Rune gave it, so that a list or a generator can be passed on.
    pub(crate) fn invoke(&self, name: &str, given: &[rune::Value]) -> Outcome<rune::Value> {
        if let Some(result) = self.story_builtin(name, given) {
            return result;
        }
        let callee = self.callee(name).ok_or_else(|| self.undefined_function(name))?;
        let bound = || -> Outcome<_> {
            let given =
                given.iter().map(|operand| self.split_name(operand)).collect::<Outcome<_>>()?;
            Ok(bind(name, callee.parameters().as_deref(), given)?)
        };
        match callee {
            Callee::Host => self.call_host(name, given),
            Callee::Peer => self.call_peer(name, given),
            Callee::Builtin(builtin) => (builtin.run)(self, &bound()?),
            Callee::Author(function) => {
                let arguments = bound()?
                    .into_iter()
                    .map(|argument| self.word_as_text(argument))
                    .collect::<Outcome<Vec<_>>>()?;
                function
                    .function
                    .call(arguments)
                    .into_result()
                    .map_err(|error| self.vm_fault(&error))
            }
        }
    }

    pub(super) fn constant(&self, name: &str) -> Option<Outcome<rune::Value>> {
        let constants = &self.runtime.library.constants;
        let getter = self.scopes().find_map(|scope| constants.get(&scope)?.get(name))?;
        Some(getter.call(()).into_result().map_err(|error| self.vm_fault(&error)))
    }

    /// The problem, if the name is that of a function or a constant in code that did not compile.
    pub(super) fn uncompiled(&self, name: &str) -> Option<Problem> {
        self.runtime.uncompiled(name, |defined| self.scopes().any(|scope| scope == *defined))
    }

    /// Runs `main()` of main.rune, if there is one.
    pub(crate) fn start_main(&self) -> Outcome<()> {
        match self.runtime.library.function(&Scope::Global, "main") {
            Some(AuthorFunction { parameters: Some(names), .. }) if !names.is_empty() => {
                let problem = problems::wrong_argument_count("main", names.join(", "), 0);
                Err(Fault::FailedAt(problem.in_path("main.rune").into()))
            }
            Some(_) => self.perform_inner(self.invoke("main", &[])?),
            None => Ok(()),
        }
    }

    pub(crate) fn call_host(&self, name: &str, given: &[rune::Value]) -> Outcome<rune::Value> {
        let functions = &self.runtime.world.functions;
        let function = functions.get(name).ok_or_else(|| {
            let nearest = name::nearest(name, functions.keys().map(String::as_str));
            problems::undefined_host_function(name).suggest(nearest)
        })?;
        let arguments = self.arguments(given)?;
        let result = guard::off_the_clock(|| function(&arguments));
        Ok(to_rune(&result.map_err(|reason| problems::host_failed(name, reason))?)?)
    }

    /// From Rune, a list gives several arguments and an object gives named ones.
    pub(super) fn arguments(&self, given: &[rune::Value]) -> Outcome<Arguments> {
        let mut arguments = Arguments::default();
        let mut held = guard::Held::default();
        let mut add = |name: Option<String>, value: &rune::Value| -> Outcome<()> {
            let value = self.value_of(value)?;
            held.grow(value.bytes());
            self.check_limits()?;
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
        Ok(match Order::operands_of(operand, OrderKind::Named).as_deref() {
            Some([name, value]) => (Some(self.key_of(name)?), value.clone()),
            _ => (None, operand.clone()),
        })
    }

    fn word_as_text(&self, value: rune::Value) -> Outcome<rune::Value> {
        let is_word = convert::is::<Order>(&value)
            && matches!(value.borrow_ref::<Order>()?.kind, OrderKind::Word(..));
        if is_word { Ok(to_rune(&self.value_of(&value)?)?) } else { Ok(value) }
    }

    fn undefined_function(&self, name: &str) -> Problem {
        if let Some(problem) = self.uncompiled(name) {
            return problem;
        }
        let runtime = &self.runtime;
        let own = self
            .scopes()
            .filter_map(|scope| runtime.library.functions.get(&scope))
            .flat_map(|functions| functions.keys());
        let builtin = BUILTINS.iter().flat_map(|builtin| builtin.names).copied();
        let known = own
            .chain(runtime.config.peer_names())
            .map(|name| name.written())
            .chain(runtime.world.functions.keys().map(String::as_str))
            .chain(builtin);
        problems::undefined_function(name).suggest(name::nearest(name, known))
    }
}
