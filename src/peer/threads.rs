//! Threads that are over before the engine's library can be unloaded.

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, Builder, JoinHandle};
use std::time::{Duration, Instant};

use super::failure::Failure;
use super::system;

/// What C code expects of a main thread.
const STACK: usize = 8 << 20;
/// How long a peer gets to end by itself.
pub(super) const GRACE: Duration = Duration::from_secs(1);

fn builder() -> Builder {
    Builder::new().name("pasta peer".to_owned())
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Side by side, so that slow peers do not add up.
pub(super) fn drop_elsewhere<T: Send>(values: impl IntoIterator<Item = T>) {
    thread::scope(|scope| {
        let start = |value| builder().spawn_scoped(scope, move || drop(value)).ok();
        let threads: Vec<_> = values.into_iter().filter_map(start).collect();
        threads.into_iter().for_each(|thread| drop(thread.join()));
    });
}

/// Whether the condition came true in time.
pub(super) fn wait_until(deadline: Instant, mut is_done: impl FnMut() -> bool) -> bool {
    let mut nap = Duration::from_micros(100);
    while !is_done() {
        if Instant::now() >= deadline {
            return false;
        }
        thread::sleep(nap);
        nap = (nap * 2).min(Duration::from_millis(5));
    }
    true
}

/// Joined when dropped.
#[derive(Default)]
pub(super) struct Threads(Vec<JoinHandle<()>>);

impl Threads {
    pub(super) fn spawn(&mut self, work: impl FnOnce() + Send + 'static) -> Result<(), Failure> {
        self.add(builder().spawn(work))
    }

    /// For work that may run a library, itself or in a fork.
    pub(super) fn spawn_for_c(
        &mut self,
        work: impl FnOnce() + Send + 'static,
    ) -> Result<(), Failure> {
        self.add(builder().stack_size(STACK).spawn(work))
    }

    fn add(&mut self, thread: io::Result<JoinHandle<()>>) -> Result<(), Failure> {
        self.0.extract_if(.., |thread| thread.is_finished()).for_each(|it| drop(it.join()));
        self.0.push(thread.map_err(|error| Failure::not_started("thread", &error))?);
        Ok(())
    }

    pub(super) fn are_finished(&self) -> bool {
        self.0.iter().all(JoinHandle::is_finished)
    }

    /// A thread that is stuck in foreign code, or on a pipe that a detached process holds, cannot
    /// be ended. It is left, and the code that it will return to stays in memory.
    pub(super) fn join_by(&mut self, deadline: Instant) {
        if !wait_until(deadline, || self.are_finished()) {
            system::pin_engine();
        }
        self.0.drain(..).filter(JoinHandle::is_finished).for_each(|thread| drop(thread.join()));
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        self.join_by(Instant::now() + GRACE);
    }
}
