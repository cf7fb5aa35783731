//! The work that a search has done. Each kind of step is charged with the nanoseconds that it was measured to take, on
//! one core of a Zen 5. So the sum is near the time, but is the same on every machine and under any load.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use rank3_core::Watch;

/// The watch hears of the work after so many nanoseconds.
const MOST_UNTOLD: u64 = 1_000_000;

#[derive(Default)]
struct Sums {
    done: Cell<u64>,
    told: Cell<u64>,
}

/// Its clones are the same count, so one can be read while the search goes on.
#[derive(Clone, Default)]
pub(crate) struct Work<'a> {
    sums: Rc<Sums>,
    watch: Option<&'a dyn Watch>,
}

impl<'a> Work<'a> {
    pub(crate) fn told_to(watch: &'a dyn Watch) -> Self {
        // So it knows from the start that there is a search.
        watch.work(1);
        Self { watch: Some(watch), ..Self::default() }
    }

    pub(crate) fn done(&self) -> u64 {
        self.sums.done.get()
    }

    pub(crate) fn now(&self) -> Duration {
        Duration::from_nanos(self.done())
    }

    /// For the innermost loops. The watch hears of it with a later charge.
    #[inline(always)]
    pub(crate) fn add(&self, nanoseconds: usize) {
        // Bound: 2^64 nanoseconds are centuries.
        self.sums.done.set(self.done().wrapping_add(nanoseconds as u64));
    }

    #[inline(always)]
    pub(crate) fn charge(&self, nanoseconds: usize) {
        self.add(nanoseconds);
        if let untold @ MOST_UNTOLD.. = self.done().wrapping_sub(self.sums.told.get()) {
            self.sums.told.set(self.done());
            self.watch.inspect(|watch| watch.work(untold));
        }
    }
}
