//! The baseware's properties. A line asks for all that it reads before it runs, since an expression
//! cannot wait.

use std::collections::BTreeMap;

use super::effect::{Effect, EffectKind};
use super::{Machine, Outcome};
use crate::baseware::{PROPERTY_EVENT, stand_in};
use crate::diagnostic::{porting as problems, running};
use crate::sakura::build_tag;
use crate::{Token, Value};

/// What one talk has learnt.
#[derive(Default)]
pub(super) struct Properties {
    values: BTreeMap<String, String>,
    /// The event that will bring the values of these names.
    pub awaited: Option<(String, Vec<String>)>,
    /// The baseware has left a request of this talk unanswered.
    has_timed_out: bool,
}

fn property_tag(action: &str, operands: impl IntoIterator<Item = String>) -> Outcome<String> {
    let arguments: Vec<_> =
        [action, "property"].map(String::from).into_iter().chain(operands).collect();
    Ok(build_tag("!", &arguments).ok_or_else(|| running::bad_tag("!"))?)
}

impl Machine {
    pub(super) fn fetch_properties(&self, names: &[rune::Value]) -> Outcome<()> {
        let names = names.iter().map(|name| self.text_of(name)).collect::<Outcome<Vec<_>>>()?;
        if self.output().is_capturing() {
            return Ok(());
        }
        let world = &self.runtime.world;
        let values = names.iter().map(|name| {
            let value = world.globals.borrow().get(&stand_in(name)).map(Value::to_string);
            (name.clone(), value.unwrap_or_default())
        });
        self.properties.borrow_mut().values.extend(values);
        if !self.output().is_heard || self.properties.borrow().has_timed_out {
            return Ok(());
        }
        let mut event = PROPERTY_EVENT.to_owned();
        let waits = world.answers_properties.get();
        if waits {
            world.property_requests.update(|count| count.wrapping_add(1));
            event += &world.property_requests.get().to_string();
            self.output().end_together();
        }
        let raw = property_tag("get", [event.clone()].into_iter().chain(names.iter().cloned()))?;
        self.emit(Token::Sakura { raw })?;
        if waits {
            self.output().finish();
            self.properties.borrow_mut().awaited = Some((event, names));
        }
        Ok(())
    }

    pub(crate) fn property(&self, name: &str) -> Outcome<Value> {
        let value = self.properties.borrow().values.get(name).cloned();
        Ok(value.ok_or_else(|| problems::property_out_of_reach(name))?.into())
    }

    pub(crate) fn set_property(
        &self,
        name: &rune::Value,
        value: &rune::Value,
    ) -> Outcome<rune::Value> {
        let tag = property_tag("set", [self.text_of(name)?, self.text_of(value)?])?;
        Effect::value(EffectKind::Markup, &[rune::to_value(tag)?])
    }

    pub(crate) fn awaits_properties(&self) -> bool {
        self.properties.borrow().awaited.is_some()
    }

    pub(crate) fn awaits_event(&self, id: &str) -> bool {
        self.properties.borrow().awaited.as_ref().is_some_and(|(event, _)| event == id)
    }

    /// Lets the talk go on, with nothing if the baseware has not answered.
    pub(crate) fn receive_properties(&self, answer: Option<&[&str]>) {
        let properties = &mut *self.properties.borrow_mut();
        properties.has_timed_out = answer.is_none();
        let names = properties.awaited.take().into_iter().flat_map(|(_, names)| names);
        properties
            .values
            .extend(names.zip(answer.unwrap_or_default().iter().map(|it| (*it).into())));
    }
}
