//! How long one speaker waits after each kind of character.

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::compose;

use crate::WaitKind;

const FILTER_SIZE: usize = 1024;

/// A `[wait]` table of pasta.toml. Lengths are in milliseconds.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct WaitSettings {
    normal: Option<u32>,
    dakuten: Option<u32>,
    handakuten: Option<u32>,
    leader: Option<u32>,
    comma: Option<u32>,
    period: Option<u32>,
    dakuten_chars: Option<String>,
    handakuten_chars: Option<String>,
    leader_chars: Option<String>,
    comma_chars: Option<String>,
    period_chars: Option<String>,
    line_head_prohibited: Option<String>,
    line_end_prohibited: Option<String>,
    hanging: Option<String>,
}

/// What a cluster does to the waits around it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Traits {
    /// The wait that it passes on to the end of its run.
    pub earns: Option<(u32, WaitKind)>,
    pub is_leader: bool,
    /// It belongs to the run before it.
    pub clings: bool,
    /// It is an opening bracket or the like, after which no pause may fall.
    pub opens: bool,
}

#[derive(Debug)]
pub(crate) struct Pace {
    pub normal_ms: u32,
    pub(super) leader_ms: u32,
    /// Sorted by character.
    traits: Vec<(char, Traits)>,
    /// By the low bits of a character: false for most of those that are not listed.
    may_be_listed: [bool; FILTER_SIZE],
}

impl Traits {
    fn merge(self, other: Self) -> Self {
        Self {
            earns: longer(self.earns, other.earns),
            is_leader: self.is_leader || other.is_leader,
            clings: self.clings || other.clings,
            opens: self.opens || other.opens,
        }
    }
}

pub(super) fn longer(
    first: Option<(u32, WaitKind)>,
    second: Option<(u32, WaitKind)>,
) -> Option<(u32, WaitKind)> {
    second.into_iter().chain(first).max_by_key(|(ms, _)| *ms)
}

impl Pace {
    /// A speaker's own settings, where given, win over the ghost's.
    pub(crate) fn new(own: &WaitSettings, ghost: &WaitSettings) -> Self {
        let ms = |field: fn(&WaitSettings) -> Option<u32>| field(own).or(field(ghost));
        let mut table = std::collections::BTreeMap::<char, Traits>::new();
        let mut mark = |field: fn(&WaitSettings) -> &Option<String>, default: &str, traits| {
            let set = field(own).as_deref().or(field(ghost).as_deref()).unwrap_or(default);
            // A combining mark stands for every kana that is composed with it.
            let composed = |c| ('\u{3040}'..='\u{30ff}').filter_map(move |kana| compose(kana, c));
            let marks = set.chars().filter(|c| matches!(c, '\u{3099}' | '\u{309a}'));
            let alone = marks.filter(|c| set.nfc().any(|kept| kept == *c));
            for c in set.nfc().chain(alone.flat_map(composed)) {
                let entry = table.entry(c).or_default();
                *entry = entry.merge(traits);
            }
        };
        let none = Traits::default();
        let earns = |ms: Option<u32>, kind| Traits { earns: ms.map(|ms| (ms, kind)), ..none };
        let clings = Traits { clings: true, ..none };

        let dakuten = earns(ms(|s| s.dakuten).or(Some(100)), WaitKind::Dakuten);
        mark(|s| &s.dakuten_chars, "\u{3099}゛ﾞ", dakuten);
        let handakuten = earns(ms(|s| s.handakuten).or(Some(150)), WaitKind::Handakuten);
        mark(|s| &s.handakuten_chars, "\u{309a}゜ﾟ", handakuten);
        mark(|s| &s.comma_chars, "、，､", earns(ms(|s| s.comma), WaitKind::Comma));
        mark(|s| &s.period_chars, "。．｡！？", earns(ms(|s| s.period), WaitKind::Period));
        mark(|s| &s.leader_chars, "‥…", Traits { is_leader: true, ..none });
        let line_head = "、。，．・？！゛゜ヽヾゝゞ々ー）］｝」』〕〉》】〙〗〟｠’”»!),.:;?]}｡｣､･ｰﾞﾟ";
        mark(|s| &s.line_head_prohibited, line_head, clings);
        mark(|s| &s.hanging, "、。，．,.", clings);
        let line_end = "（［｛「『〔〈《【〘〖〝｟‘“«([{｢";
        mark(|s| &s.line_end_prohibited, line_end, Traits { opens: true, ..none });

        let mut may_be_listed = [false; FILTER_SIZE];
        table.keys().for_each(|c| may_be_listed[*c as usize % FILTER_SIZE] = true);
        Self {
            may_be_listed,
            normal_ms: ms(|s| s.normal).unwrap_or(50),
            leader_ms: ms(|s| s.leader).unwrap_or(200),
            traits: table.into_iter().collect(),
        }
    }

    /// The same wait after every character.
    pub(crate) fn steady(ms: u32) -> Self {
        Self {
            normal_ms: ms,
            leader_ms: ms,
            traits: Vec::new(),
            may_be_listed: [false; FILTER_SIZE],
        }
    }

    /// False for every character that has traits, and for a few others.
    pub(super) fn ignores(&self, c: char) -> bool {
        !self.may_be_listed[c as usize % FILTER_SIZE]
    }

    /// The first character decides where a cluster may stand; any of them can earn a wait.
    pub(super) fn traits_of(&self, cluster: &str) -> Traits {
        let of = |c: char| {
            let search = || self.traits.binary_search_by_key(&c, |(known, _)| *known).ok();
            let index = (!self.ignores(c)).then(search).flatten();
            index.map(|index| self.traits[index].1).unwrap_or_default()
        };
        let mut chars = cluster.chars();
        let first = chars.next().map(of).unwrap_or_default();
        chars.fold(first, |traits, c| Traits { earns: longer(traits.earns, of(c).earns), ..traits })
    }
}
