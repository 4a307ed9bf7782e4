//! From a file and line, or a label's name, to the statements to stop at.

use std::collections::BTreeSet;

use crate::diagnostic::messages::{Message, debugger as messages};
use crate::diagnostic::running as problems;
use crate::dictionary::LabelId;
use crate::name;
use crate::runtime::Runtime;
use crate::source::{FileId, Location};
use crate::syntax::{Statement, StatementKind};

pub(super) struct Breakpoint {
    /// Finds it again after a reload.
    place: String,
    pub description: String,
    lines: BTreeSet<(FileId, u32)>,
}

impl Breakpoint {
    /// `here` tells which file a bare line number means.
    pub(super) fn find(
        place: &str,
        runtime: &Runtime,
        here: Option<Location>,
    ) -> Result<Self, Message> {
        let key = name::key(place.trim());
        let (file, line) = key.rsplit_once(':').unwrap_or(("", &key));
        match line.trim().parse() {
            Ok(line) => Self::on_line(find_file(file.trim(), runtime, here)?, line, runtime),
            Err(_) => Self::on_label(&key, runtime),
        }
    }

    pub(super) fn find_again(&mut self, runtime: &Runtime) -> Result<(), Message> {
        Self::find(&self.place, runtime, None).map(|found| *self = found)
    }

    pub(super) fn is_at(&self, at: Location) -> bool {
        self.lines.contains(&(at.file, at.line))
    }

    pub(super) fn first(&self) -> Option<Location> {
        self.lines.first().map(|&(file, line)| Location { file, line })
    }

    /// A line where nothing runs stands for the next one where something does.
    pub(super) fn on_line(file: FileId, wanted: u32, runtime: &Runtime) -> Result<Self, Message> {
        let (dictionary, name) = (&runtime.dictionary, &runtime.sources[file].name);
        let labels = dictionary.labels().filter(|label| dictionary[*label].at.file == file);
        let lines = labels.flat_map(|id| lines_of(id, runtime).into_iter().map(move |it| (it, id)));
        let next = lines.filter(|(line, _)| *line >= wanted).min();
        let (line, label) = next.ok_or_else(|| messages::no_line_from(name, wanted))?;
        let place = format!("{name}:{line}");
        let description = format!("{place} ({})", dictionary.full_name(label));
        Ok(Self { place, description, lines: [(file, line)].into() })
    }

    /// Labels of exactly this name, global or local; else those that a call to it could mean.
    fn on_label(place: &str, runtime: &Runtime) -> Result<Self, Message> {
        let dictionary = &runtime.dictionary;
        let name = place.trim_start_matches(['*', '・', '-', 'ー']);
        let is_meant = |label: &LabelId| {
            let is_global = dictionary[*label].parent.is_none();
            dictionary.is_authors(*label) && (name == place || is_global == place.starts_with('*'))
        };
        let key = |label: &LabelId| dictionary[*label].name.key();
        let meant = || dictionary.labels().filter(is_meant);
        let mut labels: Vec<_> = meant().filter(|label| key(label) == name).collect();
        if labels.is_empty() && !runtime.rules().labels_fall_through {
            labels = dictionary.candidates(None, name);
        }
        if labels.is_empty() {
            labels.extend(meant().filter(|label| key(label).starts_with(name)));
        }
        if labels.is_empty() || name.is_empty() {
            let nearest = dictionary.nearest_label(None, name);
            return Err(problems::unknown_label(name).suggest(nearest).into());
        }
        // A label without statements runs one of its local labels.
        let runners = labels.iter().flat_map(|label| match dictionary[*label].code {
            Some(_) => std::slice::from_ref(label),
            None => dictionary.labels_starting(Some(*label), ""),
        });
        let most = if runtime.rules().labels_fall_through { usize::MAX } else { 1 };
        let first_line = |label: &LabelId| {
            let mut onwards = dictionary.labels().skip(label.0 as usize).take(most);
            onwards.find_map(|label| {
                Some((dictionary[label].at.file, *lines_of(label, runtime).first()?))
            })
        };
        let lines: BTreeSet<_> = runners.filter_map(first_line).collect();
        let description = match (lines.first(), lines.len()) {
            (None, _) => return Err(messages::label_has_no_line()),
            (Some((file, line)), 1) => format!("{place} ({}:{line})", runtime.sources[*file].name),
            (_, count) => messages::several_labels(place, count).text(runtime.language),
        };
        Ok(Self { place: place.to_owned(), description, lines })
    }
}

/// Those that the debugger hears of; the first is where the label starts.
fn lines_of(label: LabelId, runtime: &Runtime) -> Vec<u32> {
    let mut spans: Vec<_> = runtime.satori_lines(label).iter().map(|line| line.span).collect();
    Statement::walk(runtime.statements_of(label), &mut |statement| {
        spans.push(statement.span);
        if let StatementKind::If(branches) = &statement.kind {
            spans.extend(branches.iter().filter(|it| it.condition.is_some()).map(|it| it.span));
        }
    });
    let source = &runtime.sources[runtime.dictionary[label].at.file];
    spans.retain(|span| !span.range().is_empty());
    spans.iter().map(|span| source.line_of(span.start)).collect()
}

/// Any end of a file's path will do, in any case and with or without its extension.
fn find_file(wanted: &str, runtime: &Runtime, here: Option<Location>) -> Result<FileId, Message> {
    if let Some(here) = here.filter(|_| wanted.is_empty()) {
        return Ok(here.file);
    }
    let plain = |path: &str| {
        format!("/{}", name::key(path).to_lowercase().replace('\\', "/").trim_start_matches("./"))
    };
    let (dictionary, typed) = (&runtime.dictionary, plain(wanted));
    let scripts: BTreeSet<_> = dictionary.labels().map(|label| dictionary[label].at.file).collect();
    let fits = |file: &FileId| {
        let path = plain(&runtime.sources[*file].name);
        let stem = path.rsplit_once('.').map_or(&*path, |(stem, _)| stem);
        wanted.is_empty()
            || path.ends_with(&typed)
            || stem.ends_with(&typed)
            || typed.ends_with(&path)
    };
    let names = |files: &mut dyn Iterator<Item = &FileId>| {
        files.take(8).map(|file| &*runtime.sources[*file].name).collect::<Vec<_>>().join(", ")
    };
    let found: Vec<_> = scripts.iter().copied().filter(fits).collect();
    match found[..] {
        [file] => Ok(file),
        [] => Err(messages::no_such_script(wanted, names(&mut scripts.iter()))),
        _ => Err(messages::which_file(names(&mut found.iter()))),
    }
}
