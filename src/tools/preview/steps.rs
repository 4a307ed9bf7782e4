//! A talk's tokens up to where it next waits, as steps for the page.

use std::collections::HashSet;

use serde_json::{Value as Json, json};

use super::build::Build;
use crate::dictionary::LabelId;
use crate::sakura::{Lexeme, lex};
use crate::tools::transcript::names_by_spot;
use crate::{Ghost, Talk, Token};

pub(super) struct Segment {
    /// The tokens, with `tag` in place of `sakura`, and `at` wherever another source line begins.
    pub steps: Vec<Json>,
    /// The labels that had something to show.
    pub shown: HashSet<LabelId>,
    /// What baseware would be given.
    pub script: String,
}

pub(super) fn pull(talk: &mut Talk, build: &mut Build) -> Segment {
    let (mut steps, mut shown, mut tokens) = (Vec::new(), HashSet::new(), Vec::new());
    let (mut place, mut is_between_lines) = (None, true);
    for token in talk {
        // The script runs a little ahead of its text, so its place is right only as a line opens.
        let opens_line = match token {
            Token::Speaker { .. } | Token::Choice { .. } | Token::Command { .. } => true,
            Token::Text { .. } => is_between_lines,
            _ => false,
        };
        if opens_line && place != build.tracer.place() {
            place = build.tracer.place();
            steps.extend(place.map(|(_, at)| {
                let file = &build.ghost.runtime.sources[at.file].name;
                json!({ "type": "at", "file": file, "line": at.line })
            }));
        }
        match token {
            Token::Text { .. } | Token::Choice { .. } => {
                shown.extend(place.map(|(label, _)| label));
                is_between_lines = false;
            }
            Token::Speaker { .. } => is_between_lines = false,
            Token::Newline | Token::Clear | Token::Command { .. } => is_between_lines = true,
            _ => {}
        }
        steps.push(of_token(&token, &mut build.ghost));
        tokens.push(token);
    }
    Segment { steps, shown, script: build.ghost.sakura_renderer().render(tokens) }
}

pub(crate) fn of_token(token: &Token, ghost: &mut Ghost) -> Json {
    match token {
        Token::Sakura { raw } => markup(raw, ghost),
        token => json!(token),
    }
}

fn markup(raw: &str, ghost: &mut Ghost) -> Json {
    match lex(raw).next() {
        Some(Lexeme::Tag(tag)) => {
            json!({ "type": "tag", "name": tag.name, "args": tag.split_arguments(), "raw": raw })
        }
        _ => json!({ "type": "text", "text": variable(raw, ghost).as_deref().unwrap_or(raw) }),
    }
}

/// The `%` variables that can be known without baseware.
fn variable(raw: &str, ghost: &mut Ghost) -> Option<String> {
    let now = (ghost.runtime.world.clock)().0;
    let name_on = |spot| names_by_spot(&ghost.runtime).remove(&spot);
    match raw {
        "%month" => Some(now.month().to_string()),
        "%day" => Some(now.day().to_string()),
        "%hour" => Some(now.hour().to_string()),
        "%minute" => Some(now.minute().to_string()),
        "%second" => Some(now.second().to_string()),
        "%selfname" | "%selfname2" => name_on(0),
        "%keroname" => name_on(1),
        "%username" => ghost.word("username"),
        _ => None,
    }
}
