//! Looks an event up: its references, and whether `OnDefault` may take it.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

use super::event_table::{EVENTS, Event, EventKind, NOTICE};
use crate::Value;

pub(crate) const RANDOM_TALK: &str = "OnTalk";
pub(crate) const DEFAULT_HANDLER: &str = "OnDefault";

/// Files that SSP installs or opens by itself, unless the ghost answers their drop.
const OPENED_BY_THE_BASEWARE: [&str; 11] =
    ["nar", "zip", "png", "jpg", "jpeg", "gif", "bmp", "mp3", "wav", "ogg", "mp4"];

/// The table by [`label_name`]: whole names, then patterns as what is before and after the `*`.
struct Table {
    names: HashMap<Cow<'static, str>, Event>,
    patterns: Vec<(Cow<'static, str>, Cow<'static, str>, Event)>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table { names: HashMap::with_capacity(600), patterns: Vec::new() };
    for (event, names) in EVENTS {
        for name in names.split_ascii_whitespace() {
            match name.split_once('*') {
                Some((start, end)) => {
                    table.patterns.push((label_name(start), label_name(end), *event));
                }
                None => _ = table.names.insert(label_name(name), *event),
            }
        }
    }
    table
});

/// The label for an event or a resource. A name can hold no dot.
pub(crate) fn label_name(id: &str) -> Cow<'_, str> {
    if id.contains('.') { id.replace('.', "_").into() } else { id.into() }
}

impl Event {
    /// By its ID or its label's name.
    pub(crate) fn of(id: &str) -> Self {
        let name = label_name(id);
        let by_pattern = || {
            TABLE.patterns.iter().find_map(|(start, end, event)| {
                let middle = name.strip_prefix(&**start)?.strip_suffix(&**end)?;
                (start != "char" || middle.parse::<u32>().is_ok()).then_some(*event)
            })
        };
        TABLE.names.get(&*name).copied().or_else(by_pattern).unwrap_or(NOTICE)
    }

    /// Whether the engine or a baseware runs the label of this name.
    pub(crate) fn is_known(label: &str) -> bool {
        TABLE.names.contains_key(label) || Self::of(label).kind == EventKind::Resource
    }

    /// The names of the labels for the listed events, in the table's order.
    pub(crate) fn labels() -> impl Iterator<Item = &'static str> {
        let ids = EVENTS.iter().flat_map(|(_, names)| names.split_ascii_whitespace());
        ids.filter_map(|id| Some(&**TABLE.names.get_key_value(&*label_name(id))?.0))
    }

    /// Three happenings are decisions or bursts with some references.
    pub(crate) fn reaches_default_handler(id: &str, references: &[&str]) -> bool {
        let reference = |index: usize| references.get(index).copied().unwrap_or_default();
        let is_opened = |path: &str| {
            let extension = path.rsplit_once('.').unwrap_or_default().1;
            OPENED_BY_THE_BASEWARE.iter().any(|known| known.eq_ignore_ascii_case(extension))
        };
        match id {
            // The right button opens the baseware's menu.
            "OnMouseClick" => reference(5) != "1",
            "OnKeyPress" => !reference(2).parse().is_ok_and(|repeats: u64| repeats > 1),
            "OnFileDrop2" => {
                let is_text = |mime: &str| mime.is_empty() || mime.starts_with("text/");
                reference(2).split('\u{1}').all(is_text)
                    && !reference(0).split('\u{1}').any(is_opened)
            }
            _ => Self::of(id).kind == EventKind::Happening,
        }
    }

    /// The local variables that an event starts with.
    pub(crate) fn variables(id: &str, references: &[&str]) -> Vec<(String, Value)> {
        let numbered = |(index, text): (usize, &&str)| (format!("r{index}"), Value::from(*text));
        let mut variables: Vec<_> = references.iter().enumerate().map(numbered).collect();
        let mut add = |names: &[&str], value: Value| {
            variables.extend(names.iter().map(|name| ((*name).to_owned(), value.clone())))
        };
        add(&["イベント", "event"], id.into());
        if Self::of(id).is_mouse {
            let text = |index: usize| references.get(index).copied().unwrap_or_default();
            let number = |index| Value::parse_number(text(index)).unwrap_or(Value::Int(0));
            add(&["x"], number(0));
            add(&["y"], number(1));
            add(&["対象", "spot"], number(3));
            add(&["部位", "region"], text(4).into());
        }
        variables
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_event_is_listed_twice() {
        assert_eq!(Event::labels().count(), TABLE.names.len());
    }

    #[test]
    fn patterns_take_only_their_own_kind() {
        for label in ["char12_defaultx", "quitbutton_caption", "OnUpdate_OnDownloadBegin"] {
            assert!(Event::is_known(label), "{label}");
        }
        for label in ["charm_defaultx", "menu_main", "OnOurOwn", "OnMouseTrap"] {
            assert!(!Event::is_known(label), "{label}");
        }
    }
}
