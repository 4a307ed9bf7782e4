//! `OnTranslate`: the label's speech stands in for a script that has its own speakers and waits.

use super::request::Request;
use super::script;
use crate::{Ghost, Token, WaitKind};

/// Empty if the host is to play the original.
pub(super) fn translate(ghost: &mut Ghost, request: &Request<'_>) -> String {
    let Some(mut talk) = ghost.event(request.id, &request.references) else { return String::new() };
    if let Some(script) = talk.machine().take_script() {
        return script.text;
    }
    talk.machine().keep_scripts_whole();
    let mut script = ghost.sakura_renderer().script("");
    let mut is_first_speaker = true;
    for token in talk.past_clicks() {
        match token {
            Token::Speaker { .. } if std::mem::take(&mut is_first_speaker) => {}
            Token::Wait { kind, .. } if kind != WaitKind::Explicit => {}
            Token::Error { .. } => return String::new(),
            Token::Sakura { raw } => script.verbatim(&raw),
            token => script.push(&token),
        }
    }
    let (original, mut translated) = (request.reference(0), script.finish());
    translated.truncate(translated.len() - script::EMPTY.len());
    if translated.is_empty() {
        translated
    } else if script::quits(original) {
        script::with_quit(translated)
    } else if script::ends(original) && !script::ends(&translated) {
        translated + script::EMPTY
    } else {
        translated
    }
}
