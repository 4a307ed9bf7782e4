//! Packs a story as a game: its scripts, the assets that they use, the player and a launcher.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::Path;

use unicode_normalization::UnicodeNormalization as _;

use super::contents::Contents;
use super::launcher::{LICENCE, Launcher};
use super::{Options, archive};
use crate::diagnostic::messages::{Message, games as messages};
use crate::project::{Files, file_name, is_side_file};
use crate::runtime::Loaded;
use crate::tools::distribution::names::{is_litter, is_portable};
use crate::tools::output;
use crate::tools::report::Log;
use crate::tools::story_assets::timeline::Cue;
use crate::tools::story_assets::uses::{self, Use};
use crate::tools::story_assets::{Assets, Kind, Wanted};

/// How the files for readers begin that lie beside the first script.
const NOTICES: &[&str] = &["readme", "license", "licence", "credits"];
const MAX_NAMES_SHOWN: usize = 10;

pub(super) fn pack(
    options: &Options,
    files: &Files,
    first_script: &Path,
    checked: &Loaded,
    log: &mut Log,
) -> Result<Message, Message> {
    if options.site.is_some() || !options.libraries.is_empty() || options.no_library {
        return Err(messages::only_for_ghosts());
    }
    let assets = Assets::in_folder(first_script.parent().unwrap_or(first_script));
    // The same in every version, so that a new one unpacks over the old, beside its saves.
    let name = Some(file_name(&assets.folder)).filter(|it| is_portable(it) && !is_side_file(it));
    let name: String = name.as_deref().unwrap_or("story").nfc().collect();
    let output = options.output.clone().unwrap_or_else(|| format!("{name}.zip").into());
    if !archive::is_replaceable(&output, |entry| entry.ends_with(LICENCE)) {
        return Err(messages::not_a_game(output.display()));
    }
    let launcher = Launcher::for_player(options.player.as_deref())?;

    let used = used_assets(&assets, checked);
    let scripts = checked.runtime.sources.iter().map(|(_, source)| source.name.clone());
    let wanted =
        scripts.chain(used.iter().map(|it| (*it).to_owned())).chain(notices(&assets.folder));
    let mut contents = Contents::default();
    for file in wanted.collect::<BTreeSet<_>>() {
        let path = files.path_of(&file).unwrap_or_else(|| assets.folder.join(&file));
        contents.add_file(&path, &format!("{name}/"), &file)?;
    }
    let (platform, launcher_name) = (launcher.platform(), launcher.name());
    let script: String = file_name(first_script).nfc().collect();
    launcher.add_to(&mut contents, &name, &script);
    output::write(&output, &archive::make(&contents, &output)?)?;

    let unused: Vec<_> = assets.files().filter(|file| !used.contains(file)).collect();
    if !unused.is_empty() {
        let rest = unused.get(MAX_NAMES_SHOWN).map(|_| "…");
        let shown: Vec<_> = unused.iter().copied().take(MAX_NAMES_SHOWN).chain(rest).collect();
        log.note(messages::unused_assets(unused.len(), shown.join(", ")));
    }
    Ok(messages::game_packed(contents.iter().count(), output.display(), platform, launcher_name))
}

/// A name that is worked out as the story runs brings in every file that it could mean.
fn used_assets<'a>(assets: &'a Assets, checked: &Loaded) -> BTreeSet<&'a str> {
    let (mut named, mut computed) = (HashSet::from(Wanted::for_title()), HashSet::new());
    for found in uses::in_scripts(checked) {
        match found {
            Use::Named(wanted, ..) => named.insert(wanted),
            Use::Computed(kind) => computed.insert(kind),
        };
    }
    let is_usable = |kind, file: &str| kind != Kind::Timeline || assets.read_timeline(file).is_ok();
    let mut used: BTreeSet<_> = named.iter().filter_map(|it| assets.find(it)).collect();
    for kind in computed {
        used.extend(assets.of_kind(kind).filter(|file| is_usable(kind, file)));
    }
    let timelines = used.iter().filter(|file| Kind::Timeline.content_type(file).is_some());
    let cues: Vec<_> = timelines.flat_map(|file| assets.read_timeline(file)).flatten().collect();
    used.extend(cues.iter().filter_map(Cue::wanted).filter_map(|it| assets.find(&it)));
    used.extend(assets.first_background());
    used
}

fn notices(folder: &Path) -> impl Iterator<Item = String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let files = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file()));
    files.map(|entry| file_name(&entry.path())).filter(|name| {
        !is_litter(name) && NOTICES.iter().any(|start| name.to_lowercase().starts_with(start))
    })
}
