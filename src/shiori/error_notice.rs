//! What a ghost says when errors have left it nothing to say.

use super::RELOAD;
use crate::baseware::{Event, EventKind, Phase};
use crate::diagnostic::messages::engine as messages;
use crate::{Language, SakuraRenderer, Token};

/// More would scroll out of a balloon.
const MAX_SHOWN: usize = 3;

/// After these events silence looks like a ghost that is not there.
pub(super) fn must_not_be_silent(event: &str) -> bool {
    matches!(event, "OnBoot" | "OnMouseDoubleClick")
}

/// The host goes on to `OnBoot` only if the reply to one of these is empty.
pub(super) fn stands_for_boot(event: &str) -> bool {
    matches!(Event::of(event), Event { kind: EventKind::Decision, phase: Phase::Boot, .. })
}

pub(super) fn script(errors: &[String], language: Language) -> String {
    let tag = |raw: &str| Token::Sakura { raw: raw.to_owned() };
    let line = |text| [Token::Text { text }, Token::Newline];
    // A character stays invisible until it is given a surface. The rest appears at once, and stays.
    let mut tokens = vec![tag(r"\1\s[10]\0\s[0]\_q\*")];
    tokens.extend(line(messages::ghost_has_errors().text(language)));
    tokens.extend(errors.iter().take(MAX_SHOWN).cloned().flat_map(line));
    tokens.extend(line(messages::errors_are_in_log().text(language)));
    tokens.push(tag(&format!(r"\q[{},{RELOAD}]", messages::reload().text(language))));
    SakuraRenderer::default().render(tokens)
}
