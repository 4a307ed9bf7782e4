//! Resources: short plain texts that a host asks for by name.

use super::log::Log;
use super::request::Request;
use super::response::ENGINE_NAME;
use super::sites::{self, Site};
use crate::baseware::{Event, EventKind, SITE_COMMAND, label_name};
use crate::{Ghost, Token, name};

pub(super) fn of_engine(id: &str, log: &Log) -> Option<String> {
    Some(match id {
        "version" => env!("CARGO_PKG_VERSION").to_owned(),
        "name" => ENGINE_NAME.to_owned(),
        "craftman" | "craftmanw" => format!("The {ENGINE_NAME} project"),
        "log_path" => log.path.to_string_lossy().into_owned(),
        _ => return None,
    })
}

/// A name can hold neither the dot of `sakura.portalsites` nor the backslash of `\ms`.
pub(super) fn of_ghost(request: &Request<'_>, ghost: &mut Ghost) -> Option<String> {
    let id = request.id;
    let is_known = Event::of(id).kind == EventKind::Resource;
    // The reply to `\![raise,greet]` is played, where a word's plain text would become markup.
    // Not every host says that it raised the event.
    if request.raised || !is_known && ghost.has_event(id) {
        return None;
    }
    let word = ghost.word(&label_name(id.trim_start_matches('\\')));
    let value = word.or_else(|| is_known.then(|| text_of_label(request, ghost)))?;
    // Hosts put these into scripts for `%username` and `%ms`, some before reading the tags and
    // some after, so no escape is right for all of them.
    let enters_scripts = id == "username" || id.starts_with('\\');
    Some(if enters_scripts { value.replace('\\', "＼").replace('%', "％") } else { value })
}

/// What it says, or the menu that its `！サイト` lines make.
fn text_of_label(request: &Request<'_>, ghost: &mut Ghost) -> String {
    let Some(mut talk) = ghost.event(request.id, &request.references) else { return String::new() };
    let (mut value, mut menu) = (String::new(), Vec::new());
    // The talk after a site that failed belongs to no other.
    let mut has_failed = false;
    let mut is_whole = true;
    while let Some(token) = { talk.past_clicks().next() } {
        match token {
            Token::Command { name, args, named } if SITE_COMMAND.contains(&&*name::key(&name)) => {
                let site = Site::new(&name, args, named).map_err(|it| talk.machine().warn(it));
                has_failed = site.is_err();
                menu.extend(site);
            }
            Token::Error { .. } => has_failed = true,
            token if let Some(site) = menu.last_mut() => {
                site.talk.extend((!has_failed).then_some(token))
            }
            Token::Text { text } => value += &text,
            // The `%et` in an address is no variable.
            Token::Sakura { raw } if raw.starts_with('%') => value += &raw,
            Token::Newline => value.push(' '),
            _ => {}
        }
        is_whole &= !has_failed;
    }
    match menu.is_empty() {
        // Half an address is worse than none.
        true if !is_whole => String::new(),
        true => value,
        false => sites::menu(menu, ghost.sakura_renderer()),
    }
}
