//! `pasta preview`: a page that plays the ghost while its author edits it.
//!
//! Each connection has a thread, which serves files itself and hands the page's commands to the main
//! thread, where the ghost lives. The page's own code is in page/.

mod assets;
mod bookmark;
mod build;
pub(super) mod folder;
mod http;
mod labels;
mod listing;
mod scenery;
pub(super) mod server;
mod session;
mod shell;
pub(super) mod steps;
mod tracer;

use super::failure::Failure;
use crate::Language;
use crate::project::Files;
use folder::Folder;
use server::{Listener, Site};
use session::{Command, Session};

const SITE: Site = Site { usual_port: 8642, home: "index.html" };

pub(crate) struct Preview {
    pub language: Language,
    session: Session,
    listener: Listener<Command>,
}

impl Preview {
    pub(crate) fn open(
        files: Files,
        language: Option<Language>,
        port: Option<u16>,
    ) -> Result<Self, Failure> {
        let folder = Folder::of(&files);
        let session = Session::open(files, folder.clone(), language)?;
        let language = session.language();
        let listener = Listener::start(SITE, port, folder)
            .map_err(|it| Failure::from(it).in_language(language))?;
        Ok(Self { language, session, listener })
    }

    pub(crate) fn url(&self) -> String {
        self.listener.url()
    }

    pub(crate) fn serve(mut self) {
        self.listener.serve(|command| {
            Some(self.session.handle(command).map_err(|it| it.text(self.session.language())))
        });
    }
}
