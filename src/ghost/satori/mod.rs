//! The life of a ghost that has Satori dictionaries: its start, its events and its ticks.

mod events;
mod import;
mod mouse;
mod resources;
mod start;
mod ticks;

use super::{Ghost, Talk};
use crate::baseware::Event;
use crate::runtime::{Frame, Machine, Outcome};
use crate::satori::{Setting, marks};
use mouse::Mouse;

#[derive(Default)]
pub(super) struct SatoriLife {
    /// What `OnSatoriBoot` has made for the first boot event.
    boot_script: Option<String>,
    mouse: Mouse,
    /// The talk count when the last tick came.
    talks_seen: u64,
    seconds_unsaved: i32,
}

/// An event as Satori's talks see it.
#[derive(Clone)]
pub(super) struct Occasion {
    id: String,
    /// With their marks.
    references: Vec<String>,
    /// What `Ａ０` and the rest are.
    arguments: Vec<String>,
    /// It comes from another machine, and is not among those that the dictionary trusts.
    is_external: bool,
}

impl Occasion {
    fn reference(&self, index: usize) -> String {
        self.references.get(index).map(|it| marks::plain(it).into_owned()).unwrap_or_default()
    }
}

impl Ghost {
    pub(crate) fn has_satori(&self) -> bool {
        self.runtime.dictionary.satori().is_some()
    }

    /// Whether it has Pasta labels that may take the event at hand.
    pub(crate) fn hears_pasta(&self) -> bool {
        let runtime = &self.runtime;
        runtime.dictionary.satori().is_none_or(|satori| {
            satori.is_mixed
                && (!runtime.peers.is_external.get() || runtime.config.shiori.allow_external)
        })
    }

    pub(super) fn occasion(&self, id: &str, references: &[&str]) -> Occasion {
        // The script to be translated is the ghost's own.
        let marked = |(index, text): (usize, &&str)| match (id, index) {
            ("OnTranslate", 0) => marks::outside_script(text),
            _ => marks::outside(text),
        };
        let is_trusted = || {
            let (prefixes, id) =
                (self.runtime.world.satori_setting(Setting::TrustedEvents), id.to_lowercase());
            let prefixes = marks::plain(&prefixes).to_lowercase();
            prefixes
                .split(['、', ','])
                .any(|it| it == "全部" || !it.is_empty() && id.starts_with(it))
        };
        Occasion {
            id: id.to_owned(),
            references: references.iter().enumerate().map(marked).collect(),
            arguments: Vec::new(),
            // What has no ID is the ghost's own doing, whoever sent the last event.
            is_external: !id.is_empty() && self.runtime.peers.is_external.get() && !is_trusted(),
        }
    }

    fn has_satori_talk(&self, name: &str) -> bool {
        self.runtime.satori_talks(name).next().is_some()
    }

    /// Does something on a machine of its own, which knows of the event.
    fn on_machine<T>(
        &self,
        occasion: &Occasion,
        is_heard: bool,
        work: impl FnOnce(&Machine) -> Outcome<T>,
    ) -> (Talk, Option<T>) {
        let machine = Machine::new(self.runtime.clone(), is_heard);
        if self.hears_pasta() {
            let plain: Vec<_> = occasion.references.iter().map(|it| marks::plain(it)).collect();
            let plain: Vec<_> = plain.iter().map(|it| &**it).collect();
            machine.replace_locals(Event::variables(&occasion.id, &plain).into_iter().collect());
        }
        machine.set_event(&occasion.id, occasion.references.clone(), occasion.is_external);
        machine.set_arguments(occasion.arguments.clone());
        let result = machine.enter(work);
        (Talk::new(machine, &self.parked), result)
    }

    /// The talk that `start` makes. Nothing if it has nothing to play.
    fn reply(
        &self,
        occasion: &Occasion,
        start: impl FnOnce(&Machine) -> Outcome<()>,
    ) -> Option<Talk> {
        let (talk, _) = self.on_machine(occasion, occasion.id != "OnTranslate", start);
        (talk.machine().has_script() || !talk.is_empty()).then_some(talk)
    }

    /// Plays one of the talks or labels of this name.
    fn play_named(&self, occasion: &Occasion, name: &str) -> Option<Talk> {
        self.reply(occasion, |machine| {
            machine.pick_talk(name)?.map_or(Ok(()), |label| machine.play_talk(label, Frame::Talk))
        })
    }

    /// For a name that is tried often and seldom there, this spares setting a machine up.
    fn play_if_there(&self, occasion: &Occasion, name: &str) -> Option<Talk> {
        let is_there =
            !self.runtime.dictionary.labels_named(None, &crate::name::key(name)).is_empty();
        is_there.then(|| self.play_named(occasion, name))?
    }

    /// Runs one of Satori's talks of this name for what it does, and gives its script.
    fn run_satori_talk(&self, name: &str) -> Option<String> {
        let run = |machine: &Machine| {
            machine.pick_talk(name)?.map(|it| machine.call_talk(it)).transpose()
        };
        self.has_satori_talk(name)
            .then(|| self.on_machine(&self.occasion("", &[]), false, run).1)??
    }
}
