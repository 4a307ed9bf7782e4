//! `pasta preview`: a page that plays the ghost while its author edits it.
//!
//! Each connection has a thread, which serves files itself and hands the page's commands to the main
//! thread, where the ghost lives. The page's own code is in page/.

mod assets;
mod bookmark;
mod build;
mod folder;
mod http;
mod labels;
mod listing;
mod server;
mod session;
mod shell;
mod steps;
mod tracer;

use std::net::{Ipv4Addr, TcpListener};
use std::sync::mpsc::Receiver;

use super::failure::Failure;
use crate::Language;
use crate::diagnostic::messages::commands as messages;
use crate::project::Files;
use folder::Folder;
use session::Session;

const USUAL_PORT: u16 = 8642;

pub(crate) struct Preview {
    pub port: u16,
    pub language: Language,
    session: Session,
    jobs: Receiver<server::Job>,
}

impl Preview {
    /// Without a port it takes the usual one, or any free one if that is taken.
    pub(crate) fn open(
        files: Files,
        language: Option<Language>,
        port: Option<u16>,
    ) -> Result<Self, Failure> {
        let folder = Folder::of(&files);
        let session = Session::open(files, folder.clone(), language)?;
        let (language, wanted) = (session.language(), port.unwrap_or(USUAL_PORT));
        let refusal =
            |error| Failure::from(messages::cannot_listen(wanted, error)).in_language(language);
        let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = bind(wanted)
            .or_else(|error| if port.is_none() { bind(0) } else { Err(error) })
            .map_err(refusal)?;
        let port = listener.local_addr().map_err(refusal)?.port();
        Ok(Self { port, language, session, jobs: server::start(listener, port, folder) })
    }

    pub(crate) fn serve(mut self) {
        for (command, reply) in self.jobs {
            let answer =
                self.session.handle(command).map_err(|it| it.text(self.session.language()));
            let _page_may_have_gone = reply.send(answer);
        }
    }
}
