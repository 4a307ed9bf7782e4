//! What was meant to be part of the ghost, and silently is not.

use std::collections::HashSet;

use super::Checker;
use crate::diagnostic::{Problems, checking as problems};
use crate::source::Span;

/// Most shells have pictures for no more.
const USUAL_SPOTS: u32 = 2;

pub(super) fn unread_scripts(checker: &Checker<'_>, reports: &mut Problems) {
    let names = checker.files.unread_scripts();
    reports.extend(names.iter().map(|name| problems::unread_script().in_path(name)));
}

pub(super) fn left_over_scripts(checker: &Checker<'_>, reports: &mut Problems) {
    let names = checker.files.left_over();
    reports.extend(names.iter().map(|name| problems::left_over_script().in_path(name)));
}

/// After a renaming that missed pasta.toml, the old names keep the spots.
pub(super) fn absent_actors(checker: &Checker<'_>, reports: &mut Problems) {
    let (runtime, actors) = (checker.runtime, &checker.runtime.config.actor);
    let has_own_spot = |name| actors.get(name).is_some_and(|actor| actor.spot.is_some());
    let mut speakers = runtime.dictionary.tables.speakers.iter();
    let displaced = speakers.find(|speaker| {
        speaker.spot >= USUAL_SPOTS
            && !has_own_spot(&speaker.name)
            && speaker.name.key().parse::<u32>().is_err()
    });
    let settings = runtime.sources.settings();
    let (Some(displaced), Some((file, settings))) = (displaced, settings) else { return };

    let mentions =
        checker.index.mentions.iter().filter(|it| it.site.file != file && it.is_speaker());
    let present: HashSet<_> = mentions.map(|mention| &mention.name).collect();
    for (name, actor) in actors.iter().filter(|(name, _)| !present.contains(name)) {
        let Some(spot) = actor.spot.filter(|spot| *spot < USUAL_SPOTS) else { continue };
        let names_it = |line: &Span| {
            let text = settings.slice(*line);
            !text.trim_start().starts_with('#') && text.contains(name.written())
        };
        let line = settings.lines().find(names_it).unwrap_or_default();
        reports.push(problems::absent_actor(name, spot, &displaced.name).at(file, line));
    }
}
