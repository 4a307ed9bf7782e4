//! The face that each actor usually has.

use std::cell::RefCell;
use std::collections::BTreeMap;

use crate::config::Config;
use crate::dictionary::{Dictionary, Speaker};
use crate::name::Name;

/// The spots that appear with the ghost. Any other appears when it first speaks.
pub(crate) const MAIN_SPOTS: u32 = 2;

pub(crate) struct UsualFaces {
    /// With the actor's own spot.
    by_actor: BTreeMap<Name, (u32, String)>,
    /// Whose face each spot goes back to, and whether that actor has appeared.
    by_spot: RefCell<BTreeMap<u32, (Speaker, bool)>>,
}

impl UsualFaces {
    pub(super) fn new(config: &Config, dictionary: &Dictionary) -> Self {
        let (mut by_actor, mut by_spot) = (BTreeMap::new(), BTreeMap::new());
        for speaker in &dictionary.tables.speakers {
            if let Some(face) = config.actor.get(&speaker.name).and_then(|it| it.surface.as_ref()) {
                by_actor.insert(speaker.name.clone(), (speaker.spot, face.to_string()));
                by_spot.entry(speaker.spot).or_insert((speaker.clone(), speaker.spot < MAIN_SPOTS));
            }
        }
        Self { by_actor, by_spot: by_spot.into() }
    }

    /// The face for a speech. Of actors who share a spot, the last to speak is the one who is there.
    pub(super) fn enter(&self, speaker: &Speaker) -> Option<&str> {
        let (own_spot, face) = self.by_actor.get(&speaker.name)?;
        if *own_spot == speaker.spot {
            self.by_spot.borrow_mut().insert(speaker.spot, (speaker.clone(), true));
        }
        Some(face)
    }

    pub(super) fn has(&self, speaker: &Speaker) -> bool {
        self.by_actor.contains_key(&speaker.name)
    }

    pub(crate) fn on_spot(&self, spot: u32) -> Option<&str> {
        Some(&self.by_actor.get(&self.by_spot.borrow().get(&spot)?.0.name)?.1)
    }

    /// The actors who have one and have appeared, with spot 0 last.
    pub(super) fn on_stage(&self) -> Vec<Speaker> {
        let by_spot = self.by_spot.borrow();
        by_spot.values().rev().filter(|(_, is_shown)| *is_shown).map(|it| it.0.clone()).collect()
    }
}
