//! Plays a talk a line at a time, at a prompt or for an editor.

mod breakpoint;
mod console;
pub(crate) mod dap;
mod evaluate;
mod front;
mod instruction;
mod save;
mod session;
mod terminal;
mod variable;
mod view;
mod waiting;
mod watch;

use std::cell::RefCell;
use std::io::BufRead;
use std::ops::ControlFlow;

use super::failure::{Failure, Outcome, Status};
use super::input::note_choice;
use super::start::Start;
use crate::diagnostic::messages::debugger as messages;
use crate::runtime::{Machine, Observer};
use crate::source::Location;
use crate::{Ghost, Talk, TalkState};
pub(crate) use console::Console;
use front::Front;
pub(crate) use save::use_copy_of_save;
use session::{Next, Session};
use terminal::Terminal;
use waiting::Waiting;

/// Clicks are made for the user, so a talk that clicks for ever has to be stopped for them too.
const CLICKS_BEFORE_STOPPING: usize = 10_000;

/// It is to be the ghost's observer from the load on.
pub(crate) struct Debugger {
    session: RefCell<Session>,
    front: RefCell<Box<dyn Front>>,
}

impl Observer for Debugger {
    fn statement(&self, machine: &Machine, at: Location) -> ControlFlow<()> {
        // The session is busy when an expression typed at its prompt calls a label.
        let Ok(mut session) = self.session.try_borrow_mut() else {
            return ControlFlow::Continue(());
        };
        if session.pending.is_none() {
            let mut front = self.front.borrow_mut();
            session.adopt(&machine.runtime);
            let mut next = front.poll(&mut session, machine, at);
            if let Next::GoOn = next
                && let Some(reason) = session.reason_to_stop(machine, at)
            {
                next = front.prompt(&mut session, machine, Waiting::AtStatement(at, reason));
            }
            if let Next::GoOn = next {
                return ControlFlow::Continue(());
            }
            session.pending = Some(next);
        }
        ControlFlow::Break(())
    }
}

impl Debugger {
    fn new(front: Box<dyn Front>, console: Console, breakpoints: Vec<String>) -> Self {
        Self {
            session: RefCell::new(Session::new(console, breakpoints)),
            front: RefCell::new(front),
        }
    }

    pub(crate) fn with_prompt(
        input: Box<dyn BufRead>,
        is_interactive: bool,
        console: Console,
        breakpoints: Vec<String>,
    ) -> Self {
        Self::new(Box::new(Terminal::new(input, is_interactive)), console, breakpoints)
    }

    pub(crate) fn run(&self, ghost: &mut Ghost, start: Start) -> Outcome {
        if !ghost.runtime.has_trees() {
            let failure = Failure::from(messages::needs_scripts());
            return Err(failure.in_language(ghost.runtime.language));
        }
        self.session.borrow_mut().loaded(ghost);
        self.session.borrow_mut().console.meet(ghost);
        self.read_commands(ghost, start);
        Ok(Status::failed_if(self.session.borrow().console.has_shown_errors))
    }

    /// The session is never borrowed while the ghost runs, since it is told of each statement.
    fn read_commands(&self, ghost: &mut Ghost, mut start: Start) {
        // Its local variables can still be looked at after a talk has ended.
        let mut latest = Machine::new(ghost.runtime.clone(), false);
        loop {
            let pending = self.session.borrow_mut().pending.take();
            match pending.unwrap_or_else(|| {
                self.front.borrow_mut().prompt(
                    &mut self.session.borrow_mut(),
                    &latest,
                    Waiting::ForTalk,
                )
            }) {
                Next::Quit => return,
                Next::Reload => {
                    self.session.borrow_mut().begin_load();
                    let reloaded = ghost.reload();
                    let mut session = self.session.borrow_mut();
                    session.loaded(ghost);
                    match reloaded {
                        Ok(()) => session.console.note(messages::reloaded()),
                        Err(error) => session.console.refuse(error.into()),
                    }
                    latest = Machine::new(ghost.runtime.clone(), false);
                }
                next => {
                    let other = if let Next::Start(other) = next { other } else { None };
                    self.session.borrow_mut().begin_talk();
                    match other.as_ref().unwrap_or(&start).talk(ghost) {
                        Ok(Some(talk)) => {
                            start = other.unwrap_or(start);
                            latest = talk.machine().clone();
                            self.play(talk);
                        }
                        Ok(None) => {
                            self.session.borrow_mut().console.note(messages::event_not_taken())
                        }
                        Err(failure) => {
                            let mut session = self.session.borrow_mut();
                            session.could_not_start = true;
                            session.console.refuse(failure.into_parts().1);
                        }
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
                self.session.borrow_mut().show_token(&machine, &token);
            }
            let mut session = self.session.borrow_mut();
            match talk.state() {
                _ if session.pending.is_some() => return talk.cancel(),
                TalkState::Ended => {
                    session.catch_up(&machine);
                    return session.console.note(messages::talk_ended());
                }
                TalkState::AwaitingChoice => {
                    session.catch_up(&machine);
                    let waiting = Waiting::ForAnswer(&choices);
                    let next = self.front.borrow_mut().prompt(&mut session, &machine, waiting);
                    match next {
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
