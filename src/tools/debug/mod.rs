//! Plays a talk a line at a time, at a prompt.

mod breakpoint;
mod console;
mod evaluate;
mod instruction;
mod session;
mod variable;
mod view;
mod watch;

use std::cell::RefCell;
use std::ops::ControlFlow;

use super::failure::{Failure, Outcome, Status};
use super::input::note_choice;
use super::start::Start;
use crate::diagnostic::messages::debugger as messages;
use crate::runtime::{Machine, Observer};
use crate::source::Location;
use crate::{Ghost, Talk, TalkState};
pub(crate) use console::Console;
use console::Waiting;
use session::{Next, Session};

/// Clicks are made for the user, so a talk that clicks for ever has to be stopped for them too.
const CLICKS_BEFORE_STOPPING: usize = 10_000;

/// It is to be the ghost's observer from the load on.
pub(crate) struct Debugger(RefCell<Session>);

impl Observer for Debugger {
    fn statement(&self, machine: &Machine, at: Location) -> ControlFlow<()> {
        // The session is busy when an expression typed at its prompt calls a label.
        self.0
            .try_borrow_mut()
            .map_or(ControlFlow::Continue(()), |mut session| session.before_statement(machine, at))
    }
}

impl Debugger {
    pub(crate) fn new(console: Console, breakpoints: Vec<String>) -> Self {
        Self(RefCell::new(Session::new(console, breakpoints)))
    }

    pub(crate) fn run(&self, ghost: &mut Ghost, start: Start) -> Outcome {
        if !ghost.runtime.has_trees() {
            let failure = Failure::from(messages::needs_scripts());
            return Err(failure.in_language(ghost.runtime.language));
        }
        self.0.borrow_mut().loaded(ghost);
        self.0.borrow_mut().console.greet(ghost);
        self.read_commands(ghost, start);
        Ok(Status::failed_if(self.0.borrow().console.has_shown_errors))
    }

    /// The session is never borrowed while the ghost runs, since it is told of each statement.
    fn read_commands(&self, ghost: &mut Ghost, mut start: Start) {
        // Its local variables can still be looked at after a talk has ended.
        let mut latest = Machine::new(ghost.runtime.clone(), false);
        loop {
            let pending = self.0.borrow_mut().pending.take();
            match pending.unwrap_or_else(|| self.0.borrow_mut().prompt(&latest, Waiting::ForTalk)) {
                Next::Quit => return,
                Next::Reload => {
                    self.0.borrow_mut().begin_load();
                    let reloaded = ghost.reload();
                    let mut session = self.0.borrow_mut();
                    session.loaded(ghost);
                    match reloaded {
                        Ok(()) => session.console.note(messages::reloaded()),
                        Err(error) => session.console.refuse(error.into()),
                    }
                    latest = Machine::new(ghost.runtime.clone(), false);
                }
                next => {
                    let other = if let Next::Start(other) = next { other } else { None };
                    self.0.borrow_mut().begin_talk();
                    match other.as_ref().unwrap_or(&start).talk(ghost) {
                        Ok(Some(talk)) => {
                            start = other.unwrap_or(start);
                            latest = talk.machine().clone();
                            self.play(talk);
                        }
                        Ok(None) => self.0.borrow_mut().console.note(messages::event_not_taken()),
                        Err(failure) => self.0.borrow_mut().console.refuse(failure.into_parts().1),
                    }
                }
            }
        }
    }

    fn play(&self, mut talk: Talk) {
        let (machine, mut choices, mut clicks) = (talk.machine().clone(), Vec::new(), 0);
        loop {
            for token in talk.by_ref() {
                note_choice(&mut choices, &token);
                self.0.borrow_mut().show_token(&machine, &token);
            }
            let mut session = self.0.borrow_mut();
            match talk.state() {
                _ if session.pending.is_some() => return talk.cancel(),
                TalkState::Ended => {
                    session.catch_up(&machine);
                    return session.console.note(messages::talk_ended());
                }
                TalkState::AwaitingChoice => {
                    session.catch_up(&machine);
                    match session.prompt(&machine, Waiting::ForAnswer(&choices)) {
                        Next::Answer(index) => {
                            drop(session);
                            let _the_prompt_checked_it = talk.choose(index);
                        }
                        other => session.pending = Some(other),
                    }
                }
                state => {
                    if state == TalkState::Paused {
                        session.console.note(messages::talk_paused());
                    }
                    clicks += 1;
                    if clicks % CLICKS_BEFORE_STOPPING == 0 {
                        session.stop_soon();
                    }
                    talk.resume();
                }
            }
        }
    }
}
