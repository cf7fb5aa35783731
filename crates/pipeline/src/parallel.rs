//! Independent jobs on several threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::error::{Error, Result};

/// Set when a job has failed, so that the others can give up early.
#[derive(Default)]
pub(crate) struct Abort(AtomicBool);

impl Abort {
    pub(crate) fn check(&self) -> std::io::Result<()> {
        if self.0.load(Relaxed) { Err(std::io::Error::other("another job failed")) } else { Ok(()) }
    }
}

/// Runs `work` on this thread and on up to `threads - 1` others, and gathers what they return.
pub(crate) fn on_threads<R: Send>(threads: usize, work: impl Fn() -> R + Sync) -> Vec<R> {
    std::thread::scope(|scope| {
        // Where the system refuses a thread, the rest do its share.
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, &work).ok();
        let others: Vec<_> = (1..threads).map_while(spawn).collect();
        let mut results = vec![work()];
        results.extend(
            others
                .into_iter()
                .map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))),
        );
        results
    })
}

/// The results of `job` for each of `items`, in order, or the error that came first.
pub(crate) fn map<T: Sync, R: Send>(
    items: &[T],
    threads: usize,
    job: impl Fn(&T, &Abort) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let (next, abort, failure) = (AtomicUsize::new(0), Abort::default(), Mutex::new(None::<Error>));
    let shares = on_threads(threads.min(items.len()), || {
        let mut results = Vec::new();
        while let (i, Ok(())) = (next.fetch_add(1, Relaxed), abort.check())
            && let Some(item) = items.get(i)
        {
            match job(item, &abort) {
                Ok(result) => results.push((i, result)),
                Err(error) => {
                    failure.lock().expect("no job panics").get_or_insert(error);
                    abort.0.store(true, Relaxed);
                }
            }
        }
        results
    });
    let mut results: Vec<(usize, R)> = shares.into_iter().flatten().collect();
    results.sort_unstable_by_key(|result| result.0);
    let failure = failure.into_inner().expect("no job panics");
    failure.map_or(Ok(results.into_iter().map(|result| result.1).collect()), Err)
}
