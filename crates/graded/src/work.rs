//! The work that a search has done. It is counted in steps, each with the nanoseconds that it takes on one core of a
//! Zen 4, so it is the same on every machine and under any load.

use std::cell::Cell;
use std::rc::Rc;

/// Its clones are the same count, so one can be read while the search goes on.
#[derive(Clone, Default)]
pub(crate) struct Work(Rc<Cell<u64>>);

impl Work {
    pub(crate) fn done(&self) -> u64 {
        self.0.get()
    }

    #[inline(always)]
    pub(crate) fn charge(&self, nanoseconds: usize) {
        // Bound: 2^64 nanoseconds are centuries.
        self.0.set(self.0.get().wrapping_add(nanoseconds as u64));
    }
}
