//! `pasta preview`: a page that plays the ghost while its author edits it.
//!
//! Each connection has a thread, which serves files itself and hands the page's orders to the main
//! thread, where the ghost lives. The page's own code is in page/.

mod assets;
mod bookmark;
mod edition;
mod folder;
mod http;
mod labels;
mod listing;
mod server;
mod session;
mod steps;
mod surface;
mod trail;

use std::io::{self, Write as _};
use std::net::{Ipv4Addr, TcpListener};

use clap::Args;

use crate::Language;
use crate::cli::failure::{Failure, Outcome, Status};
use crate::cli::options::GhostPath;
use folder::Folder;
use session::Session;

const USUAL_PORT: u16 = 8642;

#[derive(Args)]
pub(crate) struct Preview {
    #[command(flatten)]
    ghost: GhostPath,
    /// The port on 127.0.0.1; 0 takes any free one [default: 8642, or any free one if it is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

impl Preview {
    pub(crate) fn execute(self, language: Option<Language>) -> Outcome {
        let files = self.ghost.files()?;
        let folder = Folder::of(&files);
        let mut session = Session::open(files, folder.clone(), language)?;
        let language = session.language();
        let (listener, port) = self.listen().map_err(|failure| failure.in_language(language))?;
        let jobs = server::start(listener, port, folder);

        writeln!(io::stdout(), "http://127.0.0.1:{port}/")?;
        let hint = language.pick(
            "Open this address in a browser. Ctrl+C ends the preview.",
            "このアドレスをブラウザで開いてください。Ctrl+C でプレビューを終了します。",
        );
        writeln!(io::stderr(), "{hint}")?;
        for (order, reply) in jobs {
            let _page_may_have_gone = reply.send(session.obey(order));
        }
        Ok(Status::Success)
    }

    fn listen(&self) -> Result<(TcpListener, u16), Failure> {
        let bind = |port| -> io::Result<_> {
            let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
            let port = listener.local_addr()?.port();
            Ok((listener, port))
        };
        let port = self.port.unwrap_or(USUAL_PORT);
        bind(port).or_else(|error| if self.port.is_none() { bind(0) } else { Err(error) }).map_err(|error| {
            Failure::usage(
                format!("cannot listen on port {port}: {error}. --port 0 takes any free one."),
                format!("ポート {port} を使えません: {error}。--port 0 で空いているポートを使えます。"),
            )
        })
    }
}
