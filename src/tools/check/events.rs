//! The names of events, and the tags that raise one.

use super::Checker;
use super::index::Role;
use crate::baseware::Event;
use crate::diagnostic::{Problems, checking as problems};
use crate::resolve::EventLabels;

/// The event that an unused label of this name was probably meant for.
pub(super) fn meant_by(name: &str) -> Option<String> {
    let completed = EventLabels::completed(name);
    if completed.is_some() || !name.starts_with(['O', 'o', '0']) {
        return completed;
    }
    let lower = name.to_lowercase();
    let tolerance = if lower.len() < 9 { 1 } else { 2 };
    let alike = Event::labels()
        .filter(|event| event.starts_with("On") && event.len().abs_diff(lower.len()) <= tolerance)
        .map(|event| (strsim::osa_distance(&lower, &event.to_lowercase()), event))
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance);
    // `OnBoot2` and `OnBoot朝` look like more talks for `OnBoot`; `OnBootSound` is its own name.
    let has_suffix = |event: &&str| {
        name.strip_prefix(*event)
            .is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_alphabetic()))
    };
    let lacks_mouse = |event: &&str| event.replacen("OnMouse", "On", 1) == name;
    let by_meaning = || match name {
        "OnRandomTalk" => Some("OnTalk"),
        _ => Event::labels().find(lacks_mouse),
    };
    let meant = alike.map(|(_, event)| event).or_else(by_meaning);
    meant.or_else(|| Event::labels().find(has_suffix)).map(str::to_owned)
}

/// Other ghosts and plug-ins send events under names of their own.
pub(crate) fn is_custom(name: &str) -> bool {
    name.strip_prefix("On").is_some_and(|rest| !rest.starts_with(char::is_lowercase))
}

pub(super) fn unhandled(checker: &Checker<'_>, reports: &mut Problems) {
    let dictionary = &checker.runtime.dictionary;
    let has_label = |name: &str| checker.runtime.events().takes(name);
    for mention in checker.index.mentions.iter().filter(|mention| mention.role == Role::Event) {
        let name = mention.name.key();
        if has_label(name) || Event::is_known(name) || checker.index.unread.contains(name) {
            continue;
        }
        let nearest = checker.suggestion(|| dictionary.nearest_label(None, name));
        if nearest.is_some() || !has_label("OnDefault") {
            let problem = problems::unhandled_event(&mention.name).suggest(nearest);
            reports.push(mention.mark(problem));
        }
    }
}
