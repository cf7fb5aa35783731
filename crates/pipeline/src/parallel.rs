//! Independent jobs on several threads.

use std::cmp::Reverse;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::context::Context;
use crate::error::{Error, Result};

/// Runs `work` on this thread and on up to `threads - 1` others, and gathers what they return.
pub(crate) fn on_threads<R: Send>(threads: usize, work: impl Fn() -> R + Sync) -> Vec<R> {
    std::thread::scope(|scope| {
        // Where the system refuses a thread, the rest do its work.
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

/// The results of `job` for each of `items`, in order, or the error that came first. Each job has
/// one thread, and is cancelled when another fails.
pub(crate) fn map<T: Sync, R: Send>(
    context: Context<'_>,
    items: &[T],
    job: impl Fn(&T, Context<'_>) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let next = AtomicUsize::new(0);
    let failure = Mutex::new(None::<Error>);
    let cancellation = &context.cancellation.child();
    let by_thread = on_threads(context.threads.min(items.len()), || {
        let mut results = Vec::new();
        while !cancellation.is_cancelled() {
            let i = next.fetch_add(1, Relaxed);
            let Some(item) = items.get(i) else { break };
            match job(item, Context { cancellation, threads: 1, ..context }) {
                Ok(result) => results.push((i, result)),
                Err(error) => {
                    failure.lock().expect("no job panics").get_or_insert(error);
                    cancellation.cancel();
                }
            }
        }
        results
    });
    failure.into_inner().expect("no job panics").map_or(Ok(()), Err)?;
    context.cancellation.check()?;
    Ok(by_position(by_thread.into_iter().flatten().collect()))
}

/// The same for jobs that can use many threads. They gain most by running side by side, since then
/// all of their work is parallel. But one that is a large part of the whole, or of unknown size,
/// would leave the other threads idle at the end, so it gets them all.
pub(crate) fn map_by_size<T: Sync, R: Send>(
    context: Context<'_>,
    items: &[T],
    size: impl Fn(&T) -> Option<u64>,
    job: impl Fn(&T, Context<'_>) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let fair = items.iter().filter_map(&size).sum::<u64>() / context.threads as u64;
    let (large, mut small): (Vec<_>, Vec<_>) =
        items.iter().enumerate().partition(|(_, item)| size(item).is_none_or(|size| size > fair));
    small.sort_by_key(|(_, item)| Reverse(size(item).filter(|&size| size > 1 << 16)));
    let numbered = |&(i, item): &(usize, &T), context: Context<'_>| Ok((i, job(item, context)?));
    let mut results =
        large.iter().map(|item| numbered(item, context)).collect::<Result<Vec<_>>>()?;
    results.extend(map(context, &small, numbered)?);
    Ok(by_position(results))
}

fn by_position<R>(mut results: Vec<(usize, R)>) -> Vec<R> {
    results.sort_unstable_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}
