//! Which talk answers an event, and what Satori does where none is written.

use super::Occasion;
use crate::baseware::RANDOM_TALK;
use crate::ghost::{Ghost, Talk};
use crate::runtime::{Candidates, DEFERRED_CALL, Frame};
use crate::satori::script::CHOICE_SEPARATOR;
use crate::satori::{EVENT_ALIASES, Info, marks, number};
use crate::syntax::satori::Search;

const SITE_MENUS: [&str; 3] =
    ["sakura.recommendsites", "kero.recommendsites", "sakura.portalsites"];

/// An event's own name and its alias, and then those of the events that it falls back on.
fn stages(event: &str) -> impl Iterator<Item = (&str, Option<&'static str>)> {
    let row = |event: &str| EVENT_ALIASES.iter().find(|(known, ..)| *known == event);
    let events = std::iter::successors(Some(event), move |event| row(event)?.2);
    events.map(move |event| (event, row(event).map(|(_, alias, _)| *alias)))
}

impl Ghost {
    /// Whether one of Satori's talks would answer the event.
    pub(in crate::ghost) fn satori_takes(&self, event: &str) -> bool {
        let has = |name| self.has_satori_talk(name);
        stages(event).any(|(event, alias)| has(event) || alias.is_some_and(has))
            || event == RANDOM_TALK && has("")
    }

    pub(in crate::ghost) fn satori_event(
        &mut self,
        id: &str,
        references: &[&str],
        is_occupied: bool,
    ) -> Option<Talk> {
        self.do_what_satori_wants();
        let mut occasion = self.occasion(id, references);
        self.take_note(&mut occasion, references);
        let talk = match id {
            "OnSecondChange" => self.satori_tick(&occasion, references, is_occupied),
            RANDOM_TALK if self.hears_pasta() => self.random_talk(id, references),
            RANDOM_TALK => self.satori_random_talk(&occasion),
            _ => self.answer(&occasion, references, is_occupied),
        };
        self.do_what_satori_wants();
        talk
    }

    /// Satori answers a NOTIFY like any other request. False if Pasta has yet to hear of it.
    pub(in crate::ghost) fn notify_satori(&mut self, id: &str, references: &[&str]) -> bool {
        let mut occasion = self.occasion(id, references);
        self.take_note(&mut occasion, references);
        if id == "OnSecondChange" {
            self.count_second();
        }
        self.run_unheard(|| self.play_own(&occasion));
        self.do_what_satori_wants();
        !self.hears_pasta()
    }

    /// One of Satori's talks that have the event's name.
    pub(super) fn play_own(&self, occasion: &Occasion) -> Option<Talk> {
        self.has_satori_talk(&occasion.id)
            .then(|| self.play_among(occasion, Candidates { name: &occasion.id, pasta: &[] }))?
    }

    fn play_among(&self, occasion: &Occasion, candidates: Candidates<'_>) -> Option<Talk> {
        self.reply(occasion, |machine| {
            machine
                .draw_talk(candidates)?
                .map_or(Ok(()), |label| machine.play_talk(label, Frame::Talk))
        })
    }

    pub(in crate::ghost) fn satori_random_talk(&self, occasion: &Occasion) -> Option<Talk> {
        self.play_named(occasion, if self.has_satori_talk(RANDOM_TALK) { RANDOM_TALK } else { "" })
    }

    /// What is kept of an event whether or not a talk answers it.
    fn take_note(&mut self, occasion: &mut Occasion, references: &[&str]) {
        match &*occasion.id {
            "OnChoiceSelect" => self.note_choice(occasion, 0),
            "OnChoiceSelectEx" | "OnChoiceEnter" => self.note_choice(occasion, 1),
            // The baseware counts the files from 0.
            "OnUpdateReady" if let Some(count) = occasion.references.first_mut() => {
                *count = number::leading(count).saturating_add(1).to_string();
            }
            _ if occasion.is_external => {}
            "OnSurfaceChange" => {
                let surfaces = &mut self.runtime.world.satori.borrow_mut().surfaces;
                surfaces.extend((0..2).zip(references.iter().map(|id| (*id).to_owned())));
                let mut change = references.get(2).into_iter().flat_map(|it| it.split(','));
                let scope = change.next().and_then(|scope| scope.parse::<u8>().ok());
                surfaces.extend(scope.map(u32::from).zip(change.next().map(str::to_owned)));
            }
            id => {
                let entries = || references.iter().map(|entry| (*entry).to_owned()).collect();
                self.runtime
                    .world
                    .satori
                    .borrow_mut()
                    .lists
                    .extend(Info::list_named(id).map(|it| (it, entries())));
            }
        }
    }

    /// Takes the label and the number off a choice's ID, and keeps all three in variables.
    fn note_choice(&mut self, occasion: &mut Occasion, index: usize) {
        let (given, world) = (occasion.reference(index), &self.runtime.world);
        let mut fields = given.split(CHOICE_SEPARATOR);
        let (id, label, place) = (fields.next().unwrap_or_default(), fields.next(), fields.next());
        let offered = world.satori.borrow().session.choices.clone();
        let mut offered = (1..).zip(offered).filter(|(number, choice)| {
            marks::plain(&choice.id) == id && place.is_none_or(|place| place == number.to_string())
        });
        // What the author wrote comes back as it was written; anything else is outside text.
        let values = match (offered.next(), label.zip(place)) {
            (Some((number, choice)), _) => [choice.id, choice.label, number.to_string()],
            (None, Some((label, place))) => [id, label, place].map(marks::outside),
            (None, None) => return,
        };
        occasion.references.iter_mut().skip(index).take(1).for_each(|it| it.clone_from(&values[0]));
        for (name, value) in ["選択ＩＤ", "選択ラベル", "選択番号"].into_iter().zip(values)
        {
            let _full_memory_is_reported_by_the_talk =
                world.set_satori_variable(name, &value, self.runtime.config.limits.memory);
        }
    }

    fn answer(
        &mut self,
        occasion: &Occasion,
        references: &[&str],
        is_occupied: bool,
    ) -> Option<Talk> {
        let id = &*occasion.id;
        if let Some(talk) = self.answer_first(occasion) {
            return talk;
        }
        let (events, hears_pasta) = (self.runtime.events(), self.hears_pasta());
        for (event, alias) in stages(id) {
            let name =
                [Some(event), alias].into_iter().flatten().find(|it| self.has_satori_talk(it));
            let pasta =
                if hears_pasta { events.group(&crate::name::key(event)) } else { Vec::new() };
            if let Some(name) = name {
                let talk = self.play_among(occasion, Candidates { name, pasta: &pasta });
                return talk.or_else(|| self.closing(occasion));
            }
            if hears_pasta
                && id != "OnMouseMove"
                && let Some(talk) = self.handle(&[event], id, references)
            {
                return Some(talk);
            }
        }
        let is_left = hears_pasta && (id == "OnMouseMove" || !events.takes(id));
        self.answer_by_default(occasion)
            .or_else(|| is_left.then(|| self.dispatch_pasta(id, references, is_occupied))?)
    }

    /// What comes before the event's own talks. The outer option says whether it does.
    fn answer_first(&mut self, occasion: &Occasion) -> Option<Option<Talk>> {
        let world = &self.runtime.world;
        match &*occasion.id {
            "OnBoot" | "OnGhostChanged" => {
                let script = self.satori.boot_script.take()?;
                self.reply(occasion, |machine| machine.finish_reply(&script, Frame::Bare, false))
                    .map(Some)
            }
            "OnClose" | "OnGhostChanging" => {
                self.play_if_there(occasion, "OnSatoriClose").map(Some)
            }
            "OnAnchorSelect" => {
                let name = occasion.reference(0);
                let is_anchor = world.satori.borrow().session.anchors.opening(&name) == Some(&name);
                is_anchor.then(|| self.play_named(occasion, &name))
            }
            DEFERRED_CALL if !occasion.is_external => {
                Some(self.reply(occasion, |it| it.run_deferred_call()))
            }
            _ => None,
        }
    }

    /// A ghost closes even with nothing to say.
    fn closing(&self, occasion: &Occasion) -> Option<Talk> {
        (occasion.id == "OnClose")
            .then(|| self.reply(occasion, |it| it.finish_reply("", Frame::Bare, false)))?
    }

    fn answer_by_default(&mut self, occasion: &Occasion) -> Option<Talk> {
        match &*occasion.id {
            "OnBoot"
            | "OnFirstBoot"
            | "OnGhostChanged"
            | "OnSurfaceRestore"
            | "OnShellChanged"
            | "OnWindowStateRestore" => self.reply(occasion, |machine| {
                machine.finish_reply(&machine.surface_resets(), Frame::Bare, false)
            }),
            "OnClose" => self.closing(occasion),
            "OnChoiceSelect" => self.play_if_there(occasion, &occasion.reference(0)),
            "OnChoiceSelectEx"
                if occasion.references.len() > 2 && !self.has_satori_talk("OnChoiceSelect") =>
            {
                let with_arguments =
                    Occasion { arguments: occasion.references[2..].to_vec(), ..occasion.clone() };
                let talk = self.play_if_there(&with_arguments, &occasion.reference(1));
                // Met with silence, the baseware would ask again without the arguments.
                let has_run = self.has_satori_talk(&occasion.reference(1));
                talk.or_else(|| {
                    has_run.then(|| self.on_machine(occasion, true, |it| it.say_nothing()).0)
                })
            }
            "OnRecommendsiteChoice" => self.reply(occasion, |machine| {
                let is_chosen = |fields: &[String]| {
                    (0..2).all(|it| {
                        fields
                            .get(it)
                            .is_some_and(|field| marks::plain(field) == occasion.reference(it))
                    })
                };
                for menu in SITE_MENUS {
                    if let Some((_, label)) =
                        machine.sites(menu)?.into_iter().find(|(fields, _)| is_chosen(fields))
                    {
                        return machine.play_talk(label, Frame::Talk);
                    }
                }
                Ok(())
            }),
            "OnCommunicate" => self.reply(occasion, |machine| {
                let speaker = occasion.reference(0);
                let said = format!(
                    "{}「{}",
                    if speaker == "user" { "ユーザ" } else { &speaker },
                    occasion.reference(1)
                );
                let found = machine.search_talk(&said, Search::Keyword)?;
                let label = found
                    .map_or_else(|| machine.pick_talk("COMMUNICATE該当なし"), |it| Ok(Some(it)))?;
                label.map_or(Ok(()), |label| machine.play_talk(label, Frame::Talk))
            }),
            _ => self.mouse_event(occasion),
        }
    }
}
