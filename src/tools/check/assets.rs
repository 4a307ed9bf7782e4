//! Pictures, sounds and timelines that a story names and its folder lacks.

use std::collections::HashSet;

use super::Checker;
use crate::diagnostic::{Problem, Problems, assets as problems};
use crate::tools::story_assets::timeline::Cue;
use crate::tools::story_assets::uses::{self, Use};
use crate::tools::story_assets::{Assets, Kind, Wanted};

pub(super) fn missing(checker: &Checker<'_>, reports: &mut Problems) {
    let is_story = checker.runtime.rules().keeps_place;
    let Some(root) = checker.files.root.as_ref().filter(|_| is_story) else { return };
    let mut seen = HashSet::new();
    let named = uses::in_scripts(checker.loaded).into_iter().filter_map(|it| match it {
        Use::Named(wanted, file, span) => {
            seen.insert(wanted.clone()).then_some((wanted, file, span))
        }
        Use::Computed(_) => None,
    });
    let named: Vec<_> = named.collect();
    let Some(assets) = named.first().map(|_| Assets::in_folder(root)) else { return };
    // A story without any is for a host that has its own, or is still being written.
    if assets.files().next().is_none() && named.iter().all(|it| assets.find(&it.0).is_none()) {
        return;
    }
    for (wanted, file, span) in named {
        reports.extend(faults(&wanted, &assets).into_iter().map(|it| it.at(file, span)));
    }
}

fn faults(wanted: &Wanted, assets: &Assets) -> Vec<Problem> {
    let (name, example) = (wanted.full_name(), wanted.example());
    match (assets.find(wanted), wanted.kind) {
        (None, Kind::Background | Kind::Character) => {
            vec![problems::missing_picture(name, example)]
        }
        (None, Kind::Music | Kind::Sound) => vec![problems::missing_sound(name, example)],
        (None, Kind::Timeline) => vec![problems::missing_timeline(name, example)],
        (Some(file), Kind::Timeline) => match assets.read_timeline(file) {
            Ok(cues) => {
                cues.iter().filter_map(Cue::wanted).flat_map(|it| faults(&it, assets)).collect()
            }
            Err(reason) => vec![problems::bad_timeline(file, reason)],
        },
        (Some(_), _) => Vec::new(),
    }
}
