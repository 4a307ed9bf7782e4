//! A talk as its host sees it: tokens to pull, and places where it waits.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::{Rc, Weak};
use std::time::Duration;

use super::story::Playthrough;
use crate::baseware::is_property_request;
use crate::runtime::Machine;
use crate::sakura::Script;
use crate::{Error, Token};

/// One talk. The script runs as far as is needed for each token that is pulled.
///
/// The iterator gives `None` when the talk has ended and whenever it waits; [`Talk::state`] tells
/// which. After [`Talk::resume`] or [`Talk::choose`] it gives tokens again. A talk may be kept
/// waiting while the ghost plays others.
///
/// ```
/// use pasta_rune::{Ghost, TalkState, Token};
///
/// let script = "
/// *ask
///   Ann: Tea?
///   @?yes \"Please\"
///   -yes
///   Ann: Here you are.
/// ";
/// let mut ghost = Ghost::builder().load_strings([("ask.pasta", script)])?;
/// let mut talk = ghost.label("ask", &[])?;
/// assert_eq!(talk.by_ref().last(), Some(Token::Choice { index: 0, text: "Please".into() }));
/// assert_eq!(talk.state(), TalkState::AwaitingChoice);
/// talk.choose(0)?;
/// assert_eq!(talk.last(), Some(Token::End));
/// # Ok::<(), pasta_rune::Error>(())
/// ```
#[must_use = "a talk does nothing until its tokens are pulled"]
pub struct Talk(Rc<Conversation>);

/// Why a [`Talk`] gives no more tokens, or that it may.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TalkState {
    /// Pull the next token.
    Running,
    /// It gave [`Token::Click`] and waits for [`Talk::resume`].
    AwaitingClick,
    /// It has offered its choices and waits for [`Talk::choose`].
    AwaitingChoice,
    /// It gave [`Token::Pause`]. The next random talk goes on with it, or [`Talk::resume`] does.
    Paused,
    /// It gave [`Token::End`].
    Ended,
    /// It waits for a SAORI or an MCP server that has `background = true`. [`Ghost::tick`](crate::Ghost::tick)
    /// gives it again once the answer has come, or [`Talk::resume`] goes on with it.
    AwaitingPeer,
}

/// Where a ghost finds the talks that it goes on with by itself.
#[derive(Default)]
pub(super) struct Parked {
    /// Until the next random talk.
    pub paused: RefCell<Option<Talk>>,
    /// The earliest first. Some may have gone on since.
    at_calls: RefCell<Vec<Talk>>,
}

impl Parked {
    pub(super) fn awaiting_peers(&self) -> Vec<Talk> {
        let mut talks = self.at_calls.take();
        talks.retain(|talk| talk.machine().awaits_peer());
        self.at_calls.replace(talks.iter().map(Talk::share).collect());
        talks
    }

    fn add_at_call(&self, talk: &Talk) {
        if !self.awaiting_peers().iter().any(|other| Rc::ptr_eq(&other.0, &talk.0)) {
            self.at_calls.borrow_mut().push(talk.share());
        }
    }
}

struct Conversation {
    machine: Rc<Machine>,
    state: Cell<TalkState>,
    /// Tokens that were looked at but not yet pulled.
    seen: RefCell<VecDeque<Token>>,
    parked: Weak<Parked>,
    /// Its tokens are dropped, as are those of an event that takes no reply.
    is_unheard: Cell<bool>,
    /// In a story, every token and answer goes through this.
    story: Option<Rc<Playthrough>>,
}

impl Drop for Conversation {
    fn drop(&mut self) {
        self.machine.cancel_call();
    }
}

impl Talk {
    pub(super) fn new(machine: Rc<Machine>, parked: &Rc<Parked>) -> Self {
        Self(Rc::new(Conversation {
            machine,
            state: Cell::new(TalkState::Running),
            seen: RefCell::default(),
            parked: Rc::downgrade(parked),
            is_unheard: Cell::new(false),
            story: None,
        }))
    }

    /// It gives `opening` before the story goes on.
    pub(super) fn of_story(story: Rc<Playthrough>, opening: Vec<Token>) -> Self {
        Self(Rc::new(Conversation {
            machine: story.machine.clone(),
            state: Cell::new(TalkState::Running),
            seen: RefCell::new(opening.into()),
            parked: Weak::new(),
            is_unheard: Cell::new(false),
            story: Some(story),
        }))
    }

    /// What the talk waits for, as of the last token pulled or refused.
    pub fn state(&self) -> TalkState {
        self.0.state.get()
    }

    /// Goes on after a click, a pause or a background call. In any other state it does nothing.
    ///
    /// Unless the call [is answered](Talk::is_answered), pulling the next token waits until it is.
    pub fn resume(&mut self) {
        match self.state() {
            TalkState::AwaitingClick | TalkState::Paused => self.go_on(),
            TalkState::AwaitingPeer => self.go_on_after_call(),
            _ => {}
        }
    }

    /// Whether the background call that the talk waits for has its answer, or has failed.
    pub fn is_answered(&self) -> bool {
        self.0.machine.is_answered_within(Duration::ZERO)
    }

    /// Nobody has acted, so the limits are not renewed.
    pub(super) fn go_on_after_call(&mut self) {
        self.0.machine.stop_awaiting_peer();
        self.0.state.set(TalkState::Running);
    }

    /// Runs it as far as it goes without the user, for what it does to variables.
    pub(super) fn run_unheard(mut self) {
        self.0.is_unheard.set(true);
        self.past_clicks().for_each(drop);
    }

    pub(super) fn is_heard(&self) -> bool {
        !self.0.is_unheard.get()
    }

    fn share(&self) -> Self {
        Self(self.0.clone())
    }

    /// Leaves it with the ghost if it has stopped at a background call.
    fn park_at_call(&self) -> bool {
        let awaits_peer = self.0.machine.awaits_peer();
        self.0.parked.upgrade().filter(|_| awaits_peer).inspect(|it| it.add_at_call(self));
        awaits_peer
    }

    /// Answers the open question with the `index` of one of its [`Token::Choice`]s.
    pub fn choose(&mut self, index: usize) -> Result<(), Error> {
        if self.state() != TalkState::AwaitingChoice || index >= self.0.machine.open_choices() {
            return Err(Error::NoSuchChoice { index });
        }
        self.go_on();
        self.0.story.iter().for_each(|story| story.note_choice(index));
        self.0.machine.enter(|machine| machine.answer(index));
        Ok(())
    }

    /// Whether it waits at a question, or has paused with choices on show.
    pub(crate) fn has_open_choices(&self) -> bool {
        matches!(self.state(), TalkState::AwaitingChoice | TalkState::Paused)
            && self.0.machine.open_choices() > 0
    }

    /// For a host whose user can click a choice during a pause. What follows the pause is dropped.
    pub(crate) fn choose_even_if_paused(&mut self, index: usize) -> Result<(), Error> {
        if self.state() == TalkState::Paused && index < self.0.machine.open_choices() {
            self.0.machine.drop_frames();
            self.0.state.set(TalkState::AwaitingChoice);
        }
        self.choose(index)
    }

    /// Gives up the rest of the talk. The next token is [`Token::End`], unless it has been given.
    pub fn cancel(&mut self) {
        if self.state() != TalkState::Ended {
            self.0.machine.abandon();
            self.0.seen.replace([Token::End].into());
            self.0.state.set(TalkState::Running);
        }
    }

    /// Goes on after a click or a pause. Nobody has acted, so unlike [`Talk::resume`] this does not
    /// renew the limits, and an endless talk still ends.
    pub(crate) fn resume_unattended(&mut self) {
        if matches!(self.state(), TalkState::AwaitingClick | TalkState::Paused) {
            self.0.state.set(TalkState::Running);
        }
    }

    /// The tokens up to a question, a pause or the end, for a host that waits at clicks by itself.
    pub(crate) fn past_clicks(&mut self) -> impl Iterator<Item = Token> {
        std::iter::from_fn(|| {
            if self.state() == TalkState::AwaitingClick {
                self.resume_unattended();
            }
            self.next()
        })
    }

    /// Writes what [`Self::past_clicks`] gives, but makes no token of plain text.
    pub(crate) fn write_past_clicks(
        &mut self,
        script: &mut Script<'_>,
        mut inspect: impl FnMut(&Token, &Self),
    ) {
        while let Some(token) = { self.past_clicks().next() } {
            inspect(&token, self);
            script.push(&token);
            let is_direct = self.0.story.is_none() && self.0.seen.borrow().is_empty();
            if is_direct && self.state() == TalkState::Running {
                self.0.machine.type_into(script);
            }
        }
    }

    pub(crate) fn machine(&self) -> &Rc<Machine> {
        &self.0.machine
    }

    fn go_on(&self) {
        self.0.machine.refresh();
        self.0.state.set(TalkState::Running);
    }

    /// Runs the talk until it has something other than errors and requests for properties to give, or has run out.
    pub(super) fn has_output(&self) -> bool {
        let mut seen = self.0.seen.borrow_mut();
        let is_silent = |token: &Token| match token {
            Token::Sakura { raw } => is_property_request(raw),
            other => matches!(other, Token::Error { .. }),
        };
        // Each token is looked at once, however many a loop gives.
        while seen.iter().rev().take(1).all(is_silent) {
            match self.0.machine.next_token() {
                Some(token) => seen.push_back(token),
                None => {
                    self.park_at_call();
                    return false;
                }
            }
        }
        true
    }

    pub(super) fn has_tokens(&self) -> bool {
        self.has_output() || !self.0.seen.borrow().is_empty()
    }

    /// Whether it has run out without a single token.
    pub(super) fn is_empty(&self) -> bool {
        !self.has_tokens() && !self.0.machine.awaits_peer()
    }
}

impl Iterator for Talk {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let Conversation { machine, state, seen, parked, story, .. } = &*self.0;
        if state.get() != TalkState::Running {
            return None;
        }
        let seen = seen.borrow_mut().pop_front();
        let token = seen.or_else(|| {
            story.as_ref().map_or_else(|| machine.next_token(), |story| story.next_token())
        });
        // Only the SHIORI lets a talk wait for this, and it asks the machine rather than the state.
        if token.is_none() && machine.awaits_properties() {
            return None;
        }
        if token.is_none() && self.park_at_call() {
            state.set(TalkState::AwaitingPeer);
            return None;
        }
        let token = token.or_else(|| (machine.open_choices() == 0).then_some(Token::End));
        state.set(match token {
            None => TalkState::AwaitingChoice,
            Some(Token::Click) => TalkState::AwaitingClick,
            Some(Token::Pause) => TalkState::Paused,
            Some(Token::End) => TalkState::Ended,
            Some(_) => return token,
        });
        if let (TalkState::Paused, Some(parked)) = (state.get(), parked.upgrade()) {
            parked.paused.replace(Some(self.share()));
        }
        token
    }
}

impl std::fmt::Debug for Talk {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Talk").field("state", &self.state()).finish_non_exhaustive()
    }
}
