//! The work that a search has done. Each kind of step is charged with the nanoseconds that it was measured to take, on
//! one core of a Zen 5. So the sum is near the time, but is the same on every machine and under any load.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use rank3_core::Watch;

/// The watch hears of work in units of 2^20 nanoseconds.
const BITS_UNTOLD: u32 = 20;

/// Its clones are the same count, so one can be read while the search goes on.
#[derive(Clone, Default)]
pub(crate) struct Work<'a> {
    done: Rc<Cell<u64>>,
    watch: Option<&'a dyn Watch>,
}

impl<'a> Work<'a> {
    pub(crate) fn told_to(watch: &'a dyn Watch) -> Self {
        // So it knows from the start that there is a search.
        watch.work(1);
        Self { watch: Some(watch), ..Self::default() }
    }

    pub(crate) fn done(&self) -> u64 {
        self.done.get()
    }

    pub(crate) fn now(&self) -> Duration {
        Duration::from_nanos(self.done())
    }

    #[inline(always)]
    pub(crate) fn charge(&self, nanoseconds: usize) {
        let before = self.done.get();
        // Bound: 2^64 nanoseconds are centuries.
        self.done.set(before.wrapping_add(nanoseconds as u64));
        if let units @ 1.. = (self.done() >> BITS_UNTOLD).wrapping_sub(before >> BITS_UNTOLD) {
            self.watch.inspect(|watch| watch.work(units << BITS_UNTOLD));
        }
    }
}
