//! `pasta lsp`: the checks and their index, over the Language Server Protocol.

mod analysis;
mod client;
mod colours;
mod completion;
mod folding;
mod homes;
mod hover;
mod occurrences;
mod outline;
mod problems;
mod rename;
mod requests;
mod search;
mod stdio;
mod text;
mod uri;
mod workspace;

use std::io;
use std::time::Duration;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::Language;
use crate::diagnostic::messages::editor as messages;
use client::Client;
use workspace::Workspace;

/// How long typing must rest before the ghost is checked again.
const DEBOUNCE: Duration = Duration::from_millis(120);

/// Says whether the editor said `shutdown` before it left.
pub(crate) fn serve(language: Option<Language>) -> io::Result<bool> {
    let (connection, writer) = stdio::connect();
    let was_shut_down = Server::start(connection, language).is_some_and(Server::serve);
    writer.join().unwrap_or(Ok(())).map(|()| was_shut_down)
}

struct Server {
    connection: Connection,
    client: Client,
    workspace: Workspace,
    requests_sent: i32,
}

/// The URIs in a list of workspace folders.
fn uris(folders: &Value) -> impl Iterator<Item = String> {
    let folders = folders.as_array().into_iter().flatten();
    folders.filter_map(|folder| Some(folder["uri"].as_str()?.to_owned()))
}

impl Server {
    fn start(connection: Connection, language: Option<Language>) -> Option<Self> {
        let (id, editor) = connection.initialize_start().ok()?;
        let client = Client(editor["capabilities"].clone());
        let info = json!({ "name": "pasta", "version": env!("CARGO_PKG_VERSION") });
        let answer = json!({ "capabilities": requests::capabilities(&client), "serverInfo": info });
        connection.initialize_finish(id, answer).ok()?;

        let locale = editor["locale"].as_str().map_or_else(Language::of_locale, Language::of_tag);
        let mut workspace = Workspace::new(language, locale);
        workspace.folders.extend(uris(&editor["workspaceFolders"]));
        workspace.folders.extend(editor["rootUri"].as_str().map(str::to_owned));
        let mut server = Self { connection, client, workspace, requests_sent: 0 };
        if server.client.watches_files() {
            server.watch_files();
        }
        Some(server)
    }

    fn watch_files(&mut self) {
        let of_satori = "**/{dic*,satori_conf,replace*,characters}.{txt,sat,ini}";
        let patterns = ["**/dic/**", "**/*.rune", "**/pasta.toml", "**/shell/master/*", of_satori];
        let watchers = patterns.map(|pattern| json!({ "globPattern": pattern }));
        let registration = json!({
            "id": "files",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": watchers },
        });
        self.ask("client/registerCapability", json!({ "registrations": [registration] }));
    }

    fn ask(&mut self, method: &str, parameters: Value) {
        self.requests_sent = self.requests_sent.wrapping_add(1);
        self.send(Request::new(self.requests_sent.into(), method.into(), parameters));
    }

    fn warn_of_encoding(&self, uri: &str) {
        let name = homes::place_of(uri).map(|(_, name)| name).unwrap_or_default();
        let message = messages::reopen_as_shift_jis(name).text(self.workspace.language());
        let parameters = json!({ "type": lsp_types::MessageType::WARNING, "message": message });
        self.send(Notification::new("window/showMessage".into(), parameters));
    }

    fn publish(&mut self) {
        for parameters in self.workspace.unpublished(&self.client) {
            self.send(Notification::new("textDocument/publishDiagnostics".into(), parameters));
        }
        if self.client.refreshes_colours() && self.workspace.drop_stale_colours() {
            self.ask("workspace/semanticTokens/refresh", Value::Null);
        }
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
                self.publish();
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
                // Without its names, every other file would get false warnings.
                let on_disk = homes::misread_text(uri, text);
                if on_disk.is_some() && method == "textDocument/didOpen" {
                    self.warn_of_encoding(uri);
                }
                self.workspace.set_text(uri, on_disk.unwrap_or_else(|| text.to_owned()), version);
            }
            ("textDocument/didClose", Some(uri), _) => self.workspace.close(uri),
            ("textDocument/didSave" | "workspace/didChangeWatchedFiles", ..) => {
                self.workspace.disk_changed();
            }
            ("workspace/didChangeWorkspaceFolders", ..) => {
                let folders = &mut self.workspace.folders;
                uris(&params["event"]["removed"]).for_each(|uri| _ = folders.remove(&uri));
                folders.extend(uris(&params["event"]["added"]));
            }
            _ => {}
        }
    }
}
