//! The pace of each speaker.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::SakuraRenderer;
use crate::config::Config;
use crate::dictionary::Dictionary;
use crate::name::Name;
use crate::pacing::Pace;

pub(crate) struct Paces {
    common: Rc<Pace>,
    by_speaker: BTreeMap<Name, Rc<Pace>>,
}

impl Paces {
    pub(super) fn new(config: &Config) -> Self {
        let pace = |own| Rc::new(Pace::new(own, &config.wait));
        let by_speaker =
            config.actor.iter().map(|(name, actor)| (name.clone(), pace(&actor.wait))).collect();
        Self { common: pace(&config.wait), by_speaker }
    }

    pub(super) fn of(&self, speaker: Option<&Name>) -> Rc<Pace> {
        speaker.and_then(|name| self.by_speaker.get(name)).unwrap_or(&self.common).clone()
    }

    pub(super) fn renderer(&self, dictionary: &Dictionary) -> SakuraRenderer {
        // Tokens spell a name as the dictionary does, which pasta.toml need not.
        let spelled = |name: &Name| {
            dictionary.speaker(name.key()).map_or(name, |speaker| &speaker.name).to_string()
        };
        SakuraRenderer {
            normal_ms: self.common.normal_ms,
            normal_ms_by_speaker: self
                .by_speaker
                .iter()
                .map(|(name, pace)| (spelled(name), pace.normal_ms))
                .collect(),
            ..SakuraRenderer::default()
        }
    }
}
