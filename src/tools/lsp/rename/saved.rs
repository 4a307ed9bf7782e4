//! The line of `[renamed]` that takes users' saved values along when a global variable is renamed.

use serde_json::{Map, Value, json};

use super::Refusal;
use crate::diagnostic::messages::editor as messages;
use crate::name::{self, Name};
use crate::project::find_path;
use crate::source::{FileId, Span};
use crate::tools::lsp::analysis::Analysis;

const SETTINGS: &str = "pasta.toml";
const HEADING: &str = "[renamed]";

fn entry(old: &Name, new: &Name) -> String {
    format!("\"{old}\" = \"{new}\"")
}

/// The edits of pasta.toml, if there is one.
pub(super) fn edits(
    analysis: &Analysis,
    old: &Name,
    new: &Name,
) -> Result<Vec<(FileId, Span, String)>, Refusal> {
    let Some((file, _)) = analysis.loaded.runtime.sources.settings() else { return Ok(Vec::new()) };
    let (source, renamed) = (analysis.source(file), &analysis.loaded.runtime.config.renamed);
    let goes_back = renamed.latest(new.key()).is_some_and(|(_, latest)| latest == old);
    // Old saves hold another variable under such a name.
    if let Some(taken) = renamed.old_names().find(|it| *it == old || *it == new && !goes_back) {
        return Err(messages::name_was_renamed(taken).text(analysis.language()));
    }
    let bare = |line: &Span| source.slice(*line).replace([' ', '\t', '"', '\''], "");
    let mut lines = source.lines().skip_while(|line| !bare(line).starts_with(HEADING));
    let Some(heading) = lines.next() else {
        let end = source.text.len();
        let gap = if source.text.ends_with('\n') { "\n" } else { "\n\n" };
        let table = format!("{}{HEADING}\n{}\n", if end == 0 { "" } else { gap }, entry(old, new));
        return Ok(vec![(file, Span::new(end, end), table)]);
    };
    // Going back to an earlier name replaces its line, which would otherwise close a circle.
    let is_outdated = |line: &Span| {
        bare(line).split_once('=').is_some_and(|(key, _)| name::key(key) == new.key())
    };
    Ok(vec![match lines.take_while(|line| !bare(line).starts_with('[')).find(is_outdated) {
        Some(line) => (file, line, entry(old, new)),
        None => (file, Span { start: heading.end, ..heading }, format!("\n{}", entry(old, new))),
    }])
}

/// For a ghost without pasta.toml, the same `changes` in the form that can also create it.
pub(super) fn with_new_settings(
    analysis: &Analysis,
    changes: &Map<String, Value>,
    old: &Name,
    new: &Name,
) -> Option<Value> {
    let root = analysis.files.root.as_ref().filter(|_| analysis.files.single.is_none())?;
    if analysis.loaded.runtime.sources.settings().is_some() || find_path(root, SETTINGS).is_some() {
        return None;
    }
    let (uri, start) = (analysis.uri(SETTINGS), json!({ "line": 0, "character": 0 }));
    let text = format!("{HEADING}\n{}\n", entry(old, new));
    let first_lines = json!([{ "range": { "start": start, "end": start }, "newText": text }]);
    let edits = changes.iter().chain([(&uri, &first_lines)]).map(
        |(uri, edits)| json!({ "textDocument": { "uri": uri, "version": null }, "edits": edits }),
    );
    Some([json!({ "kind": "create", "uri": uri })].into_iter().chain(edits).collect())
}
