//! What the replies of the talks that wait for background peers have left unfinished.

use std::rc::{Rc, Weak};

use super::headers::Headers;
use super::script;
use crate::runtime::Machine;
use crate::sakura::{Layout, Script};
use crate::{Talk, Token};

#[derive(Default)]
pub(super) struct BrokenOff(Vec<(Weak<Machine>, Rest)>);

/// What the reply that goes on with a talk starts from.
#[derive(Default)]
pub(super) struct Rest {
    /// As the talk has left the balloons.
    pub layout: Option<Layout>,
    /// Those of a reply that had nothing to show.
    pub headers: Headers,
    /// Who spoke to the ghost, if the talk is its answer.
    pub sender: Option<String>,
    /// What it has offered so far.
    pub choices: Vec<Token>,
}

impl BrokenOff {
    pub(super) fn add(&mut self, talk: &Talk, rest: Rest) {
        self.0.retain(|(machine, _)| machine.upgrade().is_some_and(|it| it.awaits_peer()));
        self.0.push((Rc::downgrade(talk.machine()), rest));
    }

    /// Empty for a talk that has not broken off.
    pub(super) fn take(&mut self, talk: &Talk) -> Rest {
        let is_its = |(machine, _): &(Weak<_>, _)| machine.as_ptr() == Rc::as_ptr(talk.machine());
        self.0.iter().position(is_its).map(|index| self.0.remove(index).1).unwrap_or_default()
    }

    /// Another script is played.
    pub(super) fn note_script(&mut self, script: &str) {
        if !self.0.is_empty() && script::replaces_balloons(script) {
            self.clear_balloons();
        }
    }

    /// The balloons have closed or show another talk, so these start in empty ones.
    pub(super) fn clear_balloons(&mut self) {
        self.0.iter_mut().flat_map(|(_, rest)| &mut rest.layout).for_each(Layout::clear);
    }
}

impl Rest {
    pub(super) fn open(&mut self, script: &mut Script<'_>) {
        let Some(layout) = self.layout.take() else { return };
        let is_on_show = layout.has_text();
        script.go_on_from(layout);
        self.choices.iter().filter(|_| !is_on_show).for_each(|choice| script.push(choice));
    }
}
