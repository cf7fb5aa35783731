//! The pool of threads.

use std::ops::Range;
use std::sync::Mutex;

use rank3_core::{Error, ErrorKind, Result};

/// A pool of this many threads, or of one for each core for 0.
pub(crate) fn pool(threads: usize) -> Result<rayon::ThreadPool> {
    let threads = match threads {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    };
    let settle = move |thread: usize| settle(thread, threads);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).start_handler(settle).build();
    pool.map_err(|error| Error::new(ErrorKind::Io, format!("cannot start threads: {error}")))
}

/// Does `work` on each of `items`, on the threads of the current pool. The results are in order.
pub(crate) fn map<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let slots = Vec::from_iter(items.into_iter().map(|item| Mutex::new((Some(item), None))));
    for_each(0..slots.len(), &|i| {
        let (item, result) = &mut *slots[i].lock().expect("no thread panics");
        *result = item.take().map(&work);
    });
    let results = slots.into_iter().map(|slot| slot.into_inner().ok().and_then(|slot| slot.1));
    results.map(|result| result.expect("each item is worked on")).collect()
}

/// It is not generic, so that the code for sharing work is compiled only once.
fn for_each(numbers: Range<usize>, work: &(dyn Fn(usize) + Sync)) {
    if numbers.len() <= 1 {
        return numbers.for_each(work);
    }
    let middle = numbers.start + numbers.len() / 2;
    rayon::join(|| for_each(numbers.start..middle, work), || for_each(middle..numbers.end, work));
}

/// Our threads wake each other thousands of times a second, and some kernels then gather them on
/// one core. If we are to use every core anyway, nothing is lost by giving each its own.
#[cfg(target_os = "linux")]
fn settle(thread: usize, threads: usize) {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};

    // A new thread may use the cores that its parent may.
    let Ok(allowed) = sched_getaffinity(None) else { return };
    let cores = Vec::from_iter((0..CpuSet::MAX_CPU).filter(|&core| allowed.is_set(core)));
    if cores.len() == threads {
        let mut own = CpuSet::new();
        own.set(cores[thread]);
        // A refusal is harmless.
        let _ = sched_setaffinity(None, &own);
    }
}

#[cfg(not(target_os = "linux"))]
fn settle(_: usize, _: usize) {}
