//! Which files stay at home: saves, scenarios, litter, and whatever the author lists for SSP's own packer.

use std::fs;
use std::path::{Path, PathBuf};

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use unicode_normalization::UnicodeNormalization;

use crate::diagnostic::messages::{Message, packaging as messages};
use crate::project::{decode, find_path};
use crate::satori::files::SATORI_SAVES;
use crate::tools::distribution::names::is_litter;
use crate::tools::test;

/// The file that marks a folder as one that `--site` has written.
pub(super) const SITE_RECORD: &str = "pasta-site.json";

pub(super) struct Exclusions {
    listed: Gitignore,
    /// What .narinclude or .updateinclude admits, if there is one.
    only: Option<Gitignore>,
    /// Litter and scenarios are left out, unless a `!` pattern brings them back.
    has_defaults: bool,
    /// The folder of scenarios holds more than tests.
    keeps_scenarios: bool,
    /// The real path of the site that is about to be written.
    site: Option<PathBuf>,
}

impl Exclusions {
    pub(super) fn for_archive(
        home: &Path,
        root: &Path,
        site: Option<PathBuf>,
    ) -> Result<Self, Message> {
        let keeps_scenarios = test::folder_has_dictionaries(root);
        Ok(Self { has_defaults: true, keeps_scenarios, site, ..Self::read(home, "nar")? })
    }

    /// What a site leaves out of the files of the archive.
    pub(super) fn for_updates(home: &Path) -> Result<Self, Message> {
        Self::read(home, "update")
    }

    fn read(home: &Path, product: &str) -> Result<Self, Message> {
        let mut listed = Patterns::new(home);
        listed.add_developer_options(&format!("no{product}"))?;
        listed.add_file(&format!(".{product}ignore"))?;
        let mut only = Patterns::new(home);
        only.add_file(&format!(".{product}include"))?;
        let only = Some(only.build()?).filter(|only| !only.is_empty());
        Ok(Self {
            listed: listed.build()?,
            only,
            has_defaults: false,
            keeps_scenarios: false,
            site: None,
        })
    }

    pub(super) fn is_site(&self, real_folder: &Path) -> bool {
        self.site.as_deref() == Some(real_folder) || real_folder.join(SITE_RECORD).is_file()
    }

    /// Whether the file and all the folders above it are admitted.
    pub(super) fn admits_file(&self, name: &str) -> bool {
        let mut folders = name.match_indices('/').map(|(slash, _)| &name[..slash]);
        folders.all(|folder| self.admits(folder, true)) && self.admits(name, false)
    }

    /// `name` is a path from the ghost's top folder, whose parents have been admitted.
    pub(super) fn admits(&self, name: &str, is_folder: bool) -> bool {
        let lower = name.to_lowercase();
        let parts: Vec<_> = lower.split('/').collect();
        let last = parts.last().copied().unwrap_or_default();
        // dic/profile/ is where an author would put the characters' profiles.
        let is_saved_state = is_folder && matches!(last, "profile" | "var") && !parts.contains(&"dic")
            // The author's own would overwrite each user's.
            || !is_folder && SATORI_SAVES.iter().any(|save| last.starts_with(save));
        let is_scenarios = is_folder
            && !self.keeps_scenarios
            && matches!(parts[..], [name] | ["ghost", "master", name] if name == test::FOLDER);
        let is_included =
            |only: &Gitignore| only.matched_path_or_any_parents(name, false).is_ignore();
        let is_wanted = match self.listed.matched(name, is_folder) {
            Match::None => !(self.has_defaults && (is_litter(last) || is_scenarios)),
            Match::Ignore(_) => false,
            // A broad pattern such as `!*/` is not meant to publish the ghost's history.
            Match::Whitelist(_) => last != ".git",
        };
        is_wanted && !is_saved_state && (is_folder || self.only.as_ref().is_none_or(is_included))
    }
}

struct Patterns<'a> {
    home: &'a Path,
    builder: GitignoreBuilder,
    /// The files that are being read, so that an `include:` cannot go round in circles.
    open: Vec<PathBuf>,
}

impl<'a> Patterns<'a> {
    fn new(home: &'a Path) -> Self {
        let mut builder = GitignoreBuilder::new(".");
        // It only sets a flag, and never fails.
        let _ = builder.case_insensitive(true);
        Self { home, builder, open: Vec::new() }
    }

    fn text_of(&self, name: &str) -> Result<Option<(PathBuf, String)>, Message> {
        let Some(path) = find_path(self.home, name) else { return Ok(None) };
        match fs::read(&path) {
            Ok(bytes) => Ok(Some((path, decode(bytes).text.nfc().collect()))),
            Err(error) => Err(messages::unreadable(path.display(), error)),
        }
    }

    fn add(&mut self, file: &Path, pattern: &str) -> Result<(), Message> {
        let added = self.builder.add_line(None, pattern);
        added.map(drop).map_err(|_| messages::bad_pattern(file.display(), pattern))
    }

    /// Lines like `shell/old/,nonar`, where only `*` and `?` are special.
    fn add_developer_options(&mut self, wanted: &str) -> Result<(), Message> {
        let Some((file, text)) = self.text_of("developer_options.txt")? else { return Ok(()) };
        for line in text.lines() {
            let mut fields = line.split([',', '，']).map(str::trim);
            let path = fields.next().unwrap_or_default().replace('\\', "/");
            if fields.any(|option| option.eq_ignore_ascii_case(wanted)) {
                let escaped =
                    |c: char| if "[]{}".contains(c) { format!("\\{c}") } else { c.to_string() };
                let pattern: String = path.trim_start_matches("./").chars().map(escaped).collect();
                self.add(&file, &format!("/{}", pattern.strip_prefix('/').unwrap_or(&pattern)))?;
            }
        }
        Ok(())
    }

    /// Says whether the file exists.
    fn add_file(&mut self, name: &str) -> Result<bool, Message> {
        let Some((file, text)) = self.text_of(name)? else { return Ok(false) };
        if self.open.contains(&file) {
            return Ok(true);
        }
        self.open.push(file.clone());
        for line in text.lines().map(str::trim) {
            match line.strip_prefix("include:") {
                Some(other) if self.add_file(other.trim())? => {}
                Some(_) => return Err(messages::bad_pattern(file.display(), line)),
                None => self.add(&file, line)?,
            }
        }
        self.open.pop();
        Ok(true)
    }

    fn build(self) -> Result<Gitignore, Message> {
        self.builder.build().map_err(|error| messages::bad_pattern(self.home.display(), error))
    }
}
