//! A Satori talk while it runs. It builds one script, which is played when it is whole.

mod assignment;
mod bracket;
mod desktop;
mod forms;
mod functions;
mod info;
mod lines;
mod mixing;
mod plugins;
mod reply;
mod talks;
mod words;

use std::cell::{Ref, RefMut};
use std::collections::BTreeMap;

pub(crate) use functions::DEFERRED_CALL;
pub(crate) use reply::Frame;
use reply::Script;
pub(crate) use talks::Candidates;

use super::stack::Transfer;
use super::{Machine, Outcome};
use crate::Token;
use crate::diagnostic::Problem;
use crate::dictionary::LabelId;
use crate::runtime::guard;
use crate::runtime::satori::SatoriState;
use crate::satori::{MAX_TEXT_BYTES, Setting, Speech, number};

/// Handling so many bytes of text is worth one instruction.
const BYTES_PER_STEP: usize = 8;

/// What lasts for one reply.
#[derive(Default)]
pub(super) struct Reply {
    /// Tells it from every other reply.
    number: u64,
    /// Empty for a talk that no event started.
    event: String,
    references: Vec<String>,
    /// The event comes from another machine, and the dictionary has not said that it trusts it.
    is_external: bool,
    /// The host will take the script as it stands.
    is_taken_whole: bool,
    speech: Speech,
    /// Whether `speech` and `limits` have the settings as they are now.
    knows_settings: bool,
    limits: Limits,
    /// The variables that last for this reply, by the names that they were given.
    once: BTreeMap<String, String>,
    /// The default surfaces, if they have changed since someone spoke.
    earlier_defaults: Option<BTreeMap<u32, i32>>,
    headers: BTreeMap<String, String>,
    /// The innermost of each is last.
    arguments: Vec<Vec<String>>,
    counters: Vec<i32>,
    history: History,
    /// Brackets inside one another, and brackets and rounds of loops in all.
    depth: usize,
    calls: usize,
    /// Where the running talk has jumped.
    next: Option<LabelId>,
    has_taken_booking: bool,
    /// The booked talk that `＊OnTalk` has been told of.
    booked: Option<String>,
    /// While a menu of sites is made: the fields of the latest.
    site: Option<Vec<String>>,
    /// What called Pasta labels have left for the host, to follow the script.
    leftovers: Vec<Token>,
    choices: Vec<(String, Transfer)>,
    /// The whole of it, until the host takes it.
    script: Option<Script>,
}

/// The dictionary's own, with "none" as the largest number.
#[derive(Clone, Copy, Default)]
struct Limits {
    depth: usize,
    calls: usize,
    length: usize,
}

/// What the brackets of the running talk gave.
#[derive(Default)]
struct History {
    results: Vec<String>,
    bytes: usize,
}

impl Machine {
    fn reply(&self) -> RefMut<'_, Reply> {
        RefMut::map(self.satori.borrow_mut(), |reply| {
            &mut **reply.get_or_insert_with(|| {
                let world = &self.runtime.world;
                world.replies.update(|count| count.wrapping_add(1));
                Box::new(Reply { number: world.replies.get(), ..Reply::default() })
            })
        })
    }

    fn state(&self) -> Ref<'_, SatoriState> {
        self.runtime.world.satori.borrow()
    }

    fn state_mut(&self) -> RefMut<'_, SatoriState> {
        self.runtime.world.satori.borrow_mut()
    }

    /// The references have their marks already.
    pub(crate) fn set_event(&self, event: &str, references: Vec<String>, is_external: bool) {
        let runtime = &self.runtime;
        let mut reply = self.reply();
        // A handler for a tag has to see tokens.
        reply.is_taken_whole = self.state().gives_scripts
            && runtime.config.tag.is_empty()
            && runtime.world.handlers.tags.is_empty();
        (reply.event, reply.references, reply.is_external) =
            (event.to_owned(), references, is_external);
    }

    pub(crate) fn set_arguments(&self, arguments: Vec<String>) {
        self.reply().arguments.extend((!arguments.is_empty()).then_some(arguments));
    }

    /// With what `今回は…` has made of it.
    fn setting(&self, setting: Setting) -> String {
        let once = self.reply().once.get(setting.name()).cloned();
        once.unwrap_or_else(|| self.runtime.world.satori_setting(setting))
    }

    fn limit(&self, setting: Setting) -> usize {
        let limit = usize::try_from(number::leading(&self.setting(setting))).ok();
        limit.filter(|limit| *limit > 0).unwrap_or(usize::MAX)
    }

    /// A dictionary may meet the same trouble every second.
    fn warn_once(&self, problem: Problem) {
        const MAX_REMEMBERED: usize = 1000;
        let key = format!("{:?}{}", self.stack.location(), problem.code());
        let is_new = {
            let reported = &mut self.state_mut().session.reported;
            if reported.len() == MAX_REMEMBERED {
                reported.clear();
            }
            reported.insert(key)
        };
        if is_new || self.runtime.world.observer.is_some() {
            self.warn(problem);
        }
    }

    /// Counts the work on a text against the talk's limits.
    fn spend_on(&self, bytes: usize) -> Outcome<()> {
        guard::spend(1 + bytes / BYTES_PER_STEP);
        self.stack.check_limits()?;
        self.require_room(bytes <= MAX_TEXT_BYTES)
    }
}
