//! The ghost's names in a line of a scenario, so that a rename can follow them there.

use super::step::{Action, Expectation, Step};
use crate::Language;

pub(crate) enum Named {
    Variable,
    /// The start of a label's name, as in a call.
    Target,
    Event,
    Speaker,
}

/// Each name is a slice of the line.
pub(crate) fn names_in(line: &str) -> Vec<(Named, &str)> {
    let value = line.split_once([':', '：']).map_or("", |(_, value)| value);
    let mut words = value.split_whitespace().map(bare);
    match Step::read(line.trim(), Language::English) {
        Ok(Step::Set(..) | Step::Expect(Expectation::Saved(..))) => {
            value.split(['=', '＝']).take(1).map(|name| (Named::Variable, bare(name))).collect()
        }
        Ok(Step::Act(Action::Label(..))) => words.take(1).map(|it| (Named::Target, it)).collect(),
        Ok(Step::Act(Action::Event(id, _))) => {
            let is_link = matches!(&*id, "OnChoiceSelect" | "OnAnchorSelect");
            words.nth(is_link.into()).map(|name| (Named::Event, name)).into_iter().collect()
        }
        Ok(Step::Expect(Expectation::Says(_) | Expectation::DoesNotSay(_))) => {
            let speakers = value.split_once([':', '：']).map(|(speakers, _)| speakers);
            let each = speakers.into_iter().flat_map(|speakers| speakers.split(['&', '＆']));
            each.map(|name| (Named::Speaker, bare(name))).collect()
        }
        _ => Vec::new(),
    }
}

/// Without its markers and quotes.
fn bare(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || "$＄*＊\"「」“”".contains(c))
}
