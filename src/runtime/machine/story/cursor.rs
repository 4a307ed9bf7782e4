//! Where each running label stands, in a form that can be written down and gone back to.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Call;
use crate::dictionary::LabelId;
use crate::runtime::convert::to_rune;
use crate::runtime::machine::stack::Activation;
use crate::runtime::machine::{Machine, Outcome};
use crate::syntax::story::{Role, Way};
use crate::{Arguments, Value};

/// A running label or function.
#[derive(Clone, Debug)]
pub(crate) struct Standing {
    pub label: LabelId,
    /// An index into the label's points.
    pub point: usize,
    /// Nothing if the statement has yet to begin.
    pub progress: Option<StatementProgress>,
    pub locals: BTreeMap<String, Value>,
}

/// With this, a statement that is run again comes to the same place and changes nothing.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct StatementProgress {
    /// The clicks, questions and `save`s that it has come to itself.
    pub stops: u32,
    /// The variables that it has read, and the results of its finished calls.
    pub values: Vec<(String, Value)>,
}

#[derive(Default)]
pub(super) struct Cursor {
    point: usize,
    progress: StatementProgress,
    /// How many more reads belong to the statement.
    reads: usize,
    /// What a statement that is run again has yet to take.
    earlier: Vec<(String, Value)>,
    seek: Option<Seek>,
    /// Whether it is to run one statement and skip the rest.
    runs_one: bool,
}

#[derive(Default)]
struct Seek {
    /// Nothing to skip all.
    number: Option<u32>,
    way: Way,
    decisions: u32,
    is_begun: bool,
}

/// What the result of a call is noted as. A label has no name here, since it may jump.
pub(super) fn call_key(function: Option<&str>) -> String {
    format!("{}()", function.unwrap_or("call"))
}

impl Cursor {
    pub(super) fn recall(&mut self, key: &str) -> Option<Value> {
        let index = self.earlier.iter().position(|(name, _)| name == key)?;
        Some(self.earlier.remove(index).1)
    }

    pub(super) fn note(&mut self, key: String, value: Value) {
        self.progress.values.push((key, value));
    }

    fn standing(&self, label: LabelId, locals: BTreeMap<String, Value>) -> Standing {
        let is_begun = self.seek.as_ref().is_none_or(|seek| seek.is_begun);
        let mut progress = is_begun.then(|| self.progress.clone());
        progress.iter_mut().for_each(|it| it.values.extend(self.earlier.iter().cloned()));
        Standing { label, point: self.point, progress, locals }
    }
}

impl Machine {
    /// `talk.point(number)`
    pub(crate) fn pass_point(&self, number: u32) {
        let Some(label) = self.stack.label() else { return };
        let (dictionary, story) = (&self.runtime.dictionary, &mut *self.story());
        let section = dictionary.role(label).filter(|_| number == 0).map(Role::section);
        if let Some(section) = section.filter(|section| !story.visited.contains(section)) {
            Rc::make_mut(&mut story.visited).insert(section);
        }
        let (points, cursor) = (dictionary.points(label), &mut story.cursor);
        let values = std::mem::take(&mut cursor.progress.values);
        cursor.earlier = match cursor.seek.take() {
            Some(seek) if seek.number != Some(number) => {
                (cursor.seek, cursor.progress.values) = (Some(seek), values);
                return;
            }
            Some(seek) if seek.is_begun => values,
            None if cursor.runs_one => return cursor.seek = Some(Seek::default()),
            _ => Vec::new(),
        };
        cursor.point = points.partition_point(|point| point.number <= number).saturating_sub(1);
        cursor.reads = points.get(cursor.point).map_or(0, |point| point.reads);
        cursor.progress.stops = 0;
    }

    pub(crate) fn is_seeking(&self) -> bool {
        self.story().cursor.seek.is_some()
    }

    /// What a method of `talk` gives, in place of running, on the way to a point.
    pub(crate) fn skip(&self, method: &str) -> Option<rune::Value> {
        let story = &mut *self.story();
        let seek = story.cursor.seek.as_mut()?;
        let turn = seek.way.iter().find(|(decision, _)| *decision == seek.decisions).copied();
        seek.decisions += u32::from(matches!(method, "is_true" | "ask"));
        if method == "ask" {
            story.reply = turn.map_or(-1, |(_, answer)| i64::from(answer)).into();
        }
        to_rune(&if method == "is_true" { turn.is_some().into() } else { Value::Null }).ok()
    }

    /// Reads a value, or takes the one that the statement had read before the story was saved.
    pub(crate) fn read_once(
        &self,
        key: &str,
        read: impl FnOnce() -> Outcome<Value>,
    ) -> Outcome<Value> {
        if self.story().cursor.reads == 0 {
            return read();
        }
        let earlier = self.story().cursor.recall(key);
        let value = earlier.map_or_else(read, Ok)?;
        let cursor = &mut self.story().cursor;
        cursor.reads = cursor.reads.saturating_sub(1);
        cursor.note(key.to_owned(), value.clone());
        Ok(value)
    }

    pub(crate) fn count_stop(&self) {
        let stops = &mut self.story().cursor.progress.stops;
        *stops = stops.saturating_add(1);
    }

    /// Outermost first.
    pub(crate) fn standings(&self) -> Vec<Standing> {
        let (story, mut locals) = (self.story(), self.locals());
        let cursors = story.calls.iter().rev().map(|call| &call.cursor);
        let calls = story.calls.iter().rev().map(Some).chain([None]);
        let frames = [&story.cursor].into_iter().chain(cursors).zip(calls);
        let stand = |(Activation { label, .. }, (cursor, call)): (_, (&Cursor, Option<&Call>))| {
            let outer = call.and_then(|call| call.outer_locals.as_ref());
            let own = outer.map(|outer| std::mem::replace(&mut locals, outer.to_map()));
            cursor.standing(label, own.unwrap_or_default())
        };
        let mut all: Vec<_> = self.stack.activations().into_iter().zip(frames).map(stand).collect();
        all.reverse();
        all
    }

    /// Each label finds its way to its point when its turn comes.
    pub(crate) fn stand_at(&self, standings: &[Standing]) -> Outcome<()> {
        let dictionary = &self.runtime.dictionary;
        for Standing { label, point: index, progress, locals } in standings {
            let Some(point) = dictionary.points(*label).get(*index) else { continue };
            if self.stack.depth() > 0 {
                let is_function = dictionary.role(*label).is_some_and(|it| it.function.is_some());
                let own = || self.locals.replace(locals.clone().into_iter().collect());
                self.story().begin_call(&self.stack, is_function.then(own));
            }
            let seek = Seek {
                number: Some(point.number),
                way: point.way.clone().unwrap_or_default(),
                decisions: 0,
                is_begun: progress.is_some(),
            };
            let progress = progress.clone().unwrap_or_default();
            self.story().cursor =
                Cursor { point: *index, progress, seek: Some(seek), ..Cursor::default() };
            self.start_label(*label, &Arguments::default())?;
            self.stack.set_line(point.line(dictionary[*label].at.line));
        }
        Ok(())
    }

    /// Sets out to run just the statement at this point, with every variable global.
    pub(crate) fn start_statement(&self, label: LabelId, point: usize) -> Outcome<()> {
        self.stand_at(&[Standing { label, point, progress: None, locals: BTreeMap::new() }])?;
        self.story().cursor.runs_one = true;
        Ok(())
    }
}
