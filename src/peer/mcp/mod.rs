//! An MCP server on standard input and output. Its client has a thread of its own, so that it
//! answers pings and reads notifications between calls.

mod content;
mod message;
mod schema;
mod session;
mod transport;

use std::path::Path;
use std::pin::pin;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rmcp::model::JsonObject;
use tokio::runtime::{Builder, Runtime};
use tokio::sync::{oneshot, watch};

use super::budget::Budget;
use super::failure::Failure;
use super::process::Process;
use super::threads::{GRACE, Threads, lock};
use super::{McpSettings, Reply, paths};
use session::{Lapse, Session};
use transport::Signals;

/// How long a server that is still at work gets to see its input close.
const BUSY_GRACE: Duration = Duration::from_millis(30);
/// Enough for the client's tasks to pass a last message on to the pipe.
const CLOSING_ROUNDS: usize = 16;

#[derive(Default)]
pub(super) struct Slot(Mutex<Option<Arc<Server>>>);

/// The client ends before the process, which then has nobody left to write to.
pub(super) struct Server {
    client: Client,
    process: Shutdown,
    signals: Arc<Signals>,
}

/// The fields end in this order.
struct Client {
    _stop: oneshot::Sender<()>,
    _thread: Threads,
    /// A start that outlasts one call's timeout goes on, and the next call may find it done.
    session: watch::Receiver<Option<Result<Arc<Session>, Lapse>>>,
    runtime: Arc<Runtime>,
}

/// Ends a server as the specification asks: its input closes, then SIGTERM, then SIGKILL.
struct Shutdown {
    process: Mutex<Process>,
    /// Its latest call was given up.
    is_busy: AtomicBool,
}

impl Slot {
    /// The server that runs, or else a new one.
    pub(super) fn server(
        &self,
        root: &Path,
        settings: &McpSettings,
    ) -> Result<Arc<Server>, Failure> {
        let mut slot = lock(&self.0);
        slot.take_if(|server| server.has_ended());
        match &*slot {
            Some(server) => Ok(server.clone()),
            None => Ok(slot.insert(Arc::new(Server::start(root, settings)?)).clone()),
        }
    }
}

impl Server {
    fn start(root: &Path, settings: &McpSettings) -> Result<Self, Failure> {
        let runtime = Builder::new_current_thread().enable_time().build();
        let runtime = Arc::new(runtime.map_err(|error| Failure::not_started("tokio", &error))?);
        let mut command = paths::command(root, settings.program.as_deref().unwrap_or_default())?;
        command.args(&settings.args).envs(&settings.env);
        let signals = Arc::<Signals>::default();
        let (process, transport) = transport::start(command, signals.clone())?;
        let (opened, session) = watch::channel(None);
        let opening = Session::open(transport, signals.clone());
        runtime.spawn(async move { opened.send(Some(opening.await.map(Arc::new))).is_ok() });
        let ((stop, stopped), mut thread, driver) =
            (oneshot::channel(), Threads::default(), runtime.clone());
        thread.spawn(move || {
            driver.block_on(async {
                let _only_ever_dropped = stopped.await;
                for _ in 0..CLOSING_ROUNDS {
                    tokio::task::yield_now().await;
                }
            });
        })?;
        Ok(Self {
            client: Client { _stop: stop, _thread: thread, session, runtime },
            process: Shutdown { process: process.into(), is_busy: AtomicBool::new(false) },
            signals,
        })
    }

    fn has_ended(&self) -> bool {
        self.signals.has_closed.load(Relaxed) || lock(&self.process.process).has_exited()
    }

    /// Calls may overlap. One that is given up is cancelled, which the server is told.
    pub(super) fn call(
        &self,
        tool: &str,
        arguments: JsonObject,
        budget: &Budget,
    ) -> Result<Reply, Failure> {
        let outcome = self.client.runtime.block_on(async {
            let mut answer = pin!(self.client.call(tool, arguments));
            loop {
                if let Ok(outcome) = tokio::time::timeout(budget.next_wait()?, &mut answer).await {
                    return Ok::<_, Failure>(outcome);
                }
            }
        });
        self.process.is_busy.store(outcome.is_err(), Relaxed);
        outcome?.map_err(|lapse| match lapse {
            Lapse::Failed(failure) => failure,
            Lapse::Rejected(reason) => {
                lock(&self.process.process).shut_down(BUSY_GRACE);
                Failure::NotStarted(reason)
            }
            Lapse::Closed => {
                let trouble = lock(&self.signals.trouble).clone();
                let crash = lock(&self.process.process).crashed();
                trouble.unwrap_or(crash)
            }
        })
    }
}

impl Client {
    async fn call(&self, tool: &str, arguments: JsonObject) -> Result<Reply, Lapse> {
        let mut session = self.session.clone();
        let opened = session.wait_for(Option::is_some).await.ok().and_then(|it| it.clone());
        opened.unwrap_or(Err(Lapse::Closed))?.call(tool, arguments).await
    }
}

impl Drop for Shutdown {
    fn drop(&mut self) {
        lock(&self.process).shut_down(if *self.is_busy.get_mut() { BUSY_GRACE } else { GRACE });
    }
}
