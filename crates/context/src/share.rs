//! The progress of one step, as its share in the bar of the whole job.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::observer::Observer;

/// Turns `steps` of its own into `share` of the bar of `whole`, and never more.
pub(crate) struct Share<'a> {
    whole: &'a dyn Observer,
    share: u64,
    steps: u64,
    done: AtomicU64,
}

impl<'a> Share<'a> {
    pub(crate) fn new(whole: &'a dyn Observer, share: u64, steps: u64) -> Self {
        Self { whole, share, steps: steps.max(1), done: AtomicU64::new(0) }
    }

    fn scaled(&self, done: u64) -> u64 {
        (u128::from(done.min(self.steps)) * u128::from(self.share) / u128::from(self.steps)) as u64
    }
}

impl Observer for Share<'_> {
    fn note(&self, message: &str) {
        self.whole.note(message);
    }

    fn warn(&self, message: &str) {
        self.whole.warn(message);
    }

    fn advance(&self, amount: u64) {
        let before = self.done.fetch_add(amount, Relaxed);
        let more = self.scaled(before.saturating_add(amount)) - self.scaled(before);
        if more > 0 {
            self.whole.advance(more);
        }
    }
}
