//! Which label answers an event, and what it learns about it.

use super::life::Due;
use super::{Ghost, Talk, TalkState};
use crate::baseware::{DEFAULT_HANDLER, Event, EventKind, RANDOM_TALK};
use crate::runtime::Machine;
use crate::{Arguments, Value, name};

/// The reference of `OnSecondChange` that says whether the ghost may speak.
const MAY_SPEAK: usize = 3;

pub(super) fn may_speak(references: &[&str]) -> bool {
    references.get(MAY_SPEAK).is_none_or(|flag| matches!(*flag, "1" | "true"))
}

impl Ghost {
    /// Tells the ghost of an event, with the references that SHIORI would give it. `None` means
    /// that no label takes it.
    ///
    /// `OnTalk` is a random talk, and plays a paused or queued one first. `OnSecondChange` does what
    /// [`Ghost::tick`] does, and repeated `OnMouseMove` over one region becomes `OnStroke`.
    pub fn event(&mut self, id: &str, references: &[&str]) -> Option<Talk> {
        self.dispatch(id, references, false)
    }

    /// While the ghost `is_occupied` with a talk or a menu, only the event's own label may speak.
    pub(crate) fn dispatch(
        &mut self,
        id: &str,
        references: &[&str],
        is_occupied: bool,
    ) -> Option<Talk> {
        self.save_if_due();
        match self.has_satori() {
            true => self.satori_event(id, references, is_occupied),
            false => self.dispatch_pasta(id, references, is_occupied),
        }
    }

    pub(super) fn dispatch_pasta(
        &mut self,
        id: &str,
        references: &[&str],
        is_occupied: bool,
    ) -> Option<Talk> {
        let event = &*name::key(id);
        let own = match event {
            "OnSecondChange" => return self.second_change(references, is_occupied),
            "OnMouseMove" if !is_occupied => self.mouse_move(references),
            RANDOM_TALK => self.random_talk(event, references),
            "OnMouseDoubleClick" | "OnAITalk" => {
                self.plain_event(event, references).or_else(|| self.random_talk(event, references))
            }
            "OnSurfaceRestore" => {
                self.plain_event(event, references).or_else(|| self.usual_faces(is_occupied))
            }
            "OnChoiceSelect" | "OnAnchorSelect" => self.link(event, references),
            _ => {
                let reaches_default =
                    !is_occupied && Event::reaches_default_handler(event, references);
                let names = [event, DEFAULT_HANDLER];
                return self.handle(&names[..=usize::from(reaches_default)], event, references);
            }
        };
        if own.is_some() || is_occupied || !Event::reaches_default_handler(event, references) {
            return own;
        }
        self.handle(&[DEFAULT_HANDLER], event, references)
    }

    /// The interval before the next random talk starts now.
    pub(crate) fn restart_interval(&mut self) {
        self.runtime.world.last_spoke.take();
        self.life.rearm((self.runtime.world.clock)());
    }

    /// Lets time pass; call it about once a second. If the ghost `may_speak`, gives the rest of a talk
    /// whose background call is answered, or a timer's talk, `OnHour` or a random talk that is due.
    /// What an `OnSecondChange` label says comes before those.
    pub fn tick(&mut self, may_speak: bool) -> Option<Talk> {
        self.event("OnSecondChange", &["0", "0", "0", if may_speak { "1" } else { "0" }])
    }

    /// Starts one of the event's labels, and nothing else that the engine would make of the event.
    pub(crate) fn plain_event(&self, id: &str, references: &[&str]) -> Option<Talk> {
        self.handle(&[id], id, references)
    }

    /// Runs the label of exactly this name for an event whose reply nobody will hear. Variables
    /// keep what it sets, but it uses up no talk: if it speaks, its cards go back into their decks.
    pub(crate) fn notify(&mut self, id: &str, references: &[&str]) {
        let event = &*name::key(id);
        self.save_if_due();
        if self.has_satori() && self.notify_satori(id, references) {
            return;
        }
        if event == "OnSecondChange" && !may_speak(references) {
            self.life.note_cannot_speak(&self.runtime.world);
        }
        if event == "OnSecondChange" {
            self.go_on_unheard();
        }
        if self.has_event(event) {
            self.run_unheard(|| self.plain_event(event, references));
        }
    }

    pub(super) fn run_unheard(&self, start: impl FnOnce() -> Option<Talk>) {
        let (world, decks) = (&self.runtime.world, &self.runtime.decks);
        let before = (world.talk_count.get(), world.last_spoke.get(), self.parked.paused.take());
        decks.borrow_mut().start_journal();
        world.visits.borrow_mut().start_journal();
        start().into_iter().for_each(Talk::run_unheard);
        let has_spoken = world.talk_count.get() != before.0;
        decks.borrow_mut().end_journal(has_spoken);
        world.visits.borrow_mut().end_journal(has_spoken);
        world.talk_count.set(before.0);
        world.last_spoke.set(before.1);
        self.parked.paused.replace(before.2);
    }

    /// Whether the event has a label.
    pub(crate) fn has_event(&self, id: &str) -> bool {
        self.runtime.rules().takes_events && self.runtime.events().takes(&name::key(id))
            || self.has_satori() && self.satori_takes(id)
    }

    fn usual_faces(&self, is_occupied: bool) -> Option<Talk> {
        if is_occupied || !self.runtime.rules().takes_events {
            return None;
        }
        let machine = Machine::new(self.runtime.clone(), true);
        machine.enter(Machine::restore_faces);
        Some(Talk::new(machine, &self.parked)).filter(|talk| !talk.is_empty())
    }

    /// A click on a `\q` or an `\_a` that the author wrote.
    fn link(&mut self, event: &str, references: &[&str]) -> Option<Talk> {
        let id = references.first().copied().filter(|id| self.has_event(id));
        // SSP itself fires an ID that starts with `On`; ninix does not.
        match id {
            Some(id) if id.starts_with("On") => self.event(id, &[]),
            _ => self.plain_event(event, references).or_else(|| self.plain_event(id?, &[])),
        }
    }

    fn second_change(&mut self, references: &[&str], is_occupied: bool) -> Option<Talk> {
        let world = self.runtime.world.clone();
        self.go_on_unheard();
        if !may_speak(references) {
            self.life.note_cannot_speak(&world);
        } else if is_occupied {
            let mut references = references.to_vec();
            references.resize(references.len().max(MAY_SPEAK + 1), "");
            references[MAY_SPEAK] = "0";
            return self.plain_event("OnSecondChange", &references).filter(|talk| !talk.is_empty());
        }
        let own = self.plain_event("OnSecondChange", references);
        if own.as_ref().is_some_and(Talk::has_output) {
            return own;
        }
        if may_speak(references)
            && let Some(talk) = self.answered_talk().or_else(|| self.due_timer())
        {
            return Some(talk);
        }
        if self.runtime.is_auto_talk_paused.get() {
            self.restart_interval();
            return own.filter(|talk| !talk.is_empty());
        }
        let interval = if self.has_satori_interval() {
            (0, 0)
        } else {
            world.talk_interval(&self.runtime.config.ghost)
        };
        let mut timed = None;
        while timed.is_none() {
            timed = match self.life.next_due(&world, interval, may_speak(references)) {
                Some(Due::Hour) => self.plain_event("OnHour", &[]),
                Some(Due::RandomTalk) => return self.random_talk(RANDOM_TALK, &[]),
                None => break,
            };
        }
        timed.or(own.filter(|talk| !talk.is_empty()))
    }

    fn mouse_move(&mut self, references: &[&str]) -> Option<Talk> {
        let own = self.plain_event("OnMouseMove", references);
        let (spot, region) = (references.get(3).unwrap_or(&"0"), references.get(4).unwrap_or(&""));
        let is_stroke = self.life.note_mouse_move(spot, region, (self.runtime.world.clock)());
        if !is_stroke || own.as_ref().is_some_and(Talk::has_output) {
            return own;
        }
        self.plain_event("OnStroke", references).or(own)
    }

    pub(super) fn random_talk(&mut self, event: &str, references: &[&str]) -> Option<Talk> {
        match self.parked.paused.take().filter(|talk| talk.state() == TalkState::Paused) {
            Some(mut paused) => {
                paused.resume();
                self.life.rearm((self.runtime.world.clock)());
                Some(paused)
            }
            None if self.has_satori() => self
                .queued_talk()
                .or_else(|| self.satori_random_talk(&self.occasion(event, references))),
            None => self.queued_talk().or_else(|| self.handle(&[RANDOM_TALK], event, references)),
        }
    }

    /// Starts a label for the first of these events that has one taking part.
    pub(super) fn handle(&self, names: &[&str], event: &str, references: &[&str]) -> Option<Talk> {
        let hour = || (self.runtime.world.clock)().0.hour();
        let tried = |name: &&str| self.runtime.events().tried(&name::key(name), references, hour);
        let groups: Vec<_> = names.iter().flat_map(tried).collect();
        if groups.is_empty() || !self.runtime.rules().takes_events {
            return None;
        }
        let is_heard = event != "OnTranslate" && Event::of(event).kind != EventKind::Resource;
        let machine = Machine::new(self.runtime.clone(), is_heard);
        let positional = references.iter().map(|text| Value::from(*text)).collect();
        let arguments = Arguments { positional, ..Arguments::default() };
        let started = machine.enter(|machine| {
            Event::variables(event, references)
                .into_iter()
                .try_for_each(|(name, value)| machine.set_local(&name, value))?;
            groups.iter().try_fold(false, |started, names| {
                Ok(started || machine.start_event(names, &arguments)?)
            })
        });
        // Even with nothing drawn, a condition may have failed.
        let talk = Talk::new(machine, &self.parked);
        (started == Some(true) || !talk.is_empty()).then_some(talk)
    }
}
