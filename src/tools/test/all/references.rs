//! References like those that baseware sends with each event.

/// As many as the longest of baseware's usual events has.
const REFERENCES: usize = 8;
/// Works as a number and as text.
const ANYTHING: &str = "5";

/// A name that ends in `*` stands for all that start with it.
const KNOWN: &[(&[&str], &[&str])] = &[
    (&["OnTalk", "OnHour"], &[]),
    (&["OnFirstBoot"], &["0"]),
    (&["OnBoot"], &["master", "", "", "", "", "", "", ""]),
    (&["OnClose", "OnCloseAll"], &["user", "0", "0"]),
    (&["OnSecondChange", "OnMinuteChange", "OnHourTimeSignal"], &["1", "0", "0", "1", "5"]),
    (&["OnMouse*", "OnStroke"], &["100", "80", "0", "0", "Head", "0", "mouse"]),
    (&["OnKeyPress"], &["a", "65", "1", "0", ""]),
    (&["OnSurfaceChange", "OnSurfaceRestore"], &["0", "10", "0,0,200,300"]),
    (&["OnUserInput"], &["input", ANYTHING, ""]),
    (&["OnUserInputCancel"], &["input", "close", ""]),
    (&["OnChoiceSelect", "OnAnchorSelect"], &["choice"]),
    (&["OnCommunicate"], &["user", "hello"]),
    (&["OnTranslate"], &["\\0hello\\e", "", "OnBoot", "master"]),
    (&["OnGhostChanging"], &["Visitor", "manual", "Visitor", "ghost/visitor"]),
    (
        &["OnGhostChanged"],
        &["Visitor", "\\0bye\\e", "Visitor", "ghost/visitor", "", "", "", "master"],
    ),
];

/// Events that need no earlier talk to bring them about.
const UNPROMPTED: &[&str] = &[
    "OnTalk",
    "OnHour*",
    "OnFirstBoot",
    "OnBoot",
    "OnClose*",
    "OnSecondChange",
    "OnMinuteChange",
    "OnMouse*",
    "OnStroke",
    "OnKeyPress",
];

fn is_among(event: &str, names: &[&str]) -> bool {
    names.iter().any(|name| {
        name.strip_suffix('*').map_or(*name == event, |prefix| event.starts_with(prefix))
    })
}

pub(super) fn known(event: &str) -> Option<&'static [&'static str]> {
    KNOWN.iter().find(|(names, _)| is_among(event, names)).map(|(_, references)| *references)
}

/// For any other event, and for a label that nothing calls.
pub(super) fn invented() -> &'static [&'static str] {
    &[ANYTHING; REFERENCES]
}

pub(super) fn is_unprompted(event: &str) -> bool {
    is_among(event, UNPROMPTED)
}
