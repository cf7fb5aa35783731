//! What the estimates take for the time.

use std::cell::Cell;
use std::time::{Duration, Instant};

/// In nanoseconds, roughly: to make one level with its frontier, and to take one step in the tree of a search.
pub(crate) const WORK_OF_LEVEL: u64 = 250;
pub(crate) const WORK_OF_STEP: u64 = 300;

/// The true time, or else the work that it was told of. An estimate by the second is rougher, but it is the same
/// in every run and on every machine. For that the estimates take their logarithms from `libm`, and not from the system.
pub struct Clock {
    start: Option<Instant>,
    work: Cell<u64>,
}

impl Clock {
    pub fn of_time() -> Self {
        Self { start: Some(Instant::now()), work: 0.into() }
    }

    pub fn of_work() -> Self {
        Self { start: None, work: 0.into() }
    }

    /// Since it was made.
    pub(crate) fn now(&self) -> Duration {
        self.start.map_or(Duration::from_nanos(self.work.get()), |start| start.elapsed())
    }

    pub(crate) fn charge(&self, work: u64) {
        self.work.set(self.work.get().saturating_add(work));
    }
}
