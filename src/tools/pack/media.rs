//! The sounds and pictures that scripts and descript.txt name.

use std::collections::BTreeSet;

use crate::Value;
use crate::baseware::Descript;
use crate::runtime::Loaded;
use crate::sakura::{Lexeme, lex};
use crate::syntax::{Expr, ExprKind};
use crate::tools::check::{Node, walk};
use crate::tools::distribution::names::is_absolute;

const TAG_STARTS: [&str; 4] = [r"\_v[", r"\8[", r"\_b[", r"\![sound,"];
const COMMENT_STARTS: [&str; 3] = ["#", "＃", "//"];
const DESCRIPT_KEYS: [&str; 9] = [
    "icon",
    "icon.minimize",
    "cursor",
    "mousecursor",
    "mousecursor.text",
    "mousecursor.wait",
    "mousecursor.hand",
    "mousecursor.grip",
    "mousecursor.arrow",
];

/// As they are written: paths from the folder with dic/.
pub(super) fn named_in(loaded: &Loaded, descript: &Descript) -> BTreeSet<String> {
    let mut names: BTreeSet<_> =
        DESCRIPT_KEYS.iter().filter_map(|key| descript.get(key)).map(str::to_owned).collect();
    // By the text, since a tag may stand in speech, in a value, in Rune or in pasta.toml.
    let lines = loaded.runtime.sources.iter().flat_map(|(_, file)| file.text.lines());
    let is_comment = |line: &str| COMMENT_STARTS.iter().any(|it| line.trim_start().starts_with(it));
    for line in lines.filter(|line| !is_comment(line)) {
        for (at, _) in TAG_STARTS.iter().flat_map(|start| line.match_indices(start)) {
            if let Some(Lexeme::Tag(tag)) = lex(&line[at..]).next() {
                names.extend(file_of(tag.name, &tag.split_arguments()));
            }
        }
    }
    walk(loaded, |_, node| {
        if let Node::Expr(Expr { kind: ExprKind::Call(call), .. }, _) = node
            && call.name.name.key() == "tag"
        {
            let texts = call.arguments.iter().map_while(|argument| match &argument.value.kind {
                ExprKind::Literal(value @ (Value::Text(_) | Value::Int(_))) => {
                    Some(value.to_string())
                }
                _ => None,
            });
            if let [name, arguments @ ..] = &texts.collect::<Vec<_>>()[..] {
                names.extend(file_of(name.trim_start_matches('\\'), arguments));
            }
        }
    });
    // The others are URLs, inline data, and paths on the user's machine.
    names.retain(|name| !name.is_empty() && !is_absolute(name) && !name.contains([':', '%']));
    names
}

fn file_of(tag: &str, arguments: &[String]) -> Option<String> {
    match (tag, arguments) {
        ("_v" | "8" | "_b", [file, ..]) => Some(file.clone()),
        ("!", [sound, action, file, ..])
            if sound == "sound" && matches!(&**action, "play" | "loop" | "load") =>
        {
            Some(file.clone())
        }
        _ => None,
    }
}
