//! Which labels an event tries, and which event a label answers.

use crate::baseware::{Event, RANDOM_TALK, label_name};
use crate::config::Config;
use crate::dictionary::Dictionary;
use crate::name::{self, Name};

const HOUR: &str = "OnHour";
/// Random talk in a ghost that has no `OnTalk` label.
const CONVERSATION: &str = "会話";
const OTHER: [&str; 2] = ["その他", "Other"];
/// The events that first try longer names, and what those start with.
const FAMILIES: [(&str, [&str; 2]); 3] = [
    (HOUR, ["時報", "OnHour"]),
    ("OnMouseDoubleClick", ["つっつき反応", "OnPoke"]),
    ("OnStroke", ["さわり反応", "OnTouch"]),
];

#[derive(Clone, Copy)]
pub(crate) struct EventLabels<'a> {
    pub dictionary: &'a Dictionary,
    pub config: &'a Config,
}

impl<'a> EventLabels<'a> {
    /// The names of existing labels, in the order of trying. The names of one group share a deck.
    pub(crate) fn tried(
        self,
        event: &str,
        references: &[&str],
        hour: impl FnOnce() -> i8,
    ) -> Vec<Vec<&'a str>> {
        let mut names = Vec::new();
        if let Some((_, starts)) = FAMILIES.iter().find(|(family, _)| *family == event) {
            let endings = match event {
                HOUR => vec![format!("{:02}", hour())],
                _ => self.mouse_endings(references),
            };
            let endings = endings.iter().map(String::as_str).chain(OTHER);
            names.extend(endings.flat_map(|ending| starts.map(|start| [start, ending].concat())));
        }
        let own = label_name(event);
        let names = names.iter().map(String::as_str).chain([&*own]);
        names.map(|name| self.group(name)).filter(|group| !group.is_empty()).collect()
    }

    /// Whether the event has a label at some hour, or with some references.
    pub(crate) fn takes(self, event: &str) -> bool {
        let is_family = FAMILIES.iter().any(|(family, _)| *family == event);
        let takes_it = |label| self.event_of(self.dictionary[label].name.key()) == Some(event);
        !self.group(&label_name(event)).is_empty()
            || is_family && self.dictionary.labels_starting(None, "").iter().copied().any(takes_it)
    }

    /// The event for which the engine or a baseware runs the global labels of this name.
    pub(crate) fn event_of<'n>(self, label: &'n str) -> Option<&'n str>
    where
        'a: 'n,
    {
        let mut aliases = self.config.scene.alias.iter();
        match aliases.find(|(_, labels)| labels.iter().any(|it| it.key() == label)) {
            Some((event, _)) => Self::named_by(event.key()).or(Some(event.key())),
            None if label == CONVERSATION && self.label(RANDOM_TALK).is_none() => Some(RANDOM_TALK),
            None => Self::named_by(label),
        }
    }

    pub(crate) fn is_event(self, label: &str) -> bool {
        self.event_of(label).is_some()
    }

    /// The event that tries this name in any ghost.
    pub(crate) fn named_by(label: &str) -> Option<&str> {
        if Event::is_known(label) {
            return Some(label);
        }
        let is_hour = |ending: &str| {
            OTHER.contains(&ending)
                || ending.len() == 2 && ending.parse().is_ok_and(|it: u8| it < 24)
        };
        FAMILIES.iter().find_map(|(event, starts)| {
            let ending = starts.iter().find_map(|start| label.strip_prefix(start))?;
            (if *event == HOUR { is_hour(ending) } else { !ending.is_empty() }).then_some(*event)
        })
    }

    /// The label that takes whatever the others of each family leave, in both languages.
    pub(crate) fn fallbacks() -> impl Iterator<Item = String> {
        let pairs = FAMILIES.into_iter().flat_map(|(_, starts)| starts.into_iter().zip(OTHER));
        pairs.map(|(start, other)| [start, other].concat())
    }

    /// What `時報7`, or the bare start of a family's names, was meant to be.
    pub(crate) fn completed(label: &str) -> Option<String> {
        let of_hour = FAMILIES[0].1.iter().find_map(|start| {
            let hour = label.strip_prefix(start)?.trim_end_matches('時').parse::<u8>().ok()?;
            (hour <= 24).then(|| format!("{start}{:02}", hour % 24))
        });
        let is_bare = |name: &String| OTHER.iter().any(|it| name.strip_suffix(it) == Some(label));
        of_hour.or_else(|| Self::fallbacks().find(is_bare))
    }

    /// Whether only a poke or a stroke on the right place runs the labels of this name.
    pub(crate) fn needs_region(self, label: &str) -> bool {
        let is_aliased = self.config.scene.alias.values().flatten().any(|it| it.key() == label);
        let has_ending = |start| label.strip_prefix(start).is_some_and(|it| !it.is_empty());
        !is_aliased && !Event::is_known(label) && mouse_starts().any(has_ending)
    }

    /// Every name that pokes and strokes may try on a shell with these regions.
    pub(crate) fn mouse_labels<'r>(
        self,
        regions: impl IntoIterator<Item = &'r str>,
    ) -> Vec<String> {
        let parts = regions.into_iter().chain(OTHER).map(in_name).filter(|it| !it.is_empty());
        let parts: Vec<_> = parts.collect();
        let actors = self.dictionary.tables.speakers.iter().map(|it| in_name(it.name.key()));
        let mut labels = Vec::new();
        for actor in std::iter::once(String::new()).chain(actors) {
            for start in mouse_starts() {
                labels.extend(parts.iter().map(|part| format!("{start}{actor}{part}")));
            }
        }
        labels
    }

    /// The name and its aliases, as far as labels have them.
    pub(crate) fn group(self, name: &str) -> Vec<&'a str> {
        let own = self.label(name);
        let own = own.or_else(|| (name == RANDOM_TALK).then(|| self.label(CONVERSATION))?);
        let aliases = self.config.scene.alias.iter().filter(|(it, _)| label_name(it.key()) == name);
        let mut group = Vec::from_iter(own);
        for alias in aliases.flat_map(|(_, labels)| labels).map(Name::key) {
            group.extend(self.label(alias).filter(|alias| !group.contains(alias)));
        }
        group
    }

    fn label(self, name: &str) -> Option<&'a str> {
        Some(self.dictionary[*self.dictionary.labels_named(None, name).first()?].name.key())
    }

    /// The actor with the region, the actor with any region, and the region.
    fn mouse_endings(self, references: &[&str]) -> Vec<String> {
        let spot = references.get(3).and_then(|spot| spot.parse().ok()).unwrap_or(0);
        let region = references.get(4).map(|it| in_name(it)).filter(|it| !it.is_empty());
        let actors = self.dictionary.tables.speakers.iter().filter(|actor| actor.spot == spot);
        let actors: Vec<_> = actors.map(|actor| in_name(actor.name.key())).collect();
        let parts = region.as_deref().into_iter().chain(OTHER);
        let endings =
            parts.flat_map(|part| actors.iter().map(move |actor| format!("{actor}{part}")));
        endings.chain(region.clone()).collect()
    }
}

/// A label's name has no room for the space of `Dr. Lee`.
fn in_name(text: &str) -> String {
    name::key(text).replace(|c| !unicode_ident::is_xid_continue(c), "")
}

/// What the names of labels for pokes and strokes start with.
fn mouse_starts() -> impl Iterator<Item = &'static str> {
    FAMILIES.into_iter().filter(|(event, _)| *event != HOUR).flat_map(|(_, starts)| starts)
}
