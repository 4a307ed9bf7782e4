//! The built-in functions, whose names are reserved.

use crate::diagnostic::story as problems;
use crate::syntax::story::reader::{Read, go, invocation, narration, perform};
use crate::syntax::{Cue, Expr, Named, Part, Route, StatementKind};

pub(super) struct Builtin {
    name: &'static str,
    /// One in brackets may be left out.
    pub parameters: &'static [&'static str],
}

const fn builtin(name: &'static str, parameters: &'static [&'static str]) -> Builtin {
    Builtin { name, parameters }
}

const BUILTINS: &[Builtin] = &[
    builtin("bg", &["name", "[effect]"]),
    builtin("ch", &["name", "pose", "[position]"]),
    builtin("ch_hide", &["name"]),
    builtin("ch_move", &["name", "position", "ms"]),
    builtin("bgm", &["name"]),
    builtin("bgm_stop", &[]),
    builtin("bgm_fade", &["ms"]),
    builtin("se", &["name"]),
    builtin("timeline", &["name"]),
    builtin("jump", &["label"]),
    builtin("call", &["label"]),
    builtin("ret", &[]),
    builtin("wait", &["ms"]),
    builtin("waitclick", &[]),
    builtin("save", &[]),
    builtin("load_scene", &["file"]),
    builtin("log", &["value"]),
];

pub(crate) fn builtin_names<'a>() -> impl Iterator<Item = &'a str> {
    BUILTINS.iter().map(|builtin| builtin.name)
}

impl Builtin {
    pub(super) fn named(name: &Named) -> Option<&'static Self> {
        BUILTINS.iter().find(|builtin| builtin.name == name.name.key())
    }
}

pub(super) fn statement(
    builtin: &Builtin,
    name: Named,
    mut values: Vec<Expr>,
) -> Read<StatementKind> {
    let parameters = builtin.parameters;
    let required = parameters.iter().filter(|parameter| !parameter.starts_with('[')).count();
    if !(required..=parameters.len()).contains(&values.len()) {
        let problem =
            problems::wrong_story_arguments(builtin.name, parameters.join(", "), values.len());
        return Err((problem, name.span));
    }
    let mut go_to = |route: fn(Expr) -> Route| go(values.pop().map_or(Route::Back, route));
    Ok(match builtin.name {
        "jump" => go_to(Route::Jump),
        "call" => go_to(Route::Visit),
        "load_scene" => go_to(Route::Load),
        "ret" => go(Route::Back),
        "waitclick" => narration(vec![Part::Cue(Cue::Click)]),
        "wait" | "save" | "log" => perform(name, values),
        _ => StatementKind::Command(invocation(name, values)),
    })
}
