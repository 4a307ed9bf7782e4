//! Tells the page which files the stage commands mean.

use serde::Deserialize;
use serde_json::{Value as Json, json};

use crate::Value;
use crate::tools::story_assets::{Assets, Kind, Wanted};

#[derive(Deserialize)]
pub(super) struct StageCommand {
    name: String,
    args: Vec<Value>,
}

pub(super) fn resolve(assets: &Assets, commands: &[StageCommand]) -> Json {
    let found = commands.iter().map(|command| {
        let wanted = Wanted::of_command(&command.name, &command.args)?;
        let file = assets.find(&wanted)?;
        if wanted.kind != Kind::Timeline {
            return Some(json!({ "file": file }));
        }
        let cues = assets.read_timeline(file).ok()?.into_iter().map(|cue| {
            let mut shown = json!(cue);
            shown["file"] = json!(cue.wanted().and_then(|it| assets.find(&it)));
            shown
        });
        Some(json!({ "cues": cues.collect::<Json>() }))
    });
    json!({ "found": found.collect::<Vec<_>>(), "first_background": assets.first_background() })
}
