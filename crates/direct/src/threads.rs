//! The pool of threads.

use std::ops::Range;
use std::sync::Mutex;

use rank3_core::{Error, ErrorKind};

/// A pool of this many threads, or of one for each core for 0.
pub(crate) fn pool(threads: usize) -> Result<rayon::ThreadPool, Error> {
    let cores = affinity::cores();
    let threads = match threads {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    };
    // Our threads wake each other thousands of times a second, and some kernels then gather them on
    // one core. If we are to use every core anyway, nothing is lost by giving each its own.
    let settle = move |thread: usize| {
        if cores.len() == threads {
            affinity::stay_on(cores[thread]);
        }
    };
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

#[cfg(target_os = "linux")]
mod affinity {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};

    /// The cores that this thread may use, or none if the system does not say.
    pub(super) fn cores() -> Vec<usize> {
        let Ok(set) = sched_getaffinity(None) else { return Vec::new() };
        (0..CpuSet::MAX_CPU).filter(|&core| set.is_set(core)).collect()
    }

    pub(super) fn stay_on(core: usize) {
        let mut set = CpuSet::new();
        set.set(core);
        // A refusal is harmless.
        let _ = sched_setaffinity(None, &set);
    }
}

#[cfg(not(target_os = "linux"))]
mod affinity {
    pub(super) fn cores() -> Vec<usize> {
        Vec::new()
    }

    pub(super) fn stay_on(_: usize) {}
}
