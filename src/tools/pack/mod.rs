//! Checks a ghost and packs it into a .nar, and into a site for network updates. A story becomes a game.

mod archive;
mod contents;
mod deletions;
mod exclusions;
mod game;
mod launcher;
mod layout;
mod libraries;
mod manifest;
mod media;
mod named;
mod script_lists;
mod settings;
mod site;
mod updates;

use std::io::Write;
use std::path::{Path, PathBuf};

use super::failure::{Failure, Status};
use super::output;
use super::report::Log;
use crate::diagnostic::messages::{Message, games, packaging as messages};
use crate::dictionary::Scope;
use crate::project::{Files, find_path};
use crate::runtime::{Loaded, Runtime};
use crate::shell::{ghost_descript, home_of};
use crate::{Diagnostic, Language};
use contents::{Content, Contents, MASTER, is_within};
use deletions::{DELETE, Deletions};
use exclusions::Exclusions;
use manifest::Manifest;
use named::NamedFile;
use site::Site;

pub(crate) struct Options {
    pub output: Option<PathBuf>,
    pub site: Option<PathBuf>,
    pub libraries: Vec<PathBuf>,
    pub no_library: bool,
    pub player: Option<PathBuf>,
}

impl Options {
    /// Gives a summary. Problems and notes go to `log`.
    pub(crate) fn pack(
        &self,
        path: &Path,
        language: Option<Language>,
        log: &mut dyn Write,
    ) -> Result<String, Failure> {
        let files = Files::open(path)?;
        let Some(root) = files.root.as_ref().filter(|_| files.single.is_none() || files.is_story())
        else {
            return Err(messages::not_a_folder(path.display()).into());
        };
        let checked = super::check::check(&files, language)?;
        let language = checked.runtime.language;
        let packed = self.write(&files, root, &checked, &mut Log(log, language));
        packed.map(|summary| summary.text(language)).map_err(|it| it.in_language(language))
    }

    fn write(
        &self,
        files: &Files,
        root: &Path,
        checked: &Loaded,
        log: &mut Log,
    ) -> Result<Message, Failure> {
        let (runtime, diagnostics) = (&checked.runtime, &checked.diagnostics);
        log.report(diagnostics);
        if Status::of(diagnostics) != Status::Success {
            return Err(Failure::Message(Status::ScriptError, messages::has_errors()));
        }
        if let Some(first_script) = files.story_path() {
            return Ok(game::pack(self, files, &first_script, checked, log)?);
        }
        if self.player.is_some() {
            return Err(games::only_for_stories().into());
        }
        let root =
            root.canonicalize().map_err(|error| messages::unreadable(root.display(), error))?;
        let home = home_of(&root).unwrap_or(&root);
        let mut contents = self.gather(&root, home, checked, log)?;
        drop_installed_files(&mut contents, files);
        let manifest = manifest::check(&contents, files, runtime.language)?;
        let output =
            self.output.clone().unwrap_or_else(|| format!("{}.nar", manifest.directory).into());
        if let Ok(earlier) = output.canonicalize() {
            let is_earlier = |path: &PathBuf| path.canonicalize().is_ok_and(|path| path == earlier);
            contents.retain(|it| !matches!(&it.content, Content::OnDisk(path) if is_earlier(path)));
        }
        libraries::add(&mut contents, &manifest.library, &self.libraries, self.no_library, log)?;

        let site = self.site.as_ref().map(|it| Site::open(it, home, &manifest)).transpose()?;
        let mut deletions = Deletions::written_in(&contents)?;
        if let Some(site) = &site {
            site.extend(&mut deletions, &contents)?;
            contents.put((DELETE.into(), deletions.to_bytes()));
        }
        script_lists::add(&mut contents, runtime, &deletions);
        if let Some(site) = &site {
            let lists = updates::lists(contents.iter().filter(|entry| site.holds(entry)))?;
            lists.into_iter().for_each(|list| contents.put(list));
            site.check(&contents)?;
        }

        if !archive::is_replaceable(&output, |entry| entry == settings::INSTALL) {
            return Err(messages::not_an_archive(output.display()).into());
        }
        let archive = archive::make(&contents, &output)?;
        // The archive may go into the site's folder.
        self.site.as_deref().map_or(Ok(()), output::make_folder)?;
        output::write(&output, &archive)?;
        manifest.notes.iter().for_each(|note| log.note(note.clone()));
        let count = contents.iter().count();
        let Some((site, folder)) = site.zip(self.site.as_ref()) else {
            return Ok(messages::packed(count, output.display()));
        };
        let site_count = site.write(&contents)?;
        homeurl_note(&manifest, runtime).into_iter().for_each(|note| log.note(note));
        Ok(messages::packed_with_site(count, output.display(), site_count, folder.display()))
    }

    /// The author's files, and for a bare dictionary what it lacks.
    fn gather(
        &self,
        root: &Path,
        home: &Path,
        checked: &Loaded,
        log: &mut Log,
    ) -> Result<Contents, Failure> {
        let site = self.site.as_ref().map(|folder| check_site_folder(folder, root)).transpose()?;
        let rules = Exclusions::for_archive(home, root, site)?;
        let (is_bare, mut supplied) = (home == root, Vec::new());
        let mut contents = match is_bare {
            true => layout::bare_dictionary(root, &rules, &checked.runtime, &mut supplied)?,
            false => layout::whole_ghost(home, &rules)?,
        };
        check_what_is_left(&contents, &checked.runtime, log)?;
        pack_named_files(&mut contents, root, is_bare.then_some(&rules), checked, log)?;
        if !supplied.is_empty() {
            log.note(messages::files_supplied(supplied.join(", ")));
        }
        Ok(contents)
    }
}

/// An author may leave scripts out, but the others must not need them.
fn check_what_is_left(
    contents: &Contents,
    runtime: &Runtime,
    log: &mut Log,
) -> Result<(), Failure> {
    let sources = runtime.sources.iter().map(|(_, file)| file);
    let (kept, left_out): (Vec<_>, Vec<_>) =
        sources.partition(|file| contents.get(&format!("{MASTER}{}", file.name)).is_some());
    if left_out.is_empty() {
        return Ok(());
    }
    let texts = kept.into_iter().map(|file| (file.name.clone(), file.text.clone())).collect();
    if let Ok(mut checked) =
        super::check::check(&Files { texts, ..Files::default() }, Some(runtime.language))
    {
        checked.diagnostics.retain(Diagnostic::is_error);
        if checked.diagnostics.is_empty() {
            return Ok(());
        }
        log.report(&checked.diagnostics);
    }
    let names = left_out.iter().map(|file| file.name.as_str()).collect::<Vec<_>>().join(", ");
    Err(Failure::Message(Status::ScriptError, messages::scripts_excluded(names)))
}

/// Such a folder would publish the author's save, or be loaded as a second dictionary.
fn check_site_folder(folder: &Path, root: &Path) -> Result<PathBuf, Message> {
    let real = site::real_path(folder);
    let dic = find_path(root, "dic").and_then(|dic| dic.canonicalize().ok());
    match root.starts_with(&real) || dic.is_some_and(|dic| real.starts_with(dic)) {
        true => Err(messages::site_overlaps(folder.display())),
        false => Ok(real),
    }
}

/// A ghost that was once installed has files that belong to that version.
fn drop_installed_files(contents: &mut Contents, files: &Files) {
    let left_over = files.left_over().into_iter().map(|name| format!("{MASTER}{name}"));
    let lists =
        updates::NAMES.iter().flat_map(|name| [name.to_string(), format!("{MASTER}{name}")]);
    let stale: Vec<_> = left_over.chain(lists).chain([script_lists::folder()]).collect();
    contents.retain(|entry| !stale.iter().any(|path| is_within(&entry.name, path)));
}

/// A bare dictionary, which has `rules`, gets the files that it names here. A whole ghost has them
/// unless it excludes them.
fn pack_named_files(
    contents: &mut Contents,
    root: &Path,
    rules: Option<&Exclusions>,
    checked: &Loaded,
    log: &mut Log,
) -> Result<(), Failure> {
    let mut add = |file: &NamedFile| -> Result<_, Message> {
        let is_new = rules.map_or(Ok(false), |rules| file.add_to(contents, root, rules))?;
        Ok((is_new, file.is_in(contents)))
    };
    let [mut added, mut needed, mut absent, mut media] = [const { Vec::new() }; 4];
    for file in named::of_peers(&checked.runtime.config, root) {
        match add(&file)? {
            (true, _) => added.push(file.written),
            (_, false) if file.is_needed => needed.push(file.written),
            (_, false) => absent.push(file.written),
            _ => {}
        }
    }
    for name in media::named_in(checked, &ghost_descript(root)) {
        if let (_, false) = add(&NamedFile::new(root, &name, std::slice::from_ref(&name)))? {
            media.push(name);
        }
    }
    if !needed.is_empty() {
        let message = messages::peer_files_excluded(needed.join(", "));
        return Err(Failure::Message(Status::ScriptError, message));
    }
    if !added.is_empty() {
        log.note(messages::peer_files_taken(added.join(", ")));
    }
    if !absent.is_empty() {
        log.note(messages::peer_files_absent(absent.join(", ")));
    }
    if !media.is_empty() {
        log.note(messages::media_absent(media.join(", ")));
    }
    Ok(())
}

/// What keeps users' baseware from finding the site.
fn homeurl_note(manifest: &Manifest, runtime: &Runtime) -> Option<Message> {
    let dictionary = &runtime.dictionary;
    let is_answered = dictionary.word_named(&Scope::Global, "homeurl").is_some()
        || !dictionary.labels_named(None, "homeurl").is_empty();
    match &manifest.homeurl {
        Some(url) => (!url.ends_with('/')).then(|| messages::homeurl_without_slash(url)),
        None => (!is_answered).then(messages::no_homeurl),
    }
}
