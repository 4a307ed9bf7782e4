//! An MCP server on standard input and output. Its client runs only while a call waits for it.

mod content;
mod transport;

use std::path::Path;
use std::time::Instant;

use rmcp::model::{
    CallToolRequestParams, ClientCapabilities, ClientConfig, Implementation, JsonObject,
    ProtocolVersion, Tool,
};
use rmcp::service::{
    ClientInitializeError, ClientLifecycleMode, ClientServiceExt as _, RunningService, ServiceError,
};
use rmcp::{RoleClient, ServiceExt as _};
use tokio::runtime::{Builder, Runtime};
use tokio::task::JoinHandle;

use super::budget::Budget;
use super::failure::Failure;
use super::process::Process;
use super::{McpSettings, Reply, paths};
use crate::name;
use transport::{Transport, Trouble};

/// The fields end in this order: without the client, the server's input closes.
pub(super) struct Server {
    state: State,
    runtime: Runtime,
    process: Process,
    trouble: Trouble,
}

enum State {
    /// A start that outlasts one call's timeout goes on, and the next call may find it done.
    Starting(JoinHandle<Result<Session, Lapse>>),
    Ready(Session),
}

struct Session {
    client: RunningService<RoleClient, ClientConfig>,
    tools: Vec<Tool>,
}

enum Lapse {
    /// The server's output ended or became unreadable.
    Closed,
    Failed(Failure),
}

impl From<ServiceError> for Lapse {
    fn from(error: ServiceError) -> Self {
        match error {
            ServiceError::McpError(error) => {
                Self::Failed(Failure::Refused(error.message.into_owned(), None))
            }
            ServiceError::TransportClosed | ServiceError::TransportSend(_) => Self::Closed,
            error => Self::Failed(Failure::Garbled(error.to_string())),
        }
    }
}

pub(super) fn call(
    slot: &mut Option<Server>,
    start: impl FnOnce() -> Result<Server, Failure>,
    tool: &str,
    arguments: JsonObject,
    budget: Budget,
) -> Result<Reply, Failure> {
    let mut server = match slot.take_if(|server| !server.process.has_exited()) {
        Some(server) => server,
        None => {
            *slot = None;
            start()?
        }
    };
    let Server { state, runtime, .. } = &mut server;
    let asked =
        async { tokio::time::timeout(budget.time_left(), state.call(tool, arguments)).await };
    let outcome = runtime.block_on(asked);
    let is_ready = matches!(server.state, State::Ready(_));
    let (outcome, stays) = match outcome {
        Ok(Ok(reply)) => (Ok(reply), true),
        Ok(Err(Lapse::Failed(failure))) => (Err(failure), is_ready),
        Ok(Err(Lapse::Closed)) => {
            let trouble = server.trouble.replace(None);
            let crash = server.stop().crashed();
            return Err(trouble.unwrap_or(crash));
        }
        Err(_) if is_ready => (Err(server.trouble.replace(None).unwrap_or(Failure::Slow)), false),
        Err(_) => (Err(Failure::Slow), true),
    };
    if stays {
        *slot = Some(server);
    } else {
        server.stop().end_by(Instant::now());
    }
    outcome
}

impl Server {
    pub(super) fn start(
        root: &Path,
        program: &str,
        settings: &McpSettings,
    ) -> Result<Self, Failure> {
        let runtime = Builder::new_current_thread().enable_time().build();
        let runtime = runtime.map_err(|error| Failure::not_started("tokio", &error))?;
        let (mut command, trouble) = (paths::command(root, program)?, Trouble::default());
        command.args(&settings.args).envs(&settings.env);
        let (process, transport) = transport::start(command, trouble.clone())?;
        let state = State::Starting(runtime.spawn(Session::open(transport)));
        Ok(Self { state, runtime, process, trouble })
    }

    /// Ends the client, which lets go of the pipes.
    fn stop(self) -> Process {
        self.process
    }
}

impl State {
    async fn call(&mut self, tool: &str, arguments: JsonObject) -> Result<Reply, Lapse> {
        loop {
            match self {
                Self::Starting(task) => {
                    *self = Self::Ready(task.await.map_err(|_| Lapse::Closed)??)
                }
                Self::Ready(session) => return session.call(tool, arguments).await,
            }
        }
    }
}

impl Session {
    async fn open(transport: Transport) -> Result<Self, Lapse> {
        let engine = Implementation::new(env!("CARGO_PKG_NAME"), env!("CARGO_PKG_VERSION"));
        let config = ClientConfig::new(ClientCapabilities::default(), engine)
            .with_protocol_version(ProtocolVersion::LATEST_WITH_INITIALIZE);
        // The handshake comes first: older servers may never answer the request that replaced it.
        let client = match config.clone().serve(transport.clone()).await {
            Err(ClientInitializeError::JsonRpcError(_)) => {
                let preferred_versions = vec![ProtocolVersion::LATEST];
                let lifecycle = ClientLifecycleMode::Discover { preferred_versions };
                config.serve_with_lifecycle(transport, lifecycle).await
            }
            outcome => outcome,
        };
        let client = client.map_err(|error| match error {
            ClientInitializeError::ConnectionClosed(_) => Lapse::Closed,
            error => Lapse::Failed(Failure::NotStarted(error.to_string())),
        })?;
        // The list only improves arguments and messages, so a server may refuse it.
        let tools = match client.list_all_tools().await.map_err(Lapse::from) {
            Err(Lapse::Closed) => return Err(Lapse::Closed),
            listed => listed.unwrap_or_default(),
        };
        Ok(Self { client, tools })
    }

    async fn call(&self, tool: &str, mut arguments: JsonObject) -> Result<Reply, Lapse> {
        let listed = self.tools.iter().find(|listed| listed.name == tool);
        listed.inspect(|listed| content::fit_to_schema(&mut arguments, listed));
        let request = CallToolRequestParams::new(tool.to_owned()).with_arguments(arguments);
        let reason = match self.client.call_tool(request).await.map_err(Lapse::from) {
            Ok(result) if result.is_error == Some(true) => content::text_of(result).result,
            Err(Lapse::Failed(Failure::Refused(reason, _))) => reason,
            outcome => return outcome.map(content::text_of),
        };
        let names = self.tools.iter().map(|tool| &*tool.name).filter(|_| listed.is_none());
        let meant = name::nearest(tool, names).map(str::to_owned);
        Err(Lapse::Failed(Failure::Refused(reason, meant)))
    }
}
