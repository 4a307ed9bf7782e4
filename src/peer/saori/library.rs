//! A loaded SAORI library, in a process of its own where that can be had.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

use encoding_rs::{Encoding, SHIFT_JIS};

use super::{host, message, read_frame, serve, write_frame};
use crate::config::Charset;
use crate::peer::budget::Budget;
use crate::peer::failure::Failure;
use crate::peer::process::Process;
use crate::peer::threads::{Threads, lock};
use crate::peer::{Reply, system};

/// The libraries whose threads were left in the middle of a request. Loading one again gives the
/// same instance, so that waits until its old thread has unloaded it.
static LEFT_RUNNING: Mutex<Vec<Weak<PathBuf>>> = Mutex::new(Vec::new());
const LEFT_RUNNING_CHECK: Duration = Duration::from_millis(20);

pub(super) struct Library {
    replies: Receiver<Vec<u8>>,
    place: Place,
    is_loaded: bool,
    /// Nothing until it has told its version.
    charset: Option<&'static Encoding>,
    /// How many replies it has yet to give.
    owed: usize,
}

enum Place {
    Process(Process),
    /// The sender is dropped first, which ends the thread. The path lives as long as the thread.
    Thread(Sender<Vec<u8>>, Threads, Weak<PathBuf>),
}

impl Library {
    pub(super) fn start(path: PathBuf, isolate: bool, timeout: u32) -> Result<Self, Failure> {
        let (sender, replies) = sync_channel(1);
        let host = isolate.then(|| host::library_host(&path, timeout));
        let place = if let Some(mut command) = host.flatten() {
            command.current_dir(path.parent().unwrap_or(&path));
            Place::Process(Process::start(command, move |mut output| {
                _ = std::iter::from_fn(|| read_frame(&mut output)).try_for_each(|r| sender.send(r));
            })?)
        } else {
            let ((input, requests), mut threads) = (channel(), Threads::default());
            let (path, mut earlier) = (Arc::new(path), lock(&LEFT_RUNNING).clone());
            earlier.retain(|other| other.upgrade().as_ref() == Some(&path));
            let held_path = Arc::downgrade(&path);
            threads.spawn(move || {
                // No request comes before the library has loaded, so this only sees it given up.
                while earlier.iter().any(|thread| thread.strong_count() > 0) {
                    if requests.recv_timeout(LEFT_RUNNING_CHECK) != Err(RecvTimeoutError::Timeout) {
                        return;
                    }
                }
                serve(&path, || system::next_request(&requests), |reply| _ = sender.send(reply));
            })?;
            Place::Thread(input, threads, held_path)
        };
        Ok(Self { replies, place, is_loaded: false, charset: None, owed: 1 })
    }

    pub(super) fn has_ended(&mut self) -> bool {
        match &mut self.place {
            Place::Process(process) => process.has_exited(),
            Place::Thread(_, threads, _) => threads.are_finished(),
        }
    }

    pub(super) fn execute(
        &mut self,
        set: Option<Charset>,
        arguments: &[String],
        budget: &Budget,
    ) -> Result<Reply, Failure> {
        let set = set.map(Charset::encoding);
        let own = self.charset.map_or_else(|| self.greet(set, budget), Ok)?;
        let charset = set.unwrap_or(own);
        let request = message::execute_request(charset, arguments, budget.is_external)?;
        message::read_response(&self.exchange(request, budget)?, charset)
    }

    /// A thread cannot be killed.
    pub(super) fn is_isolated(&self) -> bool {
        matches!(self.place, Place::Process(_))
    }

    /// Gives the charset of its answer to the version request.
    fn greet(
        &mut self,
        set: Option<&'static Encoding>,
        budget: &Budget,
    ) -> Result<&'static Encoding, Failure> {
        if !self.is_loaded {
            let reason = self.receive(budget)?;
            if !reason.is_empty() {
                return Err(Failure::NotStarted(String::from_utf8_lossy(&reason).into_owned()));
            }
            self.is_loaded = true;
        }
        let version = self.exchange(message::version_request(set.unwrap_or(SHIFT_JIS)), budget)?;
        Ok(self.charset.insert(message::named_charset(&version).unwrap_or(SHIFT_JIS)))
    }

    fn exchange(&mut self, request: Vec<u8>, budget: &Budget) -> Result<Vec<u8>, Failure> {
        // The answer to a call that was given up may still come.
        while self.owed > 0 {
            self.receive(budget)?;
        }
        let _a_dead_peer_shows_when_reading = match &self.place {
            Place::Process(process) => process.input().send(write_frame(&request)),
            Place::Thread(input, ..) => input.send(request),
        };
        self.owed += 1;
        self.receive(budget)
    }

    fn receive(&mut self, budget: &Budget) -> Result<Vec<u8>, Failure> {
        loop {
            match (self.replies.recv_timeout(budget.next_wait()?), &mut self.place) {
                (Ok(reply), _) => {
                    self.owed -= 1;
                    return Ok(reply);
                }
                (Err(RecvTimeoutError::Timeout), _) => {}
                (Err(_), Place::Process(process)) => return Err(process.crashed()),
                (Err(_), Place::Thread(..)) => return Err(Failure::panicked()),
            }
        }
    }
}

impl Drop for Library {
    /// In the middle of a request it cannot be told to unload, and nobody is to wait for that.
    fn drop(&mut self) {
        if self.owed <= self.replies.try_iter().count() {
            return;
        }
        match &mut self.place {
            Place::Process(process) => _ = process.end_by(Instant::now()),
            Place::Thread(_, threads, path) => {
                threads.join_by(Instant::now());
                let mut left = lock(&LEFT_RUNNING);
                left.retain(|thread| thread.strong_count() > 0);
                left.push(path.clone());
            }
        }
    }
}
