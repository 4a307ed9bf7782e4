//! The connection on standard input and output. Unlike the library's, it outlives a bad message.

use std::io;
use std::thread::{self, JoinHandle};

use lsp_server::{Connection, ErrorCode};
use serde_json::{Value, json};

use crate::tools::framing;

/// The thread ends once the connection is dropped and everything sent has been written.
pub(super) fn connect() -> (Connection, JoinHandle<io::Result<()>>) {
    let (connection, Connection { sender, receiver }) = Connection::memory();
    thread::spawn(move || {
        while let Ok(Some(message)) = framing::read(&mut io::stdin().lock()) {
            let is_heard = match message {
                Ok(message) => sender.send(message).is_ok(),
                Err(error) => write(unreadable(&error)).is_ok(),
            };
            if !is_heard {
                break;
            }
        }
    });
    (connection, thread::spawn(move || receiver.iter().try_for_each(|it| write(json!(it)))))
}

fn unreadable(error: &serde_json::Error) -> Value {
    let code = if error.is_data() { ErrorCode::InvalidRequest } else { ErrorCode::ParseError };
    json!({ "id": null, "error": { "code": code as i32, "message": error.to_string() } })
}

fn write(mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    framing::write(&mut io::stdout().lock(), &message)
}
