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

pub(crate) struct Function {
    pub origin: Origin,
    /// None where any arguments may be given.
    pub parameters: Option<Vec<String>>,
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
    pub(crate) fn provide(&mut self, name: &str, origin: Origin, parameters: Option<&[&str]>) {
        let parameters =
            parameters.map(|names| names.iter().map(|name| (*name).to_owned()).collect());
        self.provided.entry(Name::new(name)).or_insert(Function { origin, parameters });
    }
}

impl Function {
    /// Whether it gets its arguments as they are written, names and all.
    pub(crate) fn is_external(&self) -> bool {
        matches!(self.origin, Origin::Host | Origin::Peer)
    }

    pub(super) fn may_take_nothing(&self) -> bool {
        self.parameters.as_ref().map_or(self.is_external(), Vec::is_empty)
    }

    pub(super) fn may_take_something(&self) -> bool {
        self.parameters.as_ref().is_none_or(|parameters| !parameters.is_empty())
    }
}

/// Puts arguments in the order of the parameters: named ones in their places, the others in the
/// places that are left. Without `parameters`, any number of unnamed ones will do.
pub(crate) fn bind<T>(
    function: &str,
    parameters: Option<&[impl AsRef<str>]>,
    given: Vec<(Option<String>, T)>,
) -> Result<Vec<T>, Problem> {
    let names: Vec<_> = parameters.unwrap_or_default().iter().map(AsRef::as_ref).collect();
    let (count, listed) =
        (given.len(), || parameters.map_or("…".to_owned(), |_| names.join(", ")));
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
