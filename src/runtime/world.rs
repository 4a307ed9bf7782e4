//! What a ghost keeps when its dictionary is reloaded: its host, its clock and its memories.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::Duration;

use rand::{RngExt as _, SeedableRng as _};
use rand_pcg::Pcg64Mcg;

use super::Observer;
use super::agenda::Agenda;
use super::satori::SatoriState;
use super::variables::Variables;
use super::visits::Visits;
use crate::config::{CannedAnswers, GhostSettings, Renamed};
use crate::extension::{Arguments, Handlers};
use crate::identity::Identity;
use crate::satori::Setting;
use crate::{Diagnostic, LocalTime, Value};

/// A host that never collects its reports keeps only the latest.
const MAX_REPORTS: usize = 512;
const DEFAULT_TALK_INTERVAL: (u32, u32) = (180, 300);
const INTERVAL_MIN: &str = "talk_interval_min";
const INTERVAL_MAX: &str = "talk_interval_max";

pub(crate) type HostFunction = Box<dyn Fn(&Arguments) -> Result<Value, String>>;
pub(crate) type Clock = Box<dyn Fn() -> LocalTime>;

pub(crate) struct World {
    pub clock: Clock,
    /// By [`crate::name::key`].
    pub functions: BTreeMap<String, HostFunction>,
    pub observer: Option<Rc<dyn Observer>>,
    pub handlers: Handlers,
    pub started: LocalTime,
    pub globals: RefCell<Variables>,
    pub visits: RefCell<Visits>,
    pub agenda: RefCell<Agenda>,
    /// The running time of all boots, and when that was so.
    pub uptime: Cell<(Duration, LocalTime)>,
    /// Seconds from the last save to this boot.
    pub away: Cell<i64>,
    /// The `Sender` and the `Status` of the host's latest request.
    pub sender: RefCell<String>,
    pub status: RefCell<String>,
    pub boot_count: Cell<u64>,
    /// Talks that have said something.
    pub talk_count: Cell<u64>,
    /// When the latest of them began to speak, until the talk timer has taken note.
    pub last_spoke: Cell<Option<LocalTime>>,
    /// How often a script has asked for a random number.
    pub draws: Cell<u64>,
    /// Whether a talk may wait for a baseware to send properties, and how many have done so.
    pub answers_properties: Cell<bool>,
    pub property_requests: Cell<u64>,
    /// Nothing can follow the reply that is being made, so no talk may stop at a background call.
    pub needs_whole_talk: Cell<bool>,
    /// Present in a test, with the answers that its scenario has given.
    pub canned_answers: Option<Rc<RefCell<CannedAnswers>>>,
    pub satori: RefCell<SatoriState>,
    /// How many replies Satori talks have begun.
    pub replies: Cell<u64>,
    random: RefCell<Pcg64Mcg>,
    reports: RefCell<VecDeque<Diagnostic>>,
}

/// The one name under which a global variable with several spellings is kept.
pub(crate) fn global_key(name: &str) -> &str {
    match name {
        "会話間隔最小" | "pasta_talk_interval_min" => INTERVAL_MIN,
        "会話間隔最大" | "pasta_talk_interval_max" => INTERVAL_MAX,
        _ => name,
    }
}

/// Whether this global variable has a value even if nothing has set it.
pub(crate) fn is_engine_global(name: &str) -> bool {
    matches!(global_key(name), INTERVAL_MIN | INTERVAL_MAX)
}

impl World {
    pub(crate) fn new(clock: Clock, seed: u64, functions: BTreeMap<String, HostFunction>) -> Self {
        let started = clock();
        Self {
            started,
            clock,
            functions,
            observer: None,
            handlers: Handlers::default(),
            globals: RefCell::default(),
            visits: RefCell::default(),
            agenda: RefCell::default(),
            uptime: Cell::new((Duration::ZERO, started)),
            away: Cell::new(0),
            sender: RefCell::default(),
            status: RefCell::default(),
            boot_count: Cell::new(0),
            talk_count: Cell::new(0),
            last_spoke: Cell::new(None),
            draws: Cell::new(0),
            answers_properties: Cell::new(false),
            property_requests: Cell::new(0),
            needs_whole_talk: Cell::new(false),
            canned_answers: None,
            satori: RefCell::default(),
            replies: Cell::new(0),
            random: RefCell::new(Pcg64Mcg::seed_from_u64(seed)),
            reports: RefCell::default(),
        }
    }

    pub(crate) fn satori_variable(&self, name: &str) -> Option<String> {
        self.satori.borrow().memory.get(&self.globals.borrow(), name)
    }

    /// False if there is no room.
    #[must_use]
    pub(crate) fn set_satori_variable(&self, name: &str, text: &str, max_bytes: usize) -> bool {
        self.satori.borrow_mut().memory.set(&mut self.globals.borrow_mut(), name, text, max_bytes)
    }

    pub(crate) fn unset_satori_variable(&self, name: &str) {
        self.satori.borrow_mut().memory.unset(&mut self.globals.borrow_mut(), name);
    }

    pub(crate) fn satori_setting(&self, setting: Setting) -> String {
        let is_cleared = || self.satori.borrow().session.cleared.contains(&setting);
        let default = || if is_cleared() { "" } else { setting.default_value() }.to_owned();
        self.satori_variable(setting.name()).unwrap_or_else(default)
    }

    /// Runs `work` with no variables, and then puts those that there were over what it has set.
    pub(crate) fn under_satori_variables(&self, work: impl FnOnce()) {
        let (globals, texts) = (self.globals.take(), self.satori.borrow_mut().memory.take_texts());
        work();
        self.globals.borrow_mut().overlay(globals);
        self.satori.borrow_mut().memory.overlay_texts(texts);
    }

    pub(crate) fn reseed(&self, seed: u64) {
        self.random.replace(Pcg64Mcg::seed_from_u64(seed));
    }

    /// In two halves, the high one first.
    pub(crate) fn random_state(&self) -> [Identity; 2] {
        let state = self.random.borrow().state();
        [(state >> 64) as u64, state as u64].map(Identity)
    }

    pub(crate) fn restore_random(&self, [high, low]: [Identity; 2]) {
        self.random.replace(Pcg64Mcg::new(u128::from(high.0) << 64 | u128::from(low.0)));
    }

    /// Drawn as 64 bits on every platform, so that a seed gives the same talks everywhere.
    pub(crate) fn random_below(&self, end: u64) -> u64 {
        if end <= 1 { 0 } else { self.random.borrow_mut().random_range(0..end) }
    }

    /// Both ends are included, in either order.
    pub(crate) fn random_between(&self, first: i64, second: i64) -> i64 {
        self.draws.update(|count| count.wrapping_add(1));
        self.random.borrow_mut().random_range(first.min(second)..=first.max(second))
    }

    /// Until a script sets them, the talk interval's variables show what pasta.toml says.
    pub(crate) fn global(&self, name: &str, settings: &GhostSettings) -> Option<Value> {
        let name = global_key(name);
        self.globals.borrow().get(name).cloned().or_else(|| match name {
            INTERVAL_MIN => Some(self.talk_interval(settings).0.into()),
            INTERVAL_MAX => Some(self.talk_interval(settings).1.into()),
            _ => None,
        })
    }

    #[must_use]
    pub(crate) fn set_global(&self, name: &str, value: Value, max_bytes: usize) -> bool {
        self.globals.borrow_mut().set(global_key(name), value, max_bytes)
    }

    pub(crate) fn unset_global(&self, name: &str) {
        self.globals.borrow_mut().remove(global_key(name));
    }

    /// The shortest and longest seconds between random talks. If they conflict, the one that was
    /// set more deliberately wins: by a script, else in pasta.toml.
    pub(crate) fn talk_interval(&self, settings: &GhostSettings) -> (i64, i64) {
        let globals = self.globals.borrow();
        let bound = |name, configured: Option<u32>, default: u32| {
            let scripted =
                globals.get(name).and_then(Value::to_float).map(|seconds| seconds.max(0.0) as i64);
            let rank = (scripted.is_some(), configured.is_some() && scripted.is_none());
            (scripted.unwrap_or(configured.unwrap_or(default).into()), rank)
        };
        let (min, min_rank) =
            bound(INTERVAL_MIN, settings.talk_interval_min, DEFAULT_TALK_INTERVAL.0);
        let (max, max_rank) =
            bound(INTERVAL_MAX, settings.talk_interval_max, DEFAULT_TALK_INTERVAL.1);
        if min_rank > max_rank { (min, max.max(min)) } else { (min.min(max), max) }
    }

    /// A name that has a value keeps it, and the old one then keeps its own.
    pub(crate) fn rename_globals(&self, renamed: &Renamed) {
        let latest = |old| renamed.latest(old).map(|(steps, new)| (steps, old, new.key()));
        let mut moves: Vec<_> =
            renamed.old_names().map(|old| old.key()).filter_map(latest).collect();
        // Of several old names, the most recent has the most recent value.
        moves.sort_unstable();
        for (_, old, new) in moves {
            self.globals.borrow_mut().rename(global_key(old), global_key(new));
        }
    }

    /// It never goes back, even if a host's own clock does.
    pub(crate) fn total_uptime(&self) -> Duration {
        let ((total, then), now) = (self.uptime.get(), (self.clock)());
        let total = total.saturating_add(now.since(then).try_into().unwrap_or_default());
        self.uptime.set((total, now));
        total
    }

    /// With the time at which it was read. A host's clock that panics must not cost the save.
    pub(crate) fn uptime_to_save(&self) -> (Duration, LocalTime) {
        let _last_reading_will_do = catch_unwind(AssertUnwindSafe(|| self.total_uptime()));
        self.uptime.get()
    }

    pub(crate) fn count_talk(&self) {
        self.talk_count.update(|count| count.saturating_add(1));
        self.last_spoke.set(Some((self.clock)()));
    }

    pub(crate) fn report(&self, diagnostic: Diagnostic) {
        let mut reports = self.reports.borrow_mut();
        if reports.len() == MAX_REPORTS {
            reports.pop_front();
        }
        reports.push_back(diagnostic);
    }

    pub(crate) fn take_reports(&self) -> Vec<Diagnostic> {
        self.reports.take().into()
    }
}
