//! A variable that stops the talk when it changes.

use std::fmt;

use super::variable::TypedVariable;
use crate::diagnostic::messages::{Message, debugger as messages};
use crate::runtime::Machine;
use crate::tools::input;
use crate::{Language, Value};

pub(super) struct Watch {
    variable: TypedVariable,
    written: String,
    value: Option<Value>,
    language: Language,
}

impl Watch {
    pub(super) fn new(text: &str, machine: &Machine) -> Result<Self, Message> {
        let language = machine.runtime.language;
        let Some((variable, "")) = TypedVariable::read(text, machine) else {
            return Err(messages::watch_needs_variable());
        };
        let mut watch =
            Self { written: variable.written(&machine.runtime), variable, value: None, language };
        watch.change(machine);
        Ok(watch)
    }

    /// Local variables end with their talk, which is no change to stop for.
    pub(super) fn forget_local(&mut self) {
        self.value.take_if(|_| !self.variable.is_global);
    }

    /// Describes how it differs from when it was last looked at.
    pub(super) fn change(&mut self, machine: &Machine) -> Option<String> {
        let before = std::mem::replace(&mut self.value, self.variable.value(machine));
        (before != self.value).then(|| {
            format!("{}: {} → {}", self.written, self.shown(&before), self.shown(&self.value))
        })
    }

    fn shown(&self, value: &Option<Value>) -> String {
        value.as_ref().map_or_else(|| messages::unset().text(self.language), input::shown)
    }
}

impl fmt::Display for Watch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.written, self.shown(&self.value))
    }
}
