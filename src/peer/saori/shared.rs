//! One instance of a library, for all the names that it has. Its calls take turns.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use super::library::Library;
use crate::config::Charset;
use crate::peer::Reply;
use crate::peer::budget::Budget;
use crate::peer::failure::Failure;
use crate::peer::threads::lock;

pub(in crate::peer) struct SharedLibrary {
    pub path: PathBuf,
    pub isolate: bool,
    /// No call of any of its names takes longer.
    longest_timeout: u32,
    /// The numbers of the calls that have not ended. The lowest has its turn.
    queue: Mutex<BTreeSet<u64>>,
    loaded: Mutex<Option<Library>>,
}

/// A place in the queue, until it is dropped.
pub(in crate::peer) struct Turn(Arc<SharedLibrary>, u64);

impl SharedLibrary {
    pub(in crate::peer) fn new(path: PathBuf, isolate: bool, longest_timeout: u32) -> Self {
        Self { path, isolate, longest_timeout, queue: Mutex::default(), loaded: Mutex::default() }
    }

    pub(in crate::peer) fn queue(self: &Arc<Self>) -> Turn {
        let mut queue = lock(&self.queue);
        let number = queue.last().map_or(0, |last| last + 1);
        queue.insert(number);
        Turn(self.clone(), number)
    }
}

impl Turn {
    pub(in crate::peer) fn call(
        self,
        charset: Option<Charset>,
        arguments: &[String],
        budget: &Budget,
    ) -> Result<Reply, Failure> {
        let Self(shared, number) = &self;
        budget.wait_until(|| lock(&shared.queue).first() == Some(number))?;
        let mut slot = lock(&shared.loaded);
        slot.take_if(|library| library.has_ended());
        let start = || Library::start(shared.path.clone(), shared.isolate, shared.longest_timeout);
        let library = match &mut *slot {
            Some(library) => library,
            empty => empty.insert(start()?),
        };
        let outcome = library.execute(charset, arguments, budget);
        match outcome {
            Err(Failure::Slow) if library.is_isolated() => *slot = None,
            Err(Failure::NotStarted(_) | Failure::Crashed(_)) => *slot = None,
            _ => {}
        }
        outcome
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        lock(&self.0.queue).remove(&self.1);
    }
}
