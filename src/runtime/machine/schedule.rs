//! Calls that are made later: from `！後で` and `！次に` to the agenda, and from there to a talk.

use super::filter::Filter;
use super::stack::{Place, STEPS_PER_TRANSFER, Transfer};
use super::{Machine, Outcome};
use crate::Arguments;
use crate::diagnostic::running as problems;
use crate::resolve::{Destination, destination};
use crate::runtime::agenda::{Parent, ScheduledCall};
use crate::runtime::guard::{self, Held};
use crate::syntax::Operator;

impl Machine {
    pub(super) fn set_timer(&self, seconds: &rune::Value, transfer: Transfer) -> Outcome<()> {
        let given = self.value_of(seconds)?;
        let seconds = given.to_float().filter(|seconds| *seconds >= 0.0);
        let seconds = seconds.ok_or_else(|| problems::bad_delay(given.quoted()))?;
        let (call, runtime) = (self.scheduled_call(transfer, true)?, &self.runtime);
        let due = runtime.world.total_uptime().as_secs_f64() + seconds;
        let mut agenda = runtime.world.agenda.borrow_mut();
        Ok(agenda.set_timer(due, call, &runtime.dictionary, &runtime.config.limits)?)
    }

    pub(super) fn enqueue(&self, transfer: Transfer) -> Outcome<()> {
        let call = self.scheduled_call(transfer, true)?;
        Ok(self.runtime.world.agenda.borrow_mut().enqueue(call, &self.runtime.config.limits)?)
    }

    pub(super) fn cancel(&self, transfer: Transfer) -> Outcome<()> {
        let call = self.scheduled_call(transfer, false)?;
        self.runtime.world.agenda.borrow_mut().cancel(&call, &self.runtime.dictionary);
        Ok(())
    }

    /// An unknown target fails now, while there is a line to blame.
    fn scheduled_call(&self, transfer: Transfer, will_run: bool) -> Outcome<ScheduledCall> {
        guard::spend(STEPS_PER_TRANSFER);
        let (target, destination) = self.destination_of(&transfer)?;
        let (mut parent, exact) = (None, matches!(destination, Destination::Namesakes(_)));
        if let Destination::Labels(scope) | Destination::Namesakes(scope) = destination {
            parent = scope.and_then(|label| Parent::of(label, target, &self.runtime.dictionary));
            if let Some(observer) = self.runtime.world.observer.as_ref().filter(|_| will_run) {
                let draw = self.draw(&transfer.arguments, true).filtered(&transfer.filters);
                observer.scheduled(self, &draw.members(scope, target, exact), &transfer.arguments);
            }
        }
        let (target, Transfer { filters, arguments, .. }) = (target.to_owned(), transfer);
        let plain = |it: Filter| (it.attribute, it.comparison.sign().to_owned(), it.value);
        Ok(ScheduledCall {
            target,
            exact,
            parent,
            filters: filters.into_iter().map(plain).collect(),
            arguments: arguments.positional,
            named: arguments.named,
        })
    }

    /// Makes the call the first thing that the talk does, unless an edit has removed its target.
    pub(crate) fn start_scheduled(&self, call: ScheduledCall) -> Outcome<()> {
        let ScheduledCall { target, exact, parent, filters, arguments: positional, named } = call;
        let dictionary = &self.runtime.dictionary;
        let label = parent.as_ref().and_then(|parent| parent.find(&target, dictionary));
        let exists = self.leads_somewhere(&target, destination(dictionary, &target, label, exact));
        if !exists || parent.is_some() && label.is_none() {
            let report = problems::scheduled_target_gone(&target).in_path("");
            self.runtime.world.report(self.runtime.word(&report));
            return Ok(());
        }
        let filter = |(attribute, sign, value): (_, String, _)| {
            let comparison = Operator::from_sign(&sign).unwrap_or(Operator::Equal);
            Filter { attribute, comparison, value }
        };
        self.queue(Transfer {
            target: if exact { format!(">{target}") } else { target },
            filters: filters.into_iter().map(filter).collect(),
            arguments: Arguments { positional, named },
            from: Place { label, ..self.stack.place() },
            held: Held::default(),
        })
    }
}
