//! Peers: the SAORI plug-ins and MCP servers that pasta.toml declares. Each starts at its first
//! call, and a call that fails gives a problem within the peer's timeout.

mod budget;
mod failure;
#[cfg(feature = "mcp")]
mod mcp;
mod paths;
mod process;
mod saori;
pub(crate) mod system;
mod threads;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde_json::{Map, Value as Json};

pub(crate) use budget::Usage;

use crate::config::{Config, McpSettings};
use crate::diagnostic::{Problem, extending as problems};
use crate::name::{self, Name};
use budget::Budget;
use failure::Failure;

/// No single message of a peer is read past this.
const MAX_MESSAGE_LENGTH: usize = 16 << 20;
/// A peer that hangs would otherwise freeze the host at every tick that calls it.
const TIMEOUTS_BEFORE_REST: u32 = 3;
const REST: Duration = Duration::from_secs(60);

/// A SAORI's `Result` and `ValueN`, or a tool's text and each piece of it.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Reply {
    /// What an MCP tool gave as structured content.
    pub data: crate::Value,
    pub result: String,
    pub values: Vec<String>,
}

pub(crate) struct Peers {
    /// The ghost's folder. Empty for a ghost that has none.
    root: PathBuf,
    /// Those that have been called. Nothing once they are closed for good.
    used: RefCell<Option<BTreeMap<Name, Peer>>>,
    /// Whether the event being handled came from another machine, which SAORI libraries are told.
    pub is_external: Cell<bool>,
}

#[derive(Default)]
struct Peer {
    running: Running,
    timeouts: u32,
    rests_until: Option<Instant>,
}

#[derive(Default)]
struct Running {
    library: Option<saori::Library>,
    #[cfg(feature = "mcp")]
    server: Option<mcp::Server>,
}

/// The declaration of this name, which is a [`name::key`].
fn declared<'a, T>(
    table: &str,
    entries: &'a BTreeMap<Name, T>,
    name: &str,
) -> Result<(&'a Name, &'a T), Problem> {
    entries.get_key_value(name).ok_or_else(|| {
        problems::undeclared_peer(table, name)
            .suggest(name::nearest(name, entries.keys().map(Name::written)))
    })
}

impl Peers {
    pub(crate) fn new(root: Option<PathBuf>) -> Self {
        Self {
            root: root.unwrap_or_default(),
            used: RefCell::new(Some(BTreeMap::new())),
            is_external: Cell::new(false),
        }
    }

    pub(crate) fn saori(
        &self,
        config: &Config,
        usage: &Cell<Usage>,
        name: &str,
        arguments: &[String],
    ) -> Result<Reply, Problem> {
        let ((name, settings), root) = (declared("saori", &config.saori, name)?, &self.root);
        match (&settings.library, &settings.program) {
            (Some(file), None) => self.call(config, usage, name, settings.timeout, |it, budget| {
                saori::call_library(&mut it.library, root, file, settings, arguments, budget)
            }),
            (None, Some(file)) => self.call(config, usage, name, settings.timeout, |_, budget| {
                saori::call_program(root, file, settings, arguments, budget)
            }),
            _ => Err(problems::bad_peer(name)),
        }
    }

    #[cfg_attr(not(feature = "mcp"), expect(unused_variables))]
    pub(crate) fn mcp(
        &self,
        config: &Config,
        usage: &Cell<Usage>,
        name: &str,
        tool: &str,
        arguments: Map<String, Json>,
    ) -> Result<Reply, Problem> {
        let ((name, settings), root) = (declared("mcp", &config.mcp, name)?, &self.root);
        let program = settings.program.as_ref().ok_or_else(|| problems::bad_peer(name))?;
        settings.allow(name, tool)?;
        #[cfg(not(feature = "mcp"))]
        return Err(problems::peer_not_started(name, "the engine was built without `mcp`"));
        #[cfg(feature = "mcp")]
        self.call(config, usage, name, settings.timeout, |running, budget| {
            let start = || mcp::Server::start(root, program, settings);
            mcp::call(&mut running.server, start, tool, arguments, budget)
        })
    }

    /// Keeps a call within the peer's timeout and what is left to the talk.
    fn call(
        &self,
        config: &Config,
        usage: &Cell<Usage>,
        name: &Name,
        timeout: u32,
        work: impl FnOnce(&mut Running, Budget) -> Result<Reply, Failure> + Send,
    ) -> Result<Reply, Problem> {
        let (start, before, mut used) = (Instant::now(), usage.get(), self.used.borrow_mut());
        let peer = used.as_mut().map(|used| used.entry(name.clone()).or_default());
        let peer = peer
            .filter(|peer| peer.rests_until.is_none_or(|end| start >= end))
            .ok_or_else(|| problems::peer_resting(name))?;

        let (max_ms, max_bytes) = (config.limits.peer_time.max(timeout), config.limits.peer_output);
        let time_left = Duration::from_millis(max_ms.into()).saturating_sub(before.waited);
        let own_time = Duration::from_millis(timeout.into());
        let budget = Budget {
            deadline: start + own_time.min(time_left),
            max_bytes: max_bytes.saturating_sub(before.bytes),
            is_external: self.is_external.get(),
        };
        let outcome = match time_left.is_zero() {
            true => Err(Failure::Slow),
            false => threads::elsewhere(|| work(&mut peer.running, budget)).flatten(),
        };
        let bytes = outcome.as_ref().map_or(0, Reply::bytes);
        usage.set(Usage {
            waited: before.waited + start.elapsed(),
            bytes: before.bytes.saturating_add(bytes),
            last_call: Some(Instant::now()),
        });
        let is_slow = outcome == Err(Failure::Slow);
        if is_slow && time_left < own_time {
            return Err(problems::peer_time_limit(name, max_ms));
        }
        peer.timeouts = if is_slow { peer.timeouts.saturating_add(1) } else { 0 };
        if peer.timeouts >= TIMEOUTS_BEFORE_REST {
            peer.rests_until = Some(Instant::now() + REST);
            // One that never finishes starting is not ended by its timeouts.
            #[cfg(feature = "mcp")]
            threads::drop_elsewhere(peer.running.server.take());
        }
        let outcome = if bytes > budget.max_bytes { Err(Failure::TooMuch) } else { outcome };
        outcome.map_err(|failure| failure.problem(name.written(), timeout, max_bytes))
    }

    /// Whether a declared file is certainly not there. A bare program may be on the `PATH`.
    pub(crate) fn lacks(&self, written: &str, is_library: bool) -> bool {
        let failure = match is_library {
            true => paths::library(&self.root, written).err(),
            false => paths::command(&self.root, written).err(),
        };
        matches!(failure, Some(Failure::Missing(_)))
    }

    /// Ends every process and thread. A talk that outlives this cannot start them again.
    pub(crate) fn close(&self) {
        let used = self.used.try_borrow_mut().ok().and_then(|mut used| used.take());
        threads::drop_elsewhere(used.into_iter().flatten().map(|(_, peer)| peer.running));
    }
}

impl Drop for Peers {
    fn drop(&mut self) {
        self.close();
    }
}

impl Reply {
    /// The values usually repeat the result, so only the longer of the two counts.
    fn bytes(&self) -> usize {
        self.result.len().max(self.values.iter().map(|value| value.len() + 1).sum())
    }
}

impl McpSettings {
    pub(crate) fn allow(&self, server: &Name, tool: &str) -> Result<(), Problem> {
        match &self.tools {
            Some(tools) if !tools.iter().any(|allowed| allowed == tool) => {
                let meant = name::nearest(tool, tools.iter().map(String::as_str));
                Err(problems::undeclared_tool(server, tool).suggest(meant))
            }
            _ => Ok(()),
        }
    }
}
