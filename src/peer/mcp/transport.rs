//! MCP's stdio transport over a [`Process`]. Tokio's own child processes would install a SIGCHLD
//! handler that outlives the engine's library.

use std::io::{self, BufRead};
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex};

use rmcp::RoleClient;
use rmcp::model::{
    ClientJsonRpcMessage, JsonRpcMessage, JsonRpcNotification, ServerJsonRpcMessage,
    ServerNotification,
};
use tokio::sync::mpsc;

use super::message::{self, Line};
use crate::peer::MAX_MESSAGE_LENGTH;
use crate::peer::failure::Failure;
use crate::peer::process::{Process, read_line};
use crate::peer::threads::lock;

/// Servers print banners and logs where they should not. What opens with more lines is no server.
const MAX_NOISE: usize = 100;

#[derive(Clone)]
pub(super) struct Transport {
    input: Sender<Vec<u8>>,
    messages: Arc<tokio::sync::Mutex<mpsc::Receiver<ServerJsonRpcMessage>>>,
}

/// What the reader of the output has noticed.
#[derive(Default)]
pub(super) struct Signals {
    /// Why it stopped reading before the end.
    pub trouble: Mutex<Option<Failure>>,
    pub has_closed: AtomicBool,
    /// Set here, so that it is known before any answer that follows the notification.
    pub tools_changed: AtomicBool,
}

fn read_messages(
    mut output: impl BufRead,
    sender: &mpsc::Sender<ServerJsonRpcMessage>,
    signals: &Signals,
) -> Result<(), Failure> {
    // Nothing once a message has come.
    let mut noise = Some(0);
    while let Some(line) = read_line(&mut output) {
        if line.len() == MAX_MESSAGE_LENGTH {
            return Err(Failure::TooMuch);
        }
        let text = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii();
        let messages = match message::read(text) {
            Line::Messages(messages) => messages,
            // The output has ended, and the exit status says more about that than half a line.
            _ if !line.ends_with(b"\n") => break,
            Line::Noise if noise != Some(MAX_NOISE) => {
                noise = noise.map(|count| count + 1);
                continue;
            }
            Line::Noise | Line::Broken => return Err(Failure::garbled(text)),
        };
        noise = None;
        for message in messages {
            if let JsonRpcMessage::Notification(JsonRpcNotification { notification, .. }) = &message
                && matches!(notification, ServerNotification::ToolListChangedNotification(_))
            {
                signals.tools_changed.store(true, Relaxed);
            }
            if sender.blocking_send(message).is_err() {
                return Ok(());
            }
        }
    }
    Ok(())
}

pub(super) fn start(
    command: Command,
    signals: Arc<Signals>,
) -> Result<(Process, Transport), Failure> {
    let (sender, messages) = mpsc::channel(8);
    let process = Process::start(command, move |mut output| {
        let trouble = read_messages(&mut output, &sender, &signals).err();
        let is_whole = trouble.is_none();
        *lock(&signals.trouble) = trouble;
        signals.has_closed.store(true, Relaxed);
        drop(sender);
        // A server that is being shut down must not die of a closed pipe first.
        if is_whole {
            let _ends_with_the_server = io::copy(&mut output, &mut io::sink());
        }
    })?;
    let transport = Transport { input: process.input(), messages: Arc::new(messages.into()) };
    Ok((process, transport))
}

impl rmcp::transport::Transport<RoleClient> for Transport {
    type Error = io::Error;

    fn send(
        &mut self,
        message: ClientJsonRpcMessage,
    ) -> impl Future<Output = io::Result<()>> + Send + 'static {
        let sent = serde_json::to_vec(&message).map_err(io::Error::from).map(|mut line| {
            line.push(b'\n');
            let _a_dead_peer_shows_when_reading = self.input.send(line);
        });
        std::future::ready(sent)
    }

    async fn receive(&mut self) -> Option<ServerJsonRpcMessage> {
        self.messages.lock().await.recv().await
    }

    async fn close(&mut self) -> io::Result<()> {
        Ok(())
    }
}
