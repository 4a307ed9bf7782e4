//! The editor at the other end: its requests, and the responses and events that it gets.

use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value as Json, json};

use crate::Language;
use crate::config::Config;
use crate::diagnostic::messages::{Message, debugger as messages};
use crate::project::{Files, decode, read_at_most};
use crate::source::FileId;
use crate::tools::framing;

#[derive(Deserialize)]
pub(super) struct Request {
    seq: i64,
    pub command: String,
    #[serde(default)]
    pub arguments: Json,
}

impl Request {
    pub(super) fn arguments<T: DeserializeOwned>(&self) -> Result<T, Message> {
        T::deserialize(&self.arguments).map_err(|error| messages::bad_request(&self.command, error))
    }
}

pub(super) struct Client {
    pub language: Cell<Language>,
    /// That of `--lang`, which wins over the ghost's and the editor's.
    chosen_language: Option<Language>,
    /// The number that the editor gives to the first line, and to the first column.
    origin: Cell<(u32, u32)>,
    requests: Receiver<Request>,
    sent: Cell<i64>,
    /// Until it is answered.
    launch: RefCell<Option<Request>>,
}

impl Client {
    pub(super) fn on_stdio(language: Option<Language>) -> Self {
        let (sender, requests) = mpsc::channel();
        std::thread::spawn(move || {
            let messages = std::iter::from_fn(|| framing::read(&mut io::stdin().lock()).ok()?);
            // What has no number cannot be answered.
            messages.flatten().try_for_each(|request| sender.send(request))
        });
        Self {
            language: Cell::new(language.unwrap_or_else(Language::of_locale)),
            chosen_language: language,
            origin: Cell::new((1, 1)),
            requests,
            sent: Cell::new(0),
            launch: RefCell::default(),
        }
    }

    pub(super) fn introduce(&self, Request { arguments, .. }: &Request) -> Result<(), Message> {
        let first = |key| u32::from(arguments[key] != false);
        self.origin.set((first("linesStartAt1"), first("columnsStartAt1")));
        self.prefer(arguments["locale"].as_str().map(Language::of_tag));
        if arguments["pathFormat"] == "uri" { Err(messages::needs_paths()) } else { Ok(()) }
    }

    pub(super) fn adopt_language_of(&self, files: &Files) {
        const MAX_BYTES: usize = 1 << 20;
        let path = files.path_of("pasta.toml").filter(|_| files.single.is_none());
        let text = path.and_then(|path| Some(decode(read_at_most(&path, MAX_BYTES).ok()??).text));
        let settings = text.map(|text| Config::parse(FileId(0), &text, &mut Default::default()));
        self.prefer(settings.and_then(|settings| settings.ghost.lang));
    }

    fn prefer(&self, language: Option<Language>) {
        self.language.update(|before| self.chosen_language.or(language).unwrap_or(before));
    }

    pub(super) fn line_out(&self, line: u32) -> u32 {
        line.saturating_sub(1) + self.origin.get().0
    }

    pub(super) fn line_in(&self, line: u32) -> u32 {
        line.saturating_add(1 - self.origin.get().0)
    }

    pub(super) fn first_column(&self) -> u32 {
        self.origin.get().1
    }

    /// Nothing once the editor has gone.
    pub(super) fn next_request(&self) -> Option<Request> {
        self.requests.recv().ok()
    }

    pub(super) fn waiting_request(&self) -> Result<Request, TryRecvError> {
        self.requests.try_recv()
    }

    fn send(&self, mut message: Json, body: Json) {
        self.sent.update(|sent| sent + 1);
        message["seq"] = self.sent.get().into();
        if !body.is_null() {
            message["body"] = body;
        }
        let _the_editor_has_gone = framing::write(&mut io::stdout().lock(), &message);
    }

    pub(super) fn event(&self, event: &str, body: Json) {
        self.send(json!({ "type": "event", "event": event }), body);
    }

    pub(super) fn respond(
        &self,
        Request { seq, command, .. }: &Request,
        outcome: Result<Json, Message>,
    ) {
        let success = outcome.is_ok();
        let mut head = json!({ "type": "response", "request_seq": seq, "command": command, "success": success });
        let body = outcome.unwrap_or_else(|reason| {
            head["message"] = reason.text(self.language.get()).into();
            json!({})
        });
        self.send(head, body);
    }

    pub(super) fn begin_launch(&self, request: Request) {
        self.launch.replace(Some(request));
    }

    /// True the first time: the ghost's lines are known, so the editor may set its breakpoints.
    pub(super) fn confirm_launch(&self) -> bool {
        let Some(request) = self.launch.take() else { return false };
        self.respond(&request, Ok(Json::Null));
        self.event("initialized", Json::Null);
        true
    }

    /// Says whether the launch had been confirmed.
    pub(super) fn end_launch(&self, failure: Option<Message>) -> bool {
        match (self.launch.take(), failure) {
            (Some(request), failure) => {
                self.respond(&request, failure.map_or(Ok(Json::Null), Err));
                return false;
            }
            (None, Some(reason)) => {
                self.output("stderr", &(reason.text(self.language.get()) + "\n"));
                self.event("terminated", Json::Null);
            }
            (None, None) => {}
        }
        true
    }

    fn output(&self, category: &str, text: &str) {
        self.event("output", json!({ "category": category, "output": text }));
    }
}

/// Sends whole lines to the editor's debug console.
pub(super) struct Output {
    client: Rc<Client>,
    category: &'static str,
    line: Vec<u8>,
}

impl Output {
    pub(super) fn new(client: Rc<Client>, category: &'static str) -> Self {
        Self { client, category, line: Vec::new() }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.line.extend(bytes);
        if bytes.ends_with(b"\n") {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if !self.line.is_empty() {
            self.client
                .output(self.category, &String::from_utf8_lossy(&std::mem::take(&mut self.line)));
        }
        Ok(())
    }
}
