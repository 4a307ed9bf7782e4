//! Which label answers an event, and what it learns about it.

use super::life::Due;
use super::{Ghost, Talk, TalkState};
use crate::runtime::Machine;
use crate::{Arguments, Value, name};

pub(crate) const RANDOM_TALK: &str = "OnTalk";
const DEFAULT_HANDLER: &str = "OnDefault";

/// A name that ends in `*` stands for all that start with it.
const NOT_FOR_THE_DEFAULT_HANDLER: &[&str] = &[
    // Periodic.
    "OnSecondChange",
    "OnMinuteChange",
    "OnHourTimeSignal",
    "OnTalk",
    "OnHour",
    "OnStroke",
    "OnMouseMove",
    "OnMouseWheel",
    "OnMouseEnter*",
    "OnMouseLeave*",
    "OnMouseHover",
    "OnMouseDown*",
    "OnMouseUp*",
    "OnMouseDrag*",
    "OnMouseGesture",
    "OnBatteryNotify",
    "OnGamepadAxisMove",
    // Bookkeeping.
    "OnTranslate",
    "OnInitialize",
    "OnDestroy",
    "OnSurface*",
    "OnBalloonBreak",
    "OnBalloonClose",
    "OnBalloonTimeout",
    "OnNotify*",
    "OnOther*",
    "OnCache*",
    "OnChoiceEnter",
    "OnChoiceHover",
    "OnAnchorEnter",
    "OnAnchorHover",
    "OnDisplay*",
    "OnBasewareUpdat*",
    "OnFileDropping",
    "OnURLDragDropping",
    "OnOffscreen",
    "OnOverlap",
    "OnDarkTheme",
    "OnLanguageChange",
    "OnSysResource*",
    "OnShellScaling",
    "OnBalloonScaling",
    "OnDressupChanged",
    // Silence makes the host try another event.
    "OnFirstBoot",
    "OnGhostChanging",
    "OnGhostChanged",
    "OnGhostCalled",
    "OnVanished",
    "OnCloseAll",
    "OnChoiceSelectEx",
    "OnAnchorSelectEx",
    "OnUserInputCancel",
    "OnMouseClickEx",
    "OnMouseDoubleClickEx",
    "OnMouseMultipleClick*",
    "OnInstallCompleteEx",
    "OnInstallCompleteAll",
];

fn has_default_handler(event: &str) -> bool {
    let is_listed = |listed: &&str| {
        listed.strip_suffix('*').map_or(*listed == event, |prefix| event.starts_with(prefix))
    };
    event.starts_with("On") && !NOT_FOR_THE_DEFAULT_HANDLER.iter().any(is_listed)
}

/// The local variables that an event starts with.
pub(crate) fn event_variables(event: &str, references: &[&str]) -> Vec<(String, Value)> {
    let numbered = references
        .iter()
        .enumerate()
        .map(|(index, text)| (format!("r{index}"), Value::from(*text)));
    let mut variables: Vec<_> = numbered.collect();
    let mut add = |names: &[&str], value: Value| {
        variables.extend(names.iter().map(|name| ((*name).to_owned(), value.clone())))
    };
    add(&["イベント", "event"], event.into());
    if event.starts_with("OnMouse") || event == "OnStroke" {
        let text = |index: usize| references.get(index).copied().unwrap_or_default();
        let number = |index| Value::parse_number(text(index)).unwrap_or(Value::Int(0));
        add(&["x"], number(0));
        add(&["y"], number(1));
        add(&["対象", "spot"], number(3));
        add(&["部位", "region"], text(4).into());
    }
    variables
}

impl Ghost {
    /// Tells the ghost of an event, with the references that SHIORI would give it. `None` means
    /// that no label takes it.
    ///
    /// `OnTalk` is a random talk, and goes on with a paused one first. `OnSecondChange` does what
    /// [`Ghost::tick`] does, and repeated `OnMouseMove` over one region becomes `OnStroke`.
    pub fn event(&mut self, id: &str, references: &[&str]) -> Option<Talk> {
        let event = &*name::key(id);
        self.save_if_due();
        match event {
            "OnSecondChange" => self.second_change(references),
            "OnMouseMove" => self.mouse_move(references),
            RANDOM_TALK => self.random_talk(event, references),
            "OnMouseDoubleClick" | "OnAITalk" => self
                .plain_event(event, references)
                .or_else(|| self.random_talk(event, references))
                .or_else(|| self.handle(&[DEFAULT_HANDLER], event, references)),
            _ if has_default_handler(event) => {
                self.handle(&[event, DEFAULT_HANDLER], event, references)
            }
            _ => self.plain_event(event, references),
        }
    }

    /// Lets time pass; call it about once a second. Gives a random talk or `OnHour` when one is
    /// due and the ghost `may_speak`, or what an `OnSecondChange` label says.
    pub fn tick(&mut self, may_speak: bool) -> Option<Talk> {
        self.event("OnSecondChange", &["0", "0", "0", if may_speak { "1" } else { "0" }])
    }

    /// Starts the label of exactly this name, and nothing that the engine would make of the event.
    pub(crate) fn plain_event(&self, id: &str, references: &[&str]) -> Option<Talk> {
        self.handle(&[id], id, references)
    }

    /// Runs the label of exactly this name for an event whose reply nobody will hear. Variables
    /// keep what it sets, but it uses up no talk: if it speaks, its cards go back into their decks.
    pub(crate) fn notify(&mut self, id: &str, references: &[&str]) {
        let event = &*name::key(id);
        self.save_if_due();
        if !self.has_event(event) {
            return;
        }
        let (world, decks) = (&self.runtime.world, &self.runtime.decks);
        let before = (world.talk_count.get(), world.last_spoke.get(), self.chain.take());
        decks.borrow_mut().start_journal();
        if let Some(mut talk) = self.plain_event(event, references) {
            talk.past_clicks().for_each(drop);
        }
        decks.borrow_mut().end_journal(world.talk_count.get() != before.0);
        world.talk_count.set(before.0);
        world.last_spoke.set(before.1);
        self.chain.replace(before.2);
    }

    /// Whether a global label has exactly this name. A story takes no events.
    pub(crate) fn has_event(&self, id: &str) -> bool {
        self.runtime.story().is_none()
            && !self.runtime.dictionary.labels_named(None, &name::key(id)).is_empty()
    }

    fn second_change(&mut self, references: &[&str]) -> Option<Talk> {
        let own = self.plain_event("OnSecondChange", references);
        if own.as_ref().is_some_and(Talk::has_output) {
            return own;
        }
        let world = self.runtime.world.clone();
        let may_speak = references.get(3).is_none_or(|flag| matches!(*flag, "1" | "true"));
        let interval = world.talk_interval(&self.runtime.config.ghost);
        let mut timed = None;
        while timed.is_none() {
            timed = match self.life.next_due(&world, interval, may_speak) {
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

    fn random_talk(&mut self, event: &str, references: &[&str]) -> Option<Talk> {
        match self.chain.take().filter(|talk| talk.state() == TalkState::Paused) {
            Some(mut paused) => {
                paused.resume();
                self.life.rearm((self.runtime.world.clock)());
                Some(paused)
            }
            None => self.handle(&[RANDOM_TALK], event, references),
        }
    }

    /// Starts a label of the first of these names that has one taking part.
    fn handle(&self, names: &[&str], event: &str, references: &[&str]) -> Option<Talk> {
        if !names.iter().any(|name| self.has_event(name)) {
            return None;
        }
        let machine = Machine::new(self.runtime.clone(), event != "OnTranslate");
        let positional = references.iter().map(|text| Value::from(*text)).collect();
        let arguments = Arguments { positional, ..Arguments::default() };
        let started = machine.enter(|machine| {
            event_variables(event, references)
                .into_iter()
                .try_for_each(|(name, value)| machine.set_local(&name, value))?;
            names.iter().try_fold(false, |started, name| {
                Ok(started || machine.start_event(name, &arguments)?)
            })
        });
        // Even with nothing drawn, a condition may have failed.
        let talk = Talk::new(machine, &self.chain);
        (started == Some(true) || !talk.is_empty()).then_some(talk)
    }
}
