//! Who may ask, and what there is to ask for.

use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use percent_encoding::percent_decode_str;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::folder::Folder;
use super::http::{Request, Response};
use super::{assets, scenery};
use crate::diagnostic::messages::{Message, commands as messages};
use crate::tools::story_assets::{Assets, Kind};

/// Browsers open connections that they may never use.
const TIMEOUT: Duration = Duration::from_secs(60);

/// A refusal is a sentence for the user.
type Answer = Result<Json, String>;
type Job<Command> = (Command, Sender<Answer>);

/// What sets the preview and the player apart, beside their commands.
pub(crate) struct Site {
    pub usual_port: u16,
    pub home: &'static str,
}

/// The main thread's end of the server.
pub(crate) struct Listener<Command> {
    port: u16,
    jobs: Receiver<Job<Command>>,
}

struct Server<Command> {
    site: Site,
    port: u16,
    folder: Folder,
    jobs: Sender<Job<Command>>,
}

impl<Command: DeserializeOwned + Send + 'static> Listener<Command> {
    /// Without a port it takes the usual one, or any free one if that is taken.
    pub(crate) fn start(site: Site, port: Option<u16>, folder: Folder) -> Result<Self, Message> {
        let wanted = port.unwrap_or(site.usual_port);
        let refusal = |error| messages::cannot_listen(wanted, error);
        let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = bind(wanted)
            .or_else(|error| if port.is_none() { bind(0) } else { Err(error) })
            .map_err(refusal)?;
        let port = listener.local_addr().map_err(refusal)?.port();
        let (jobs, received) = mpsc::channel();
        let server = Arc::new(Server { site, port, folder, jobs });
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let server = server.clone();
                let _dropped_if_no_thread =
                    thread::Builder::new().spawn(move || server.serve(&stream));
            }
        });
        Ok(Self { port, jobs: received })
    }

    pub(crate) fn url(&self) -> String {
        format!("http://127.0.0.1:{}/", self.port)
    }

    /// Until `handle` has no answer.
    pub(crate) fn serve(&self, mut handle: impl FnMut(Command) -> Option<Answer>) {
        for (command, reply) in &self.jobs {
            let Some(answer) = handle(command) else { return };
            let _page_may_have_gone = reply.send(answer);
        }
    }
}

/// Gives the answer to a body of JSON.
fn answer_json<Asked: DeserializeOwned>(
    body: &[u8],
    answer: impl FnOnce(Asked) -> Option<Answer>,
) -> Response {
    match serde_json::from_slice(body).map(answer) {
        Ok(Some(Ok(json))) => Response::ok("application/json", json.to_string().into_bytes()),
        Ok(Some(Err(reason))) => Response::refusal("409 Conflict", reason),
        Ok(None) => Response::refusal("503 Service Unavailable", "The server has ended."),
        Err(error) => Response::refusal("400 Bad Request", error.to_string()),
    }
}

impl<Command: DeserializeOwned> Server<Command> {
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
            ("POST", "/api") => Some(answer_json(&request.body, |it| self.pass_on(it))),
            ("POST", "/assets") => Some(answer_json(&request.body, |commands: Vec<_>| {
                Some(Ok(scenery::resolve(&Assets::in_folder(&self.folder.top), &commands)))
            })),
            ("GET", path) => match path.get(1..).and_then(|path| path.split_once('/')) {
                Some(("picture", name)) => self.media(Kind::Background, name),
                Some(("sound", name)) => self.media(Kind::Sound, name),
                _ => assets::find(path, self.site.home),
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

    fn media(&self, kind: Kind, encoded: &str) -> Option<Response> {
        let name = percent_decode_str(encoded).decode_utf8().ok()?;
        let (content_type, bytes) = self.folder.read(kind, &name)?;
        Some(Response::ok(content_type, bytes))
    }

    fn pass_on(&self, command: Command) -> Option<Answer> {
        let (reply, answer) = mpsc::channel();
        self.jobs.send((command, reply)).ok()?;
        answer.recv().ok()
    }
}
