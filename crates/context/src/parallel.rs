//! Independent jobs on several threads.

use std::cmp::Reverse;
use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use rank3_core::{Error, Result};

use crate::context::Context;

/// Runs `work` on this thread and on up to `threads - 1` others.
fn on_threads(threads: usize, work: &(dyn Fn() + Sync)) {
    std::thread::scope(|scope| {
        // Where the system refuses a thread, the rest do its work.
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
        let others: Vec<_> = (1..threads).map_while(spawn).collect();
        work();
        for other in others {
            other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    })
}

/// The results of `job` for each of `items`, in order, or the error that came first. Each job has
/// one thread, and is cancelled when another fails.
pub fn map<T: Sync, R: Send>(
    context: Context<'_>,
    items: &[T],
    job: impl Fn(&T, Context<'_>) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    map_by_size(context, items, |_| Some(0), job)
}

/// The same for jobs that can use many threads. They gain most by running side by side, since then
/// all of their work is parallel. But one that is a large part of the whole, or of unknown size,
/// would leave the other threads idle at the end, so it gets them all.
pub fn map_by_size<T: Sync, R: Send>(
    context: Context<'_>,
    items: &[T],
    size: impl Fn(&T) -> Option<u64>,
    job: impl Fn(&T, Context<'_>) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let sizes = Vec::from_iter(items.iter().map(size));
    let results = Mutex::new(Vec::from_iter(items.iter().map(|_| None)));
    by_size(context, &sizes, &|i, context| {
        let result = job(&items[i], context)?;
        results.lock().expect("no job panics")[i] = Some(result);
        Ok(())
    })?;
    let results = results.into_inner().expect("no job panics");
    Ok(results.into_iter().map(|result| result.expect("each job was done")).collect())
}

/// Does the item at some position, and keeps its result. What takes one is compiled once for all kinds of results.
type Job<'a> = &'a (dyn Fn(usize, Context<'_>) -> Result<()> + Sync);

/// Does each position once, or fails. Jobs of equal size begin in their order.
fn by_size(context: Context<'_>, sizes: &[Option<u64>], job: Job<'_>) -> Result<()> {
    let fair = sizes.iter().flatten().sum::<u64>() / context.threads as u64;
    let (large, mut small): (Vec<_>, Vec<_>) =
        (0..sizes.len()).partition(|&i| sizes[i].is_none_or(|size| size > fair));
    small.sort_by_key(|&i| Reverse(sizes[i].filter(|&size| size > 1 << 16)));
    large.into_iter().try_for_each(|i| job(i, context))?;

    let next = AtomicUsize::new(0);
    let failure = Mutex::new(None::<Error>);
    let cancellation = &context.cancellation.child();
    on_threads(context.threads.min(small.len()), &|| {
        while !cancellation.is_cancelled() {
            let Some(&i) = small.get(next.fetch_add(1, Relaxed)) else { break };
            if let Err(error) = job(i, Context { cancellation, threads: 1, ..context }) {
                failure.lock().expect("no job panics").get_or_insert(error);
                cancellation.cancel();
            }
        }
    });
    failure.into_inner().expect("no job panics").map_or(Ok(()), Err)?;
    Ok(context.cancellation.check()?)
}
