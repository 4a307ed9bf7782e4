//! `pasta play`: a story for its reader, on the preview's server. The page is in preview/page/play/.

mod browser;
mod session;

use std::path::Path;

pub(crate) use browser::open as open_browser;

use super::failure::Failure;
use super::preview::folder::Folder;
use super::preview::server::{Listener, Site};
use super::report::Log;
use crate::diagnostic::messages::games as messages;
use crate::project::Files;
use crate::{GhostBuilder, Language};
use session::{Command, Session};

const SITE: Site = Site { usual_port: 8643, home: "play/index.html" };

pub(crate) struct Player {
    pub language: Language,
    listener: Listener<Command>,
    session: Session,
}

impl Player {
    /// The story's problems go to `log`.
    pub(crate) fn open(
        path: &Path,
        builder: GhostBuilder,
        port: Option<u16>,
        log: &mut dyn std::io::Write,
    ) -> Result<Self, Failure> {
        let files = Files::open(path)?;
        let (folder, fixed_language) = (Folder::of(&files), builder.language);
        // Loading a ghost would run it.
        if !files.is_story() {
            return Err(messages::not_a_story(path.display()).into());
        }
        let ghost = builder.save_in_profile().load_files(files)?;
        let language = ghost.runtime.language;
        Log(log, language).report(ghost.diagnostics());
        let listener = Listener::start(SITE, port, folder.clone())
            .map_err(|it| Failure::from(it).in_language(language))?;
        Ok(Self { language, listener, session: Session::new(ghost, folder, fixed_language) })
    }

    pub(crate) fn url(&self) -> String {
        self.listener.url()
    }

    /// Until the reader quits.
    pub(crate) fn serve(mut self) {
        self.listener.serve(|command| {
            let is_last = matches!(command, Command::Quit);
            let answer = self.session.handle(command).map_err(|it| it.text(self.session.language));
            (!is_last).then_some(answer)
        });
    }
}
