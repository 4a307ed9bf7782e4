//! The conversation with a server: the handshake, the list of its tools, and their calls.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use rmcp::model::{
    CallToolRequestParams, ClientCapabilities, ClientConfig, ErrorCode, Implementation, JsonObject,
    ProtocolVersion, Tool,
};
use rmcp::service::{
    ClientInitializeError, ClientLifecycleMode, ClientServiceExt as _, RunningService, ServiceError,
};
use rmcp::{RoleClient, ServiceExt as _};
use tokio::sync::Mutex;

use super::transport::{Signals, Transport};
use super::{content, schema};
use crate::name;
use crate::peer::Reply;
use crate::peer::failure::Failure;

/// How long a server that has refused the handshake gets to take up what replaced it.
const DISCOVERY_TIME: Duration = Duration::from_secs(2);

type Client = RunningService<RoleClient, ClientConfig>;

pub(super) struct Session {
    client: Client,
    /// A server without the handshake announces no changes, and says how long its list holds.
    is_discovered: bool,
    /// Nothing until they are listed, and again once they have changed.
    tools: Mutex<Option<Arc<[Tool]>>>,
    signals: Arc<Signals>,
}

#[derive(Clone)]
pub(super) enum Lapse {
    /// The server's output ended or became unreadable.
    Closed,
    /// The handshake failed, for this reason.
    Rejected(String),
    Failed(Failure),
}

impl From<ServiceError> for Lapse {
    fn from(error: ServiceError) -> Self {
        match error {
            ServiceError::McpError(error) => {
                Self::Failed(Failure::Refused(content::reason(&error), None))
            }
            ServiceError::TransportClosed | ServiceError::TransportSend(_) => Self::Closed,
            error => Self::Failed(Failure::Garbled(error.to_string())),
        }
    }
}

impl From<ClientInitializeError> for Lapse {
    fn from(error: ClientInitializeError) -> Self {
        match error {
            ClientInitializeError::ConnectionClosed(_) => Self::Closed,
            ClientInitializeError::JsonRpcError(error) => Self::Rejected(content::reason(&error)),
            error => Self::Rejected(error.to_string()),
        }
    }
}

impl Session {
    pub(super) async fn open(transport: Transport, signals: Arc<Signals>) -> Result<Self, Lapse> {
        let engine = Implementation::new(env!("CARGO_PKG_NAME"), env!("CARGO_PKG_VERSION"));
        let config = ClientConfig::new(ClientCapabilities::default(), engine)
            .with_protocol_version(ProtocolVersion::LATEST_WITH_INITIALIZE);
        let session =
            |client, is_discovered| Self { client, is_discovered, tools: None.into(), signals };
        // The handshake comes first: older servers may never answer the request that replaced it.
        let refusal = match config.clone().serve(transport.clone()).await {
            Err(ClientInitializeError::JsonRpcError(refusal)) => refusal,
            outcome => return Ok(session(outcome?, false)),
        };
        let preferred_versions = vec![ProtocolVersion::LATEST];
        let lifecycle = ClientLifecycleMode::Discover { preferred_versions };
        let discovery = config.serve_with_lifecycle(transport, lifecycle);
        if refusal.code == ErrorCode::METHOD_NOT_FOUND {
            return Ok(session(discovery.await?, true));
        }
        match tokio::time::timeout(DISCOVERY_TIME, discovery).await {
            Ok(Ok(client)) => Ok(session(client, true)),
            _ => Err(Lapse::Rejected(content::reason(&refusal))),
        }
    }

    async fn tools(&self) -> Result<Arc<[Tool]>, Lapse> {
        let mut tools = self.tools.lock().await;
        if self.signals.tools_changed.swap(false, Relaxed) || self.is_discovered {
            *tools = None;
        }
        if let Some(tools) = &*tools {
            return Ok(tools.clone());
        }
        // The list only improves arguments and messages, so a server may refuse it.
        match self.client.list_all_tools().await.map_err(Lapse::from) {
            Err(Lapse::Closed) => Err(Lapse::Closed),
            listed => Ok(tools.insert(listed.unwrap_or_default().into()).clone()),
        }
    }

    pub(super) async fn call(&self, tool: &str, mut arguments: JsonObject) -> Result<Reply, Lapse> {
        let tools = self.tools().await?;
        let listed = tools.iter().find(|listed| listed.name == tool);
        listed.inspect(|listed| schema::fit(&mut arguments, &listed.input_schema));
        let request = CallToolRequestParams::new(tool.to_owned()).with_arguments(arguments);
        let reason = match self.client.call_tool(request).await.map_err(Lapse::from) {
            Ok(result) if result.is_error == Some(true) => content::text_of(result).result,
            Err(Lapse::Failed(Failure::Refused(reason, _))) => reason,
            outcome => return outcome.map(content::text_of),
        };
        let names = tools.iter().map(|tool| &*tool.name).filter(|_| listed.is_none());
        let meant = name::nearest(tool, names).map(str::to_owned);
        Err(Lapse::Failed(Failure::Refused(reason, meant)))
    }
}
