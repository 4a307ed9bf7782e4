//! The line of `[renamed]` that takes users' saved values along when a global variable is renamed.

use super::Refusal;
use crate::diagnostic::messages::editor as messages;
use crate::name::{self, Name};
use crate::source::{FileId, SourceFile, Span};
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
        let (end, table) = table(source, old, new);
        return Ok(vec![(file, end, table)]);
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

/// The edit that adds the whole table at the end.
pub(super) fn table(settings: &SourceFile, old: &Name, new: &Name) -> (Span, String) {
    let gap = match &settings.text {
        text if text.is_empty() => "",
        text if text.ends_with('\n') => "\n",
        _ => "\n\n",
    };
    let end = settings.text.len();
    (Span::new(end, end), format!("{gap}{HEADING}\n{}\n", entry(old, new)))
}

/// An empty pasta.toml, for a ghost that has none.
pub(super) fn new_settings(analysis: &Analysis) -> Result<Option<SourceFile>, Refusal> {
    if analysis.files.single.is_some() || analysis.loaded.runtime.sources.settings().is_some() {
        return Ok(None);
    }
    match analysis.files.path_of(SETTINGS) {
        Some(_) => Err(messages::file_is_unreadable(SETTINGS).text(analysis.language())),
        None => Ok(Some(SourceFile::new(SETTINGS.to_owned(), String::new()))),
    }
}
