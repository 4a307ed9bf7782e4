//! A character is invisible until a script gives it a surface, so none is left without one.

use std::collections::{BTreeMap, BTreeSet};

use super::script;
use crate::baseware::{Descript, Event, EventKind, Phase};
use crate::runtime::{MAIN_SPOTS, Runtime};
use crate::{SakuraRenderer, Token};

pub(super) struct Faces {
    descript: Descript,
    /// The first surface of each spot. Empty until the ghost has appeared.
    first: BTreeMap<u32, String>,
    /// The spots that have been given one since their windows were made.
    shown: BTreeSet<u32>,
}

impl Faces {
    pub(super) fn new(descript: Descript) -> Self {
        Self { descript, first: BTreeMap::new(), shown: BTreeSet::new() }
    }

    /// Opens the reply to an event with the surfaces that are missing.
    pub(super) fn complete(&mut self, reply: &mut String, event: Event, runtime: &Runtime) {
        // Silence brings another event, except after the last of a boot's.
        let is_last_try = event.phase == Phase::Boot && event.kind == EventKind::Happening;
        if reply.is_empty() && !is_last_try {
            return;
        }
        let has_appeared = !self.first.is_empty();
        let mut in_use = BTreeSet::new();
        if event.phase == Phase::Boot || event.phase == Phase::Return && !has_appeared {
            self.shown.clear();
            let cast = &runtime.dictionary.tables.speakers;
            let main = cast.iter().map(|speaker| speaker.spot).filter(|spot| *spot < MAIN_SPOTS);
            in_use.extend(main.chain([0]).chain(self.first.keys().copied()));
        } else if !has_appeared || !self.may_bring_a_new_spot(reply) {
            return;
        }
        let mut spots = script::spots(reply);
        in_use.extend(spots.keys());
        let mut tokens = Vec::new();
        let switch_to = |spot| Token::Speaker { name: String::new(), spot };
        for spot in in_use.into_iter().rev().filter(|spot| self.shown.insert(*spot)) {
            let used = spots.remove(&spot).unwrap_or_default();
            let id = runtime.faces.on_spot(spot).or(self.first.get(&spot).map(String::as_str));
            let id = id.unwrap_or(self.descript.default_surface(spot)).to_owned();
            if used.starts_faceless || used.first_surface.is_none() {
                tokens.extend([switch_to(spot), Token::Surface { id: id.clone() }]);
            }
            self.first.entry(spot).or_insert(used.first_surface.unwrap_or(id));
        }
        if let [.., last_switch, _] = &tokens[..] {
            // A script starts on spot 0.
            let back = (*last_switch != switch_to(0)).then(|| switch_to(0));
            script::open_with(reply, &SakuraRenderer::default().render(tokens.iter().chain(&back)));
        }
    }

    /// Spares nearly every reply from being read again.
    fn may_bring_a_new_spot(&self, reply: &str) -> bool {
        reply.contains(r"\p")
            || reply.contains(r"\_s")
            || !self.shown.contains(&1) && reply.contains(r"\1")
    }
}
