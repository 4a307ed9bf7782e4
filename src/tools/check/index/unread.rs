//! The names on lines that could not be read, so that one error does not bring false ones with it.

use std::collections::HashSet;

use super::Mention;
use crate::name;
use crate::project::has_extension;
use crate::runtime::Loaded;

/// Each run of name characters, and its parts if it could be a long target.
pub(super) fn names_in(text: &str) -> impl Iterator<Item = &str> {
    let runs = text.split(|c| c == '・' || !unicode_ident::is_xid_continue(c));
    let with_parts = runs.flat_map(|run| {
        std::iter::once(run).chain(run.split('ー').filter(move |part| part.len() < run.len()))
    });
    with_parts.filter(|name| !name.is_empty())
}

pub(super) fn names(loaded: &Loaded, mentions: &[Mention]) -> HashSet<String> {
    let errors = loaded.diagnostics.iter().filter(|found| found.is_error());
    let broken: HashSet<_> = errors.map(|found| found.file.as_str()).collect();
    let mut names = HashSet::new();
    if broken.is_empty() {
        return names;
    }
    // Rune files are compiled together, so they fail together.
    let is_rune_broken = broken.iter().any(|file| has_extension(file, "rune"));
    let sources = &loaded.runtime.sources;
    let read: HashSet<_> =
        mentions.iter().map(|mention| sources.locate(mention.site.file, mention.span)).collect();
    for (file, source) in sources.iter().filter(|it| !loaded.runtime.dictionary.is_satori(it.0)) {
        let is_left_out = is_rune_broken && has_extension(&source.name, "rune");
        if !is_left_out && !broken.contains(source.name.as_str()) {
            continue;
        }
        for line in source.lines() {
            let text = source.slice(line).trim_start();
            if !text.starts_with(['＃', '#'])
                && (is_left_out || !read.contains(&sources.locate(file, line)))
            {
                names.extend(names_in(&name::key(text)).map(str::to_owned));
            }
        }
    }
    names
}
