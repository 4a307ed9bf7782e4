//! Reads a ghost's Satori files, found as Satori finds them.

mod files;
mod plugins;
mod rules;

pub(crate) use files::{decode_satori, unscrambled};

use super::files::Entry;
use super::{FILES_AT_A_TIME, FileText, Files, Project, parallel};
use crate::diagnostic::{Problem, loading, satori as problems};
use crate::dictionary::{SatoriFile, SatoriTables};
use crate::satori::Setting;
use crate::satori::files::{Naming, SATORI_COMPANIONS, SATORI_CONF};
use crate::source::{FileId, SourceFile};
use crate::syntax::satori::{self, LineKind, Script, literal};
use rules::Replacements;

pub(crate) struct SatoriProject {
    /// satori_conf.txt, and then the dictionaries.
    pub scripts: Vec<Script>,
    pub tables: SatoriTables,
}

fn read(files: &Files, entry: &Entry, limit: usize) -> Result<FileText, Problem> {
    let bytes = files.read(entry, limit).map_err(loading::unreadable_file)?;
    let bytes = bytes.ok_or_else(|| loading::file_too_large(limit))?;
    // A text that stands in for a file is never scrambled.
    let decoded =
        decode_satori(if entry.path.is_some() { unscrambled(&entry.name, bytes) } else { bytes });
    let source = SourceFile::new(entry.name.clone(), decoded.text);
    Ok(FileText { source, is_damaged: decoded.is_damaged })
}

impl Project {
    /// Whether Satori's files are to be read. A Pasta ghost must not start reading stray ones.
    pub(super) fn takes_satori(&mut self, files: &Files, has_pasta: bool) -> bool {
        let wish = self.config.ghost.satori;
        if wish == Some(false) || !files.has_satori() {
            return false;
        }
        if wish.is_none() && has_pasta {
            let mut names = files.satori_dictionaries(&Naming::default(), false);
            names.extend(files.find(SATORI_CONF).map(|entry| entry.name));
            self.reports.push(problems::satori_left_out(names.join(", ")).in_path(&names[0]));
        }
        wish.is_some() || !has_pasta
    }

    pub(super) fn read_satori(&mut self, files: &Files, is_current: impl Fn(&Entry) -> bool) {
        let entries = SATORI_COMPANIONS.map(|name| files.find_satori(name).filter(&is_current));
        let [conf, before, after, characters] =
            entries.map(|entry| self.add_satori(files, Vec::from_iter(entry)).pop());
        let text_of = |file: Option<FileId>| file.map_or("", |file| &self.sources[file].text);
        let mut rules = Replacements::parse(text_of(before));
        let mut tables = SatoriTables {
            surface_offsets: rules.add_characters(text_of(characters)),
            replacements: Replacements::parse(text_of(after)).in_order(),
            is_mixed: !self.scripts.is_empty(),
            ..SatoriTables::default()
        };
        let rules = rules.in_order();
        let mut scripts = self.parse_satori(conf.as_slice(), &rules);
        let naming = scripts.first().map(naming_in).unwrap_or_default();

        let find = |names: Vec<String>| {
            names.iter().filter_map(|name| files.find(name)).filter(&is_current).collect()
        };
        let mut dictionaries =
            self.add_satori(files, find(files.satori_dictionaries(&naming, false)));
        if self.sources.iter().any(|(_, source)| source.text.contains(Setting::Folders.name())) {
            let mut names = files.satori_dictionaries(&naming, true);
            names.retain(|name| name.contains('/'));
            dictionaries.extend(self.add_satori(files, find(names)));
        }
        scripts.extend(self.parse_satori(&dictionaries, &rules));

        for Script { file, blocks, .. } in &scripts {
            let SourceFile { name, text, .. } = &self.sources[*file];
            let folder = name.rsplit_once('/').unwrap_or_default().0.to_owned();
            tables.files.push(SatoriFile {
                file: *file,
                folder: (Some(*file) != conf).then_some(folder),
                has_anchors: naming.has_anchors(name),
                lines: blocks.iter().map(|block| block.lines.len() as u32).sum(),
                brackets: text.matches('（').count() as u32,
            });
        }
        let loads_plugins =
            |script: &&Script| self.sources[script.file].text.contains("load_saori");
        let loading: Vec<_> = scripts.iter().filter(loads_plugins).collect();
        let conf = scripts.first().filter(|_| conf.is_some());
        tables.plugins = plugins::declare(conf, &loading, &mut self.config, &mut self.reports);
        self.satori = Some(SatoriProject { scripts, tables });
    }

    fn add_satori(&mut self, files: &Files, entries: Vec<Entry>) -> Vec<FileId> {
        let limit = self.config.limits.file_size;
        let texts = match &entries[..] {
            [only] => vec![read(files, only, limit)],
            _ => parallel::map(&entries, |entry| read(files, entry, limit), || ()).0,
        };
        entries
            .iter()
            .zip(texts)
            .filter_map(|(entry, text)| self.add_or_report(entry, text))
            .collect()
    }

    fn parse_satori(&mut self, files: &[FileId], rules: &[(String, String)]) -> Vec<Script> {
        let (sources, limits) = (&self.sources, &self.config.limits);
        let parse = |file: &FileId| satori::parse(*file, &sources[*file], rules, limits);
        let parsed = files.chunks(FILES_AT_A_TIME).flat_map(|it| parallel::map(it, parse, || ()).0);
        let keep_reports = |mut script: Script| {
            self.reports.append(&mut script.reports);
            script
        };
        parsed.map(keep_reports).collect()
    }
}

/// It is needed before anything runs, so only a value that is written out counts.
fn naming_in(conf: &Script) -> Naming {
    let mut naming = Naming::default();
    for line in conf.blocks.iter().flat_map(|block| &*block.lines) {
        let LineKind::Assignment(assignment) = &line.kind else { continue };
        match (literal(&assignment.name), literal(&assignment.value).filter(|it| !it.is_empty())) {
            (Some("辞書接頭辞"), Some(prefix)) => naming.prefix = prefix.to_owned(),
            (Some("辞書拡張子"), Some(it)) => {
                naming.extension = it.trim_start_matches('.').to_owned()
            }
            _ => {}
        }
    }
    naming
}
