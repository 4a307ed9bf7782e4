//! What Satori (里々) does to text, as pure functions and tables. docs/satori.md describes the language.
//!
//! Its front end is `syntax/satori`, and `runtime/machine/satori` is what generated code calls.

pub(crate) mod calc;
pub(crate) mod files;
mod form;
mod info;
pub(crate) mod keywords;
pub(crate) mod marks;
pub(crate) mod number;
pub(crate) mod script;
mod special;
mod speech;
pub(crate) mod ssu;

pub(crate) use form::{Context, Form, Function, SEPARATORS};
pub(crate) use info::{Desktop, Info, Reading, Since, Slot, Sought};
pub(crate) use special::{Avoidance, Setting, Special};
pub(crate) use speech::{Speech, Style, Waits};

/// No text grows past this many bytes, whatever the dictionary's own limits say.
pub(crate) const MAX_TEXT_BYTES: usize = 4 << 20;

/// The other names of the talks for an event, in the order of trying. An event among them brings its own.
pub(crate) const EVENT_ALIASES: &[(&str, &str, Option<&str>)] = &[
    ("OnBoot", "起動", None),
    ("OnClose", "終了", None),
    ("OnFirstBoot", "初回", Some("OnBoot")),
    ("OnGhostChanged", "他のゴーストから変更", Some("OnBoot")),
    ("OnGhostChanging", "他のゴーストへ変更", Some("OnClose")),
    ("OnVanishSelecting", "消滅指示", None),
    ("OnVanishCancel", "消滅撤回", None),
    ("OnVanishSelected", "消滅決定", None),
    ("OnVanishButtonHold", "消滅中断", None),
];

/// A site's name, address and banner.
pub(crate) const SITE_FIELDS: usize = 3;

/// Whether such a talk opens with the fields of a site, a line for each.
pub(crate) fn is_site_menu(talk: &str) -> bool {
    talk.ends_with(".recommendsites") || talk == "sakura.portalsites"
}

/// The event that a talk of this name answers under another.
pub(crate) fn event_of(talk: &str) -> Option<&'static str> {
    let row = EVENT_ALIASES.iter().find(|(_, alias, _)| *alias == talk);
    row.map(|(event, ..)| *event).or(talk.is_empty().then_some("OnTalk"))
}
