//! Spreads the files of a ghost over the cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

const MAX_THREADS: usize = 8;
/// Room for the deepest nesting that the limits allow, whatever stack the host's thread has.
const STACK_BYTES: usize = 16 << 20;

/// Applies `work` to every item, in order, while this thread runs `meanwhile`.
///
/// Every thread has ended on return, since a baseware may free the library soon after.
pub(super) fn map<I: Sync, O: Send, T>(
    items: &[I],
    work: impl Fn(&I) -> O + Sync,
    meanwhile: impl FnOnce() -> T,
) -> (Vec<O>, T) {
    let next = AtomicUsize::new(0);
    let take_all = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indices.map_while(|index| Some((index, work(items.get(index)?)))).collect::<Vec<_>>()
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| {
        let spawn =
            |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, take_all).ok();
        let threads: Vec<_> =
            (0..cores.min(items.len()).min(MAX_THREADS)).map_while(spawn).collect();
        let other = meanwhile();
        let mut done = Vec::with_capacity(items.len());
        for thread in threads {
            done.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        // Anything is left only if the system gave no thread.
        done.extend(take_all());
        done.sort_by_key(|(index, _)| *index);
        (done.into_iter().map(|(_, output)| output).collect(), other)
    })
}
