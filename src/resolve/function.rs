//! The functions that a ghost can call, and how arguments meet their parameters.

use std::collections::BTreeMap;

use crate::diagnostic::{Problem, running as problems};
use crate::dictionary::Scope;
use crate::name::{self, Name};

pub(crate) type Scoped = BTreeMap<Name, BTreeMap<Scope, Function>>;

#[derive(Default)]
pub(crate) struct Functions {
    /// The authors' functions that compiled.
    pub own: Scoped,
    pub constants: Scoped,
    /// The host's, the peers and the built-in ones. Of two with one name, the first of these.
    pub provided: BTreeMap<Name, Function>,
}

/// The only parameter of a function that takes one or more arguments without names.
pub(crate) const SEVERAL: &str = "…";
/// The same, where there may be none.
const NONE_OR_SEVERAL: &str = "…?";
/// The only parameter of a function that gets its arguments as they are written, names and all.
pub(crate) const ANY: &str = "name: …";
/// The built-ins that count without brackets, and before the words that start with their names.
/// Any other would change what a ghost from before it says.
const WITHOUT_BRACKETS: [&str; 9] =
    ["W", "乱数", "rand", "選ぶ", "pick", "割込", "interrupt", "sakura", "tag"];

pub(crate) struct Function {
    pub origin: Origin,
    /// Names, of which those that end in `?` may be left out; or one of the constants above.
    pub parameters: Vec<String>,
}

pub(crate) enum Origin {
    /// With an index into the library's compiled functions.
    Rune(Scope, usize),
    Host,
    Peer,
    /// An index into the table of built-ins.
    Builtin(usize),
}

impl Functions {
    pub(crate) fn provide(&mut self, name: &str, origin: Origin, parameters: &[&str]) {
        let parameters = parameters.iter().map(|name| (*name).to_owned()).collect();
        self.provided.entry(Name::new(name)).or_insert(Function { origin, parameters });
    }
}

impl Function {
    pub(crate) fn takes_anything(&self) -> bool {
        self.parameters == [ANY]
    }

    pub(super) fn needs_brackets(&self, name: &str) -> bool {
        matches!(self.origin, Origin::Builtin(_)) && !WITHOUT_BRACKETS.contains(&name)
    }

    pub(super) fn may_take_nothing(&self) -> bool {
        self.parameters.is_empty() || self.takes_anything()
    }
}

/// Puts arguments in the order of the parameters: named ones in their places, the others in the
/// places that are left. A parameter that may be left out, and is, gets nothing.
pub(crate) fn bind<T>(
    function: &str,
    parameters: &[impl AsRef<str>],
    given: Vec<(Option<String>, T)>,
) -> Result<Vec<Option<T>>, Problem> {
    let written: Vec<_> = parameters.iter().map(AsRef::as_ref).collect();
    let (count, listed) = (given.len(), || written.join(", "));
    let is_open = matches!(written[..], [SEVERAL | NONE_OR_SEVERAL]);
    let names: Vec<_> =
        written.iter().filter(|_| !is_open).map(|it| it.trim_end_matches('?')).collect();
    let mut slots: Vec<Option<T>> =
        std::iter::repeat_with(|| None).take(if is_open { count } else { names.len() }).collect();
    let mut unnamed = Vec::new();
    for (name, value) in given {
        let Some(name) = name else {
            unnamed.push(value);
            continue;
        };
        match names
            .iter()
            .position(|parameter| *parameter == name)
            .filter(|at| slots[*at].is_none())
        {
            Some(index) => slots[index] = Some(value),
            None => {
                let others = names.iter().copied().filter(|parameter| *parameter != name);
                return Err(problems::wrong_argument_name(function, &name, listed())
                    .suggest(name::nearest(&name, others)));
            }
        }
    }
    let mut unnamed = unnamed.into_iter();
    let slots: Vec<_> = slots.into_iter().map(|slot| slot.or_else(|| unnamed.next())).collect();
    let is_met = |(at, name): (usize, &&str)| {
        name.ends_with('?') || slots.get(at).is_some_and(Option::is_some)
    };
    match count <= slots.len() && written.iter().enumerate().all(is_met) {
        true => Ok(slots),
        false => Err(problems::wrong_argument_count(function, listed(), count)),
    }
}
