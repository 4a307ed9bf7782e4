//! Peers: the SAORI plug-ins and MCP servers that pasta.toml declares. Each starts at its first
//! call. A call runs on a thread of its own, and ends within the peer's timeout.

mod budget;
mod call;
pub(crate) mod desktop;
mod failure;
#[cfg(feature = "mcp")]
mod mcp;
mod paths;
mod process;
mod reply;
mod saori;
pub(crate) mod system;
mod threads;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::{Map, Value as Json};

pub(crate) use budget::Usage;
pub(crate) use call::Call;
pub(crate) use reply::Reply;

use crate::config::{Config, McpSettings};
use crate::diagnostic::{Problem, extending as problems};
use crate::name::{self, Name};
use budget::{Budget, Cancellation};
use failure::Failure;
use threads::{GRACE, Threads};

/// No single message of a peer is read past this.
const MAX_MESSAGE_LENGTH: usize = 16 << 20;
/// A peer that hangs would otherwise freeze the host at every tick that calls it.
const TIMEOUTS_BEFORE_REST: u32 = 3;
const REST: Duration = Duration::from_secs(60);
/// How long background calls that follow one another may keep the host waiting, in all.
const MAX_HOLD: Duration = Duration::from_millis(25);

pub(crate) enum Request {
    Saori(Vec<String>),
    /// An MCP tool and its arguments.
    Tool(String, Map<String, Json>),
}

/// The talk that makes a call.
#[derive(Clone, Copy)]
pub(crate) struct Caller {
    pub usage: Usage,
    /// Its event came from another machine.
    pub is_external: bool,
    /// It can stop at the call, and let the host go on.
    pub can_wait: bool,
}

pub(crate) struct Peers {
    /// The ghost's folder. Empty for a ghost that has none.
    root: PathBuf,
    /// Nothing once they are closed for good.
    running: RefCell<Option<Running>>,
    held: Cell<Usage>,
    /// Whether the event being handled came from another machine.
    pub is_external: Cell<bool>,
}

#[derive(Default)]
struct Running {
    /// Those that have been called.
    peers: BTreeMap<Name, Peer>,
    calls: Threads,
    closing: Cancellation,
}

#[derive(Default)]
struct Peer {
    library: Option<Arc<saori::SharedLibrary>>,
    #[cfg(feature = "mcp")]
    server: Arc<mcp::Slot>,
    timeouts: u32,
    rests_until: Option<Instant>,
}

type Work = Box<dyn FnOnce(&Budget) -> Result<Reply, Failure> + Send>;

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

impl Request {
    /// The peer's name as it is declared, its timeout and its `background`, if it may be asked this.
    fn addressee<'a>(
        &self,
        config: &'a Config,
        name: &str,
        caller: Caller,
    ) -> Result<(&'a Name, u32, bool), Problem> {
        match self {
            Self::Saori(_) => {
                let (name, settings) = declared("saori", &config.saori, name)?;
                if settings.library.is_some() == settings.program.is_some() {
                    return Err(problems::bad_peer(name));
                }
                if settings.program.is_some() && caller.is_external && !settings.allow_external {
                    return Err(problems::peer_external(name));
                }
                Ok((name, settings.timeout, settings.background))
            }
            Self::Tool(tool, _) => {
                let (name, settings) = declared("mcp", &config.mcp, name)?;
                settings.program.as_ref().ok_or_else(|| problems::bad_peer(name))?;
                settings.allow(name, tool)?;
                Ok((name, settings.timeout, settings.background))
            }
        }
    }
}

impl Peers {
    pub(crate) fn new(root: Option<PathBuf>) -> Self {
        Self {
            root: root.unwrap_or_default(),
            running: RefCell::new(Some(Running::default())),
            held: Cell::default(),
            is_external: Cell::new(false),
        }
    }

    /// Sends the request, to be followed by [`Self::finish`]. With a `canned` reply nothing is run.
    pub(crate) fn start(
        &self,
        config: &Config,
        name: &str,
        request: Request,
        caller: Caller,
        canned: Option<Reply>,
    ) -> Result<Call, Problem> {
        let (name, timeout, background) = request.addressee(config, name, caller)?;
        let mut running = self.running.borrow_mut();
        let is_resting = |peer: &Peer| peer.rests_until.is_some_and(|end| Instant::now() < end);
        let running = running
            .as_mut()
            .filter(|running| !running.peers.get(name).is_some_and(is_resting))
            .ok_or_else(|| problems::peer_resting(name))?;
        let mut call =
            Call::new(name, timeout, background, caller, &config.limits, &running.closing);
        let work = match canned {
            Some(reply) => Ok(Box::new(move |_: &Budget| Ok(reply)) as Work),
            None => self.work(running, config, name, request),
        };
        call.run(work, &mut running.calls);
        Ok(call)
    }

    fn work(
        &self,
        running: &mut Running,
        config: &Config,
        name: &Name,
        request: Request,
    ) -> Result<Work, Failure> {
        let root = self.root.clone();
        match request {
            Request::Saori(arguments) => {
                let settings = config.saori[name].clone();
                let arguments = [&settings.args[..], &arguments].concat();
                let Some(file) = &settings.library else {
                    return Ok(Box::new(move |budget| {
                        saori::call_program(&root, &settings, &arguments, budget)
                    }));
                };
                let known = running.peers.get(name).and_then(|peer| peer.library.clone());
                let library = known
                    .map_or_else(|| self.library(running, config, file, settings.isolate), Ok)?;
                running.peers.entry(name.clone()).or_default().library = Some(library.clone());
                let turn = library.queue();
                Ok(Box::new(move |budget| turn.call(settings.charset, &arguments, budget)))
            }
            #[cfg(feature = "mcp")]
            Request::Tool(tool, arguments) => {
                let settings = config.mcp[name].clone();
                let slot = running.peers.entry(name.clone()).or_default().server.clone();
                Ok(Box::new(move |budget| {
                    slot.server(&root, &settings)?.call(&tool, arguments, budget)
                }))
            }
            #[cfg(not(feature = "mcp"))]
            Request::Tool(..) => {
                Err(Failure::NotStarted("the engine was built without `mcp`".to_owned()))
            }
        }
    }

    /// One file is one instance, however many tables name it. Only `isolate` tells two apart, since
    /// a library that was to be isolated must never crash the host.
    fn library(
        &self,
        running: &Running,
        config: &Config,
        file: &str,
        isolate: bool,
    ) -> Result<Arc<saori::SharedLibrary>, Failure> {
        let path = paths::library(&self.root, file)?;
        let mut in_use = running.peers.values().filter_map(|peer| peer.library.as_ref());
        let same = in_use.find(|it| it.isolate == isolate && paths::is_same_file(&path, &it.path));
        let longest_timeout = config.saori.values().map(|it| it.timeout).max().unwrap_or_default();
        let new = || Arc::new(saori::SharedLibrary::new(path, isolate, longest_timeout));
        Ok(same.cloned().unwrap_or_else(new))
    }

    /// Whether a background call is answered too soon to be worth breaking off a talk for.
    pub(crate) fn is_answered_at_once(&self, call: &mut Call) -> bool {
        let (held, start) = (self.held.get().refreshed(), Instant::now());
        let is_answered = call.wait(MAX_HOLD.saturating_sub(held.waited));
        self.held.set(held.after_call(start.elapsed(), 0));
        is_answered
    }

    /// Waits for the answer, and adds the call to the talk's `usage`.
    pub(crate) fn finish(&self, mut call: Call, usage: &Cell<Usage>) -> Result<Reply, Problem> {
        let outcome = call.take_outcome(usage);
        if let Some(problem) = call.talk_time_limit(&outcome) {
            return Err(problem);
        }
        if let Some(Running { peers, calls, .. }) = &mut *self.running.borrow_mut() {
            peers.entry(call.name.clone()).or_default().note(&outcome, calls);
        }
        outcome.map_err(|failure| call.problem(failure))
    }

    /// Whether a declared file is certainly not there. A bare program may be on the `PATH`.
    pub(crate) fn lacks(&self, written: &str, is_library: bool) -> bool {
        let failure = match is_library {
            true => paths::library(&self.root, written).err(),
            false => paths::command(&self.root, written).err(),
        };
        matches!(failure, Some(Failure::Missing(_)))
    }

    /// Ends every call, process and thread. A talk that outlives this cannot start them again.
    pub(crate) fn close(&self) {
        let running = self.running.try_borrow_mut().ok().and_then(|mut running| running.take());
        if let Some(Running { peers, mut calls, closing }) = running {
            closing.cancel();
            calls.join_by(Instant::now() + 3 * GRACE);
            threads::drop_elsewhere(peers.into_values());
        }
    }
}

impl Drop for Peers {
    fn drop(&mut self) {
        self.close();
    }
}

impl Peer {
    #[cfg_attr(not(feature = "mcp"), expect(unused_variables))]
    fn note(&mut self, outcome: &Result<Reply, Failure>, threads: &mut Threads) {
        let is_slow = *outcome == Err(Failure::Slow);
        self.timeouts = if is_slow { self.timeouts.saturating_add(1) } else { 0 };
        if self.timeouts >= TIMEOUTS_BEFORE_REST {
            self.rests_until = Some(Instant::now() + REST);
            // A timeout alone does not end a server.
            #[cfg(feature = "mcp")]
            {
                let server = std::mem::take(&mut self.server);
                let _dropped_either_way = threads.spawn(move || drop(server));
            }
        }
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
