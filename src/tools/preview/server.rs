//! Who may ask, and what there is to ask for.

use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use percent_encoding::percent_decode_str;

use super::assets;
use super::folder::Folder;
use super::http::{Request, Response};
use super::session::Command;

/// Browsers open connections that they may never use.
const TIMEOUT: Duration = Duration::from_secs(60);

/// A refusal is a sentence for the author.
pub(super) type Job = (Command, Sender<Result<serde_json::Value, String>>);

#[derive(Clone)]
struct Server {
    port: u16,
    folder: Folder,
    jobs: Sender<Job>,
}

pub(super) fn start(listener: TcpListener, port: u16, folder: Folder) -> Receiver<Job> {
    let (jobs, received) = mpsc::channel();
    let server = Server { port, folder, jobs };
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let server = server.clone();
            let _dropped_if_no_thread = thread::Builder::new().spawn(move || server.serve(&stream));
        }
    });
    received
}

impl Server {
    fn serve(&self, stream: &TcpStream) -> std::io::Result<()> {
        stream.set_read_timeout(Some(TIMEOUT))?;
        stream.set_write_timeout(Some(TIMEOUT))?;
        stream.set_nodelay(true)?;
        Request::read(stream).map_or_else(|refusal| refusal, |it| self.answer(&it)).write(stream)
    }

    fn answer(&self, request: &Request) -> Response {
        if !self.admits(request) {
            let reason = format!("Only the page at http://127.0.0.1:{}/ may ask.", self.port);
            return Response::refusal("403 Forbidden", reason);
        }
        let found = match (&*request.method, &*request.path) {
            ("POST", "/api") => Some(self.pass_on(&request.body)),
            ("GET", path) => match path.strip_prefix("/picture/") {
                Some(name) => self.picture(name),
                None => assets::find(path),
            },
            _ => None,
        };
        found.unwrap_or_else(|| Response::refusal("404 Not Found", "There is no such thing."))
    }

    /// The Host shuts out a site whose name has been pointed at 127.0.0.1, and the Origin any other
    /// page in the author's browser. Browsers send an Origin with every POST.
    fn admits(&self, request: &Request) -> bool {
        let [host] = request.headers("host").collect::<Vec<_>>()[..] else { return false };
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        let is_own = |origin: &str| origin.strip_prefix("http://") == Some(host);
        let may_lack_origin = request.method == "GET";
        (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
            && port == self.port.to_string()
            && request.headers("origin").all(is_own)
            && (may_lack_origin || request.headers("origin").next().is_some())
    }

    fn picture(&self, encoded: &str) -> Option<Response> {
        let name = percent_decode_str(encoded).decode_utf8().ok()?;
        let (content_type, bytes) = self.folder.read_picture(&name)?;
        Some(Response::ok(content_type, bytes))
    }

    fn pass_on(&self, body: &[u8]) -> Response {
        let command = match serde_json::from_slice(body) {
            Ok(command) => command,
            Err(error) => return Response::refusal("400 Bad Request", error.to_string()),
        };
        let (reply, answer) = mpsc::channel();
        match self.jobs.send((command, reply)).ok().and_then(|()| answer.recv().ok()) {
            Some(Ok(json)) => Response::ok("application/json", json.to_string().into_bytes()),
            Some(Err(reason)) => Response::refusal("409 Conflict", reason),
            None => Response::refusal("503 Service Unavailable", "The preview has ended."),
        }
    }
}
