//! Messages and progress.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// Connection graphs.
    Graphs,
    /// Bytes of input, as they are on disk.
    Bytes,
    /// Steps of a method that lists no graphs. The total may be an estimate.
    Steps,
    /// Milliseconds of the time that the work is expected to take. It may well go faster or slower.
    Milliseconds,
    /// Lattices, indices or lines of counts, as they are handed out. The total may be an estimate.
    Results,
}

/// Hears what a pipeline does. The defaults ignore it.
pub trait Observer: Sync {
    /// Something worth knowing, which a quiet run may leave out.
    fn note(&self, _message: &str) {}

    /// Something that even a quiet run should say. Unless you write this, it is a note.
    fn warn(&self, message: &str) {
        self.note(message);
    }

    /// A stage begins, with this much to do, if that is known.
    fn begin(&self, _label: &str, _total: Option<u64>, _unit: Unit) {}

    /// This much more is done.
    fn advance(&self, _amount: u64) {}

    /// The stage is over.
    fn end(&self) {}
}

impl Observer for () {}

/// The progress of one step. It turns `steps` of its own into `share` of the bar of `whole`, and never more.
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
