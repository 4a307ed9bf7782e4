//! The statements that are a word, with or without arguments.

use super::expression::number;
use super::{Pair, Rule};
use crate::diagnostic::story as problems;
use crate::name;
use crate::syntax::story::reader::{Read, Reader, go, invocation, literal, perform};
use crate::syntax::{Expr, Named, Route, StatementKind, without_quotes};

/// Each has its name in the manual.
#[derive(Clone, Copy)]
enum Parameter {
    /// A number, a colour or a quoted name.
    Id,
    Position,
    Effect,
    Number(&'static str),
    NumberOr(&'static str, i32),
    Script,
}

use Parameter::*;

const POSITIONS: &[&str] = &["c", "l", "r"];
const EFFECTS: &[&str] = &[
    "EF_NORMAL",
    "EF_SCROLL_L",
    "EF_SCROLL_R",
    "EF_SCROLL_U",
    "EF_SCROLL_D",
    "EF_SHUTTER_L",
    "EF_SHUTTER_R",
    "EF_SHUTTER_U",
    "EF_SHUTTER_D",
    "EF_ALPHA",
    "EF_GRAY",
    "EF_SEPIA",
    "EF_NEGA",
];

const COMMANDS: &[(&str, &[Parameter])] = &[
    ("draw_bg", &[Id, Effect]),
    ("erase_bg", &[Effect]),
    ("draw_ch", &[Id, Position, Effect]),
    ("draw_ch_pos", &[Id, Number("x"), Number("y"), Effect]),
    ("erase_ch", &[Position, Effect]),
    ("shake", &[Number("ms"), Number("amp")]),
    ("play_bgm", &[Id, NumberOr("loop", 0), NumberOr("fade", 0)]),
    ("stop_bgm", &[NumberOr("fade", 0)]),
    ("play_se", &[Id, NumberOr("loop", 1)]),
    ("stop_se", &[Id]),
    ("load", &[Script]),
    ("save", &[]),
    ("break", &[]),
    ("continue", &[]),
    ("return", &[]),
];

impl Parameter {
    fn shown(self) -> String {
        match self {
            Id => "id".to_owned(),
            Position => "pos".to_owned(),
            Effect => "[effect]".to_owned(),
            Number(name) => name.to_owned(),
            NumberOr(name, _) => format!("[{name}]"),
            Script => "\"file\"".to_owned(),
        }
    }

    fn default(self, command: &Named) -> Option<Expr> {
        match self {
            Effect => Some(literal(EFFECTS[0], command.span)),
            NumberOr(_, default) => Some(literal(default, command.span)),
            _ => None,
        }
    }

    fn read<'a>(self, reader: &mut Reader<'a>, given: Pair<'a>) -> Read<Expr> {
        let (span, rule) = (reader.source.trim(reader.span(&given)), given.as_rule());
        let text = reader.source.slice(span);
        let text = if rule == Rule::string { without_quotes(text) } else { text };
        let one_of = |words: &[&str]| match words.contains(&text) {
            true => Ok(literal(text, span)),
            false => {
                let nearest = name::nearest(text, words.iter().copied());
                Err((problems::bad_stage_value(text, words.join(", ")).suggest(nearest), span))
            }
        };
        let refuse = |allowed| Err((problems::bad_stage_value(text, allowed), span));
        match (self, rule) {
            (Position, _) => one_of(POSITIONS),
            (Effect, _) => one_of(EFFECTS),
            (Id | Script, Rule::string) | (Id, Rule::color) => Ok(literal(text, span)),
            (Script, _) => refuse("\"file\""),
            (_, Rule::expression) => number(reader, given),
            (Id, _) => refuse("1, $1, #rrggbb, \"name\""),
            _ => refuse("1, $1"),
        }
    }
}

pub(super) fn statement<'a>(reader: &mut Reader<'a>, pair: Pair<'a>) -> Read<StatementKind> {
    let mut given = pair.into_inner();
    let command = reader.named(&reader.next(&mut given)?);
    let (word, count) = (command.name.written(), given.len());
    let Some((word, parameters)) = COMMANDS.iter().find(|(known, _)| *known == word) else {
        let problem = match word {
            "rand" => problems::bad_adv_statement(),
            _ => problems::unknown_story_function(word)
                .suggest(name::nearest(word, COMMANDS.iter().map(|(known, _)| *known))),
        };
        return Err((problem, command.span));
    };
    let wrong_count = || {
        let listed: Vec<_> = parameters.iter().map(|parameter| parameter.shown()).collect();
        (problems::wrong_story_arguments(word, listed.join(", "), count), command.span)
    };
    if count > parameters.len() {
        return Err(wrong_count());
    }
    let value = |parameter: &Parameter| match given.next() {
        Some(pair) => parameter.read(reader, pair),
        None => parameter.default(&command).ok_or_else(wrong_count),
    };
    let mut values = parameters.iter().map(value).collect::<Read<Vec<_>>>()?;
    Ok(match *word {
        "break" => StatementKind::Break,
        "continue" => StatementKind::Continue,
        "return" => go(Route::Leave(None)),
        "load" => go(Route::Load(values.pop().ok_or_else(wrong_count)?)),
        "save" => perform(command, values),
        _ => StatementKind::Command(invocation(command, values)),
    })
}
