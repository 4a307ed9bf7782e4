//! A loaded SAORI library, in a process of its own where that can be had.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::time::Instant;

use encoding_rs::{Encoding, SHIFT_JIS};

use super::{host, message, read_frame, serve, write_frame};
use crate::config::SaoriSettings;
use crate::peer::budget::Budget;
use crate::peer::failure::Failure;
use crate::peer::process::Process;
use crate::peer::threads::Threads;
use crate::peer::{Reply, paths, system};

pub(crate) struct Library {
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
    /// The sender is dropped first, which ends the thread.
    Thread(Sender<Vec<u8>>, Threads),
}

pub(crate) fn call_library(
    slot: &mut Option<Library>,
    root: &Path,
    file: &str,
    settings: &SaoriSettings,
    arguments: &[String],
    budget: Budget,
) -> Result<Reply, Failure> {
    slot.take_if(|library| library.has_ended());
    let library = match slot {
        Some(library) => library,
        None => slot.insert(Library::start(paths::library(root, file)?, settings)?),
    };
    let outcome = library.execute(settings, arguments, budget);
    match (&outcome, &mut library.place) {
        (Err(Failure::Slow), Place::Process(process)) => {
            process.end_by(Instant::now());
            *slot = None;
        }
        (Err(Failure::NotStarted(_) | Failure::Crashed(_)), _) => *slot = None,
        _ => {}
    }
    outcome
}

impl Library {
    fn start(path: PathBuf, settings: &SaoriSettings) -> Result<Self, Failure> {
        let (sender, replies) = sync_channel(1);
        let host = settings.isolate.then(|| host::library_host(&path, settings.timeout));
        let place = if let Some(mut command) = host.flatten() {
            command.current_dir(path.parent().unwrap_or(&path));
            Place::Process(Process::start(command, move |mut output| {
                _ = std::iter::from_fn(|| read_frame(&mut output)).try_for_each(|r| sender.send(r));
            })?)
        } else {
            let ((input, requests), mut threads) = (channel(), Threads::default());
            threads.spawn(move || {
                serve(&path, || system::next_request(&requests), |reply| _ = sender.send(reply));
            })?;
            Place::Thread(input, threads)
        };
        Ok(Self { replies, place, is_loaded: false, charset: None, owed: 1 })
    }

    fn has_ended(&mut self) -> bool {
        match &mut self.place {
            Place::Process(process) => process.has_exited(),
            Place::Thread(_, threads) => threads.are_finished(),
        }
    }

    fn execute(
        &mut self,
        settings: &SaoriSettings,
        arguments: &[String],
        budget: Budget,
    ) -> Result<Reply, Failure> {
        let charset = match self.charset {
            Some(charset) => charset,
            None => self.greet(settings, budget)?,
        };
        let request = message::execute_request(charset, arguments, budget.is_external)?;
        message::read_response(&self.exchange(request, budget)?, charset)
    }

    /// Unless pasta.toml sets the charset, the library's answer to the version request does.
    fn greet(
        &mut self,
        settings: &SaoriSettings,
        budget: Budget,
    ) -> Result<&'static Encoding, Failure> {
        if !self.is_loaded {
            let reason = self.receive(budget)?;
            if !reason.is_empty() {
                return Err(Failure::NotStarted(String::from_utf8_lossy(&reason).into_owned()));
            }
            self.is_loaded = true;
        }
        let set = settings.charset.map(|charset| charset.encoding());
        let version = self.exchange(message::version_request(set.unwrap_or(SHIFT_JIS)), budget)?;
        Ok(self.charset.insert(set.or(message::named_charset(&version)).unwrap_or(SHIFT_JIS)))
    }

    fn exchange(&mut self, request: Vec<u8>, budget: Budget) -> Result<Vec<u8>, Failure> {
        // A thread cannot be killed, so the answer to a call that timed out may still come.
        while self.owed > 0 {
            self.receive(budget)?;
        }
        let _a_dead_peer_shows_when_reading = match &self.place {
            Place::Process(process) => process.input().send(write_frame(&request)),
            Place::Thread(input, _) => input.send(request),
        };
        self.owed += 1;
        self.receive(budget)
    }

    fn receive(&mut self, budget: Budget) -> Result<Vec<u8>, Failure> {
        match (self.replies.recv_timeout(budget.time_left()), &mut self.place) {
            (Ok(reply), _) => {
                self.owed -= 1;
                Ok(reply)
            }
            (Err(RecvTimeoutError::Timeout), _) => Err(Failure::Slow),
            (Err(_), Place::Process(process)) => Err(process.crashed()),
            (Err(_), Place::Thread(..)) => Err(Failure::Crashed("panic".to_owned())),
        }
    }
}
