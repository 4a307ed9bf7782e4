//! The commands, functions and tags that a ghost may name without defining them.

use crate::baseware::{HEADER_COMMAND, SITE_COMMAND};
use crate::config::Config;
use crate::name::Name;
use crate::sakura::Tag;

const STAGE_COMMANDS: &[&str] =
    &["bg", "ch", "ch_hide", "ch_move", "bgm", "bgm_stop", "bgm_fade", "se", "timeline", "shake"];

/// In Japanese and in English. An unknown command is often a slip for one of these.
pub(crate) const DIRECTIVES: &[[&str; 2]] = &[
    ["もし", "if"],
    ["でなければもし", "elif"],
    ["でなければ", "else"],
    ["終", "end"],
    ["間", "while"],
    ["回", "repeat"],
    ["範囲", "for"],
    ["抜ける", "break"],
    ["次へ", "continue"],
    ["戻る", "return"],
];

/// The names for `！名前（…）`, as [`crate::name::key`] gives them.
pub(crate) fn commands(config: &Config) -> impl Iterator<Item = &str> {
    STAGE_COMMANDS
        .iter()
        .copied()
        .chain(HEADER_COMMAND)
        .chain(SITE_COMMAND)
        .chain(config.command.keys().map(Name::key))
        .chain(functions(config))
}

/// The names for `＠名前（…）` that pasta.toml provides. They take any arguments.
pub(crate) fn functions(config: &Config) -> impl Iterator<Item = &str> {
    config.peer_names().map(Name::key)
}

pub(super) fn has_tag(config: &Config, tag: &Tag<'_>) -> bool {
    config.tag.keys().any(|pattern| pattern.rest_of(tag).is_some())
}
