//! What scripts do with lists and maps in variables, and arguments that are worked out only if needed.

use rune::runtime::Function;

use super::effect::{Effect, EffectKind};
use super::{Fault, Machine, Outcome};
use crate::Value;
use crate::diagnostic::values as problems;
use crate::resolve::VariableKind;
use crate::runtime::{collections, operators};
use crate::syntax::Operator;
use crate::value::MAX_DEPTH;

impl Machine {
    /// A list or a map that has just been made or has grown.
    pub(crate) fn within_limits(&self, value: Value) -> Outcome<Value> {
        self.require_room(value.bytes() <= self.runtime.config.limits.memory)?;
        if value.depth() > MAX_DEPTH {
            Err(problems::collection_too_deep(MAX_DEPTH).into())
        } else {
            Ok(value)
        }
    }

    /// `＄x［i］＝value`, from the name, the indexes, the sign and the value.
    pub(crate) fn set_item(&self, kind: VariableKind, given: &[rune::Value]) -> Outcome<()> {
        let [place @ .., sign, value] = given else { return Ok(()) };
        let operator = Operator::from_sign(self.text_of(sign)?.trim_end_matches('='));
        let value = self.value_of(value)?;
        self.change(kind, place, |old| match operator {
            Some(operator) if old == Value::Null => {
                operators::apply(operator, &0.into(), &value).map(Some)
            }
            Some(operator) => operators::apply(operator, &old, &value).map(Some),
            None => Ok(Some(value)),
        })
    }

    /// `！消す`, from the name and any indexes.
    pub(crate) fn unset(&self, kind: VariableKind, place: &[rune::Value]) -> Outcome<()> {
        self.change(kind, place, |_| Ok(None))
    }

    fn change(
        &self,
        kind: VariableKind,
        place: &[rune::Value],
        change: impl FnOnce(Value) -> Result<Option<Value>, crate::diagnostic::Problem>,
    ) -> Outcome<()> {
        let [name, indexes @ ..] = place else { return Ok(()) };
        let name = self.key_of(name)?;
        let path = indexes.iter().map(|index| self.value_of(index)).collect::<Outcome<Vec<_>>>()?;
        let old = self.variable(kind, &name).unwrap_or_default();
        let new = collections::changed(old, &path, change)?.map(|new| self.within_limits(new));
        match (kind, new.transpose()?) {
            (VariableKind::Global, Some(new)) => self.set_global(&name, new)?,
            (VariableKind::Global, None) => self.runtime.world.unset_global(&name),
            (_, Some(new)) => self.set_local(&name, new)?,
            (_, None) => self.locals.borrow_mut().remove(&name),
        }
        Ok(())
    }

    /// Works out an argument that was left for later. Any other is given back as it is.
    pub(super) fn force(&self, argument: &rune::Value) -> Outcome<rune::Value> {
        let Some(closure) =
            Effect::operands_of(argument, EffectKind::Lazy).and_then(|mut it| it.pop())
        else {
            return Ok(argument.clone());
        };
        let result = closure.borrow_ref::<Function>()?.call(()).into_result();
        let value = result.map_err(|error| self.vm_fault(&error))?;
        if self.element_failed.get() { Err(Fault::Reported) } else { Ok(value) }
    }

    /// The value of an argument, or null if that fails. Nothing is reported.
    pub(super) fn probe(&self, argument: &rune::Value) -> Outcome<Value> {
        let outer = self.probe_failed.replace(Some(false));
        let value = self.force(argument).and_then(|value| self.value_of(&value));
        let value = value.or_else(|fault| self.recover(fault).map(|()| Value::Null));
        self.element_failed.set(false);
        let has_failed = self.probe_failed.replace(outer) == Some(true);
        value.map(|value| if has_failed { Value::Null } else { value })
    }
}
