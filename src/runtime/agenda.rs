//! The talks that are to come: timers, and the queue of random talks. They name their targets
//! rather than point to them, and so outlast a reload, a restart and an edit.

use std::collections::{BTreeMap, VecDeque};

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Problem, running as problems};
use crate::dictionary::{Dictionary, LabelId};
use crate::identity::Identity;
use crate::limits::Limits;
use crate::{Value, name};

/// Of timers, and again of queued talks.
const MAX_ENTRIES: usize = 256;
/// Their arguments may take this part of the memory limit, which leaves a save room for them.
const MEMORY_DIVISOR: usize = 4;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Agenda {
    /// The earliest first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    timers: Vec<Timer>,
    #[serde(skip_serializing_if = "VecDeque::is_empty")]
    queue: VecDeque<ScheduledCall>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Timer {
    /// In seconds of total uptime, so that it stays as it is while time passes.
    due: f64,
    call: ScheduledCall,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ScheduledCall {
    pub target: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub exact: bool,
    /// Present if the target means local labels.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parent: Option<Parent>,
    /// Each is an attribute, a sign and a value.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub filters: Vec<(String, String, Value)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub arguments: Vec<Value>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub named: BTreeMap<String, Value>,
}

/// The global label of a local target. Many may share its name, and any of them may be edited.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Parent {
    name: String,
    identity: Identity,
    /// That of the target's first label, which an edit of the parent's own lines leaves alone.
    local_identity: Identity,
    /// Which of how many labels of that name with such a target it was.
    position: (usize, usize),
}

fn namesakes_with(target: &str, name: &str, dictionary: &Dictionary) -> Vec<LabelId> {
    let has_target = |label: &LabelId| !dictionary.labels_starting(Some(*label), target).is_empty();
    dictionary.labels_named(None, name).iter().copied().filter(has_target).collect()
}

impl Parent {
    /// Nothing if the label has no such local ones.
    pub(super) fn of(label: LabelId, target: &str, dictionary: &Dictionary) -> Option<Self> {
        let name = dictionary[label].name.key();
        let namesakes = namesakes_with(target, name, dictionary);
        let local = *dictionary.labels_starting(Some(label), target).first()?;
        Some(Self {
            name: name.to_owned(),
            identity: dictionary[label].identity,
            local_identity: dictionary[local].identity,
            position: (namesakes.iter().position(|other| *other == label)?, namesakes.len()),
        })
    }

    pub(super) fn find(&self, target: &str, dictionary: &Dictionary) -> Option<LabelId> {
        let namesakes = namesakes_with(target, &self.name, dictionary);
        let (index, count) = self.position;
        // The position says something only while no namesake has come or gone.
        let in_place = namesakes.get(index).filter(|_| namesakes.len() == count);
        let candidates = || in_place.into_iter().chain(&namesakes);
        let has_same_local = |label: &&LabelId| {
            let locals = dictionary.labels_starting(Some(**label), target);
            locals.iter().any(|local| dictionary[*local].identity == self.local_identity)
        };
        let untouched = candidates().find(|label| dictionary[**label].identity == self.identity);
        untouched.or_else(|| candidates().find(has_same_local)).or(in_place).copied()
    }
}

impl ScheduledCall {
    /// Filters and arguments make no difference.
    fn has_target_of(&self, other: &Self, dictionary: &Dictionary) -> bool {
        let scope = |call: &Self| Some(call.parent.as_ref()?.find(&call.target, dictionary));
        self.target == other.target && scope(self) == scope(other)
    }

    fn bytes(&self) -> usize {
        let filters = self.filters.iter().map(|(name, _, value)| (name, value));
        let named = filters.chain(&self.named).map(|(name, value)| name.len() + value.bytes());
        self.target.len() + named.chain(self.arguments.iter().map(Value::bytes)).sum::<usize>()
    }
}

impl Agenda {
    /// A save may have been edited by hand.
    pub(crate) fn normalized(mut self) -> Self {
        self.timers.sort_by(|first, second| first.due.total_cmp(&second.due));
        for call in self.timers.iter_mut().map(|timer| &mut timer.call).chain(&mut self.queue) {
            call.target = name::key(&call.target).into_owned();
        }
        self
    }

    /// It takes the place of the target's earlier timer, which stays if this one does not fit.
    pub(super) fn set_timer(
        &mut self,
        due: f64,
        call: ScheduledCall,
        dictionary: &Dictionary,
        limits: &Limits,
    ) -> Result<(), Problem> {
        let old = self.timers.iter().position(|it| it.call.has_target_of(&call, dictionary));
        let freed = old.map_or(0, |index| self.timers[index].call.bytes());
        self.require_room(self.timers.len() - usize::from(old.is_some()), &call, freed, limits)?;
        old.map(|index| self.timers.remove(index));
        self.timers.insert(self.due_by(due), Timer { due, call });
        Ok(())
    }

    pub(super) fn enqueue(&mut self, call: ScheduledCall, limits: &Limits) -> Result<(), Problem> {
        self.require_room(self.queue.len(), &call, 0, limits)?;
        self.queue.push_back(call);
        Ok(())
    }

    fn require_room(
        &self,
        entries: usize,
        call: &ScheduledCall,
        freed: usize,
        limits: &Limits,
    ) -> Result<(), Problem> {
        let calls = self.timers.iter().map(|timer| &timer.call).chain(&self.queue).chain([call]);
        let max_bytes = limits.memory / MEMORY_DIVISOR;
        let bytes = calls.map(ScheduledCall::bytes).sum::<usize>() - freed;
        if entries >= MAX_ENTRIES || bytes > max_bytes {
            return Err(problems::schedule_limit(MAX_ENTRIES, max_bytes));
        }
        Ok(())
    }

    pub(super) fn cancel(&mut self, call: &ScheduledCall, dictionary: &Dictionary) {
        self.timers.retain(|timer| !timer.call.has_target_of(call, dictionary));
        self.queue.retain(|queued| !queued.has_target_of(call, dictionary));
    }

    /// How many timers are due at this total uptime.
    pub(crate) fn due_by(&self, uptime: f64) -> usize {
        self.timers.partition_point(|timer| timer.due <= uptime)
    }

    /// The earliest of those that are due and wanted.
    pub(crate) fn take_timer(
        &mut self,
        uptime: f64,
        is_wanted: impl Fn(&ScheduledCall) -> bool,
    ) -> Option<ScheduledCall> {
        let index = self.timers[..self.due_by(uptime)].iter().position(|it| is_wanted(&it.call))?;
        Some(self.timers.remove(index).call)
    }

    pub(crate) fn queued(&self) -> usize {
        self.queue.len()
    }

    pub(crate) fn take_queued(&mut self) -> Option<ScheduledCall> {
        self.queue.pop_front()
    }
}
