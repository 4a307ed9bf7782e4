//! MCP's stdio transport over a [`Process`]. Tokio's own child processes would install a SIGCHLD
//! handler that outlives the engine's library.

use std::io;
use std::process::Command;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, PoisonError};

use rmcp::RoleClient;
use rmcp::model::{ClientJsonRpcMessage, ServerJsonRpcMessage};
use tokio::sync::mpsc;

use crate::peer::MAX_MESSAGE_LENGTH;
use crate::peer::failure::Failure;
use crate::peer::process::{Process, read_line};

/// Servers print banners and logs where they should not. More lines in a row than this is no server.
const MAX_NOISE: usize = 100;

#[derive(Clone)]
pub(super) struct Transport {
    input: Sender<Vec<u8>>,
    messages: Arc<tokio::sync::Mutex<mpsc::Receiver<ServerJsonRpcMessage>>>,
}

/// What has been wrong with the output since its last message.
#[derive(Clone, Default)]
pub(super) struct Trouble(Arc<Mutex<Option<Failure>>>);

impl Trouble {
    pub(super) fn replace(&self, failure: Option<Failure>) -> Option<Failure> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), failure)
    }
}

pub(super) fn start(command: Command, trouble: Trouble) -> Result<(Process, Transport), Failure> {
    let (sender, messages) = mpsc::channel(8);
    let process = Process::start(command, move |mut output| {
        let mut noise = 0;
        while let Some(line) = read_line(&mut output) {
            let text = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii();
            if line.len() == MAX_MESSAGE_LENGTH {
                trouble.replace(Some(Failure::TooMuch));
                return;
            } else if let Ok(message) = serde_json::from_slice(text) {
                noise = 0;
                trouble.replace(None);
                if sender.blocking_send(message).is_err() {
                    return;
                }
            } else if line.ends_with(b"\n") {
                noise += 1;
                trouble.replace(Some(Failure::garbled(text)));
                let is_broken_message = text.windows(9).any(|word| word == b"\"jsonrpc\"");
                if is_broken_message || noise > MAX_NOISE {
                    return;
                }
            }
        }
        // The output has ended, and the exit status says more about that than a banner or half a line.
        trouble.replace(None);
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
