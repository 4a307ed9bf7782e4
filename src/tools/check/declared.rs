//! The commands and tags that a ghost may name without defining them.

use crate::baseware::{HEADER_COMMAND, SITE_COMMAND};
use crate::config::Config;
use crate::name::Name;
use crate::sakura::{TIME_LIMIT_COMMAND, Tag};

const STAGE_COMMANDS: &[&str] =
    &["bg", "ch", "ch_hide", "ch_move", "bgm", "bgm_stop", "bgm_fade", "se", "timeline", "shake"];

/// The names for `！名前（…）`, as [`crate::name::key`] gives them.
pub(crate) fn commands(config: &Config) -> impl Iterator<Item = &str> {
    let built_in = STAGE_COMMANDS
        .iter()
        .copied()
        .chain(HEADER_COMMAND)
        .chain(SITE_COMMAND)
        .chain([TIME_LIMIT_COMMAND]);
    built_in.chain(config.command.keys().chain(config.peer_names()).map(Name::key))
}

pub(super) fn has_tag(config: &Config, tag: &Tag<'_>) -> bool {
    config.tag.keys().any(|pattern| pattern.rest_of(tag).is_some())
}
