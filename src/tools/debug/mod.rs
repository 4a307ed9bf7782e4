//! `pasta debug`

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
use std::rc::Rc;

use clap::Args;

use crate::cli::failure::{Failure, Outcome, Status};
use crate::cli::options::{GhostPath, Setup};
use crate::cli::run::Start;
use crate::runtime::{Machine, Observer};
use crate::source::Location;
use crate::{Ghost, Language, Talk, TalkState, Token};
use session::{Next, Session, Waiting};

/// Clicks are made for the user, so a talk that clicks for ever has to be stopped for them too.
const CLICKS_BEFORE_STOPPING: usize = 10_000;

#[derive(Args)]
#[command(mut_arg("save", |save| save.help("Start from a copy of this save file; it is never written")))]
pub(crate) struct Debug {
    #[command(flatten)]
    ghost: GhostPath,
    /// Stop at FILE:LINE or at a label, even while the ghost loads
    #[arg(long = "break", short, value_name = "PLACE")]
    breakpoints: Vec<String>,
    #[command(flatten)]
    start: Start,
    #[command(flatten)]
    setup: Setup,
}

struct Debugger(RefCell<Session>);

impl Observer for Debugger {
    fn statement(&self, machine: &Machine, at: Location) -> ControlFlow<()> {
        // The session is busy when an expression typed at its prompt calls a label.
        self.0
            .try_borrow_mut()
            .map_or(ControlFlow::Continue(()), |mut session| session.before_statement(machine, at))
    }
}

impl Debug {
    pub(crate) fn execute(mut self, language: Option<Language>) -> Outcome {
        // Variables set at the prompt would spoil a ghost's memories, or a story's replay.
        let _save_folder = self.setup.use_copy_of_save()?;
        let debugger = Rc::new(Debugger(RefCell::new(Session::new(self.breakpoints))));
        let builder = Ghost::builder().observer(debugger.clone());
        let mut ghost = self.setup.load(builder, self.ghost.files()?, language)?;
        let language = ghost.runtime.language;
        if !ghost.runtime.has_trees() {
            return Err(Failure::usage(
                "the debugger needs the scripts, not a transpiled program",
                "デバッグには、変換後のプログラムではなく元のスクリプトが必要です。",
            )
            .in_language(language));
        }
        debugger.0.borrow_mut().loaded(&ghost);
        debugger.0.borrow_mut().console.introduce(&ghost);
        debugger.0.borrow_mut().console.greet();
        debugger.converse(&mut ghost, self.start);
        let has_failed = debugger.0.borrow().console.has_shown_errors;
        Ok(if has_failed { Status::ScriptError } else { Status::Success })
    }
}

impl Debugger {
    /// The session is never borrowed while the ghost runs, since it is told of each statement.
    fn converse(&self, ghost: &mut Ghost, mut start: Start) {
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
                        Ok(()) => session.console.note("Reloaded.", "読み込み直しました。"),
                        Err(error) => {
                            session.console.refuse(&error.message(ghost.runtime.language))
                        }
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
                        Ok(None) => self.0.borrow_mut().console.note(
                            "No label takes this event.",
                            "このイベントに応じるラベルはありません。",
                        ),
                        Err(failure) => self
                            .0
                            .borrow_mut()
                            .console
                            .refuse(&failure.words(ghost.runtime.language)),
                    }
                }
            }
        }
    }

    fn play(&self, mut talk: Talk) {
        let (machine, mut choices, mut clicks) = (talk.machine().clone(), Vec::new(), 0);
        loop {
            for token in talk.by_ref() {
                if let Token::Choice { index, text } = &token {
                    choices.truncate(*index);
                    choices.push(text.clone());
                }
                self.0.borrow_mut().hear(&machine, &token);
            }
            let mut session = self.0.borrow_mut();
            match talk.state() {
                _ if session.pending.is_some() => return talk.cancel(),
                TalkState::Ended => {
                    session.catch_up(&machine);
                    return session.console.note("The talk has ended.", "トークが終わりました。");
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
                        session.console.note(
                            "(the next random talk goes on from here)",
                            "（ここから先は、次のランダムトークで話されます）",
                        );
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
