//! A variable as it is typed at the prompt and shown there.

use crate::Value;
use crate::name::{self, Name};
use crate::runtime::{Machine, Runtime, system_variable};
use crate::source::Span;
use crate::syntax::story::RESERVED_VARIABLES;
use crate::syntax::{Named, Scoping, Variable};

pub(super) struct TypedVariable {
    /// A [`name::key`].
    pub name: String,
    pub is_global: bool,
}

impl TypedVariable {
    /// Reads it from the start of the text, and gives the rest too. Without a sign, and always
    /// in a story, a name means the local variable if there is one, and else the global one.
    pub(super) fn read<'a>(text: &'a str, machine: &Machine) -> Option<(Self, &'a str)> {
        let after_sign = text.strip_prefix(['$', '＄']);
        let after_star = after_sign.and_then(|rest| rest.strip_prefix(['*', '＊']));
        let text = after_star.or(after_sign).unwrap_or(text);
        let end = text.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(text.len());
        let name = name::key(&text[..end]).into_owned();
        let has_sigils = machine.runtime.rules().scoping == Scoping::BySigil;
        // In Pasta a number names an argument.
        if name.chars().next()?.is_ascii_digit() && has_sigils {
            return None;
        }
        let is_provided = match has_sigils {
            false => RESERVED_VARIABLES.contains(&&*name),
            true => system_variable(&name).is_some() && machine.global(&name).is_none(),
        };
        let is_local = after_sign.is_some() && has_sigils
            || is_provided
            || machine.locals().contains_key(&name);
        Some((Self { name, is_global: after_star.is_some() || !is_local }, text[end..].trim()))
    }

    pub(super) fn value(&self, machine: &Machine) -> Option<Value> {
        if self.is_global {
            machine.global(&self.name)
        } else {
            machine.local_with_sigil(&self.name)
        }
    }

    pub(super) fn in_tree(&self, span: Span) -> Variable {
        let named = Named { name: Name::new(&self.name), span };
        if self.is_global { Variable::Global(named) } else { Variable::Local(named) }
    }

    /// As the script's language writes it.
    pub(super) fn written(&self, runtime: &Runtime) -> String {
        format!("{}{}", runtime.rules().scoping.sigil(self.is_global), self.name)
    }
}
