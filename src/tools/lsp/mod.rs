//! `pasta lsp`: the checks and their index, over the Language Server Protocol.

mod analysis;
mod colours;
mod completion;
mod hover;
mod occurrences;
mod outline;
mod problems;
mod rename;
mod requests;
mod text;
mod uri;
mod workspace;

use std::time::Duration;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::Language;
use workspace::Workspace;

/// How long typing must rest before the ghost is checked again.
const DEBOUNCE: Duration = Duration::from_millis(120);

/// Says whether the editor said `shutdown` before it left.
pub(crate) fn serve(connection: Connection, language: Option<Language>) -> bool {
    Server::start(connection, language).is_some_and(Server::serve)
}

struct Server {
    connection: Connection,
    workspace: Workspace,
    has_nested_outline: bool,
}

impl Server {
    fn start(connection: Connection, language: Option<Language>) -> Option<Self> {
        let (id, client) = connection.initialize_start().ok()?;
        let info = json!({ "name": "pasta", "version": env!("CARGO_PKG_VERSION") });
        let answer = json!({ "capabilities": requests::capabilities(), "serverInfo": info });
        connection.initialize_finish(id, answer).ok()?;

        let can = |what: &str| client["capabilities"].pointer(what) == Some(&Value::Bool(true));
        let locale = client["locale"].as_str().map(|locale| match locale.starts_with("ja") {
            true => Language::Japanese,
            false => Language::English,
        });
        let workspace = Workspace::new(language, locale.unwrap_or_else(Language::of_locale));
        let has_nested_outline =
            can("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
        let server = Self { connection, workspace, has_nested_outline };
        if can("/workspace/didChangeWatchedFiles/dynamicRegistration") {
            server.watch_files();
        }
        Some(server)
    }

    fn watch_files(&self) {
        let patterns = ["**/dic/**", "**/*.rune", "**/pasta.toml", "**/shell/master/*"];
        let watchers = patterns.map(|pattern| json!({ "globPattern": pattern }));
        let registration = json!({
            "id": "files",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": watchers },
        });
        let parameters = json!({ "registrations": [registration] });
        self.send(Request::new(0.into(), "client/registerCapability".into(), parameters));
    }

    fn send(&self, message: impl Into<Message>) {
        let _the_editor_has_gone = self.connection.sender.send(message.into());
    }

    fn serve(mut self) -> bool {
        let mut is_shut_down = false;
        loop {
            let wait = || self.connection.receiver.recv_timeout(DEBOUNCE).ok();
            let soon = self.workspace.has_unpublished().then(wait);
            if let Some(None) = soon {
                for parameters in self.workspace.unpublished() {
                    let method = "textDocument/publishDiagnostics".into();
                    self.send(Notification::new(method, parameters));
                }
            }
            match soon.flatten().or_else(|| self.connection.receiver.recv().ok()) {
                None => return is_shut_down,
                Some(Message::Notification(note)) if note.method == "exit" => return is_shut_down,
                Some(Message::Notification(note)) => self.handle_notification(note),
                Some(Message::Request(Request { id, method, params })) => {
                    let outcome = match method.as_str() {
                        _ if is_shut_down => {
                            Err((ErrorCode::InvalidRequest, "shut down".to_owned()))
                        }
                        "shutdown" => Ok(Value::Null),
                        _ => self.answer(&method, params),
                    };
                    is_shut_down |= method == "shutdown";
                    self.send(match outcome {
                        Ok(result) => Response::new_ok(id, result),
                        Err((code, message)) => Response::new_err(id, code as i32, message),
                    });
                }
                Some(Message::Response(_)) => {}
            }
        }
    }

    fn handle_notification(&mut self, Notification { method, params }: Notification) {
        let document = &params["textDocument"];
        let (uri, version) = (document["uri"].as_str(), document["version"].as_i64());
        let last_change = params["contentChanges"].as_array().and_then(|changes| changes.last());
        let text = last_change.unwrap_or(document)["text"].as_str();
        match (method.as_str(), uri, text) {
            ("textDocument/didOpen" | "textDocument/didChange", Some(uri), Some(text)) => {
                self.workspace.set_text(uri, text.to_owned(), version);
            }
            ("textDocument/didClose", Some(uri), _) => self.workspace.close(uri),
            ("textDocument/didSave" | "workspace/didChangeWatchedFiles", ..) => {
                self.workspace.disk_changed();
            }
            _ => {}
        }
    }
}
