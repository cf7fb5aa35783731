//! How long work is followed and stopped.

use rank3_core::Cancellation;

/// The progress that one part of a count makes, whatever its size.
pub const STEPS_OF_PART: u64 = 10_000;

/// Hears of progress, and can stop the work.
pub trait Watch {
    /// The switch that stops the work.
    fn cancellation(&self) -> &Cancellation;

    /// This many more of the [`STEPS_OF_PART`] are done.
    fn advance(&self, _steps: u64) {}
}

impl Watch for Cancellation {
    fn cancellation(&self) -> &Cancellation {
        self
    }
}

/// The steps that the item at `position` makes, so that all `items` together make those of a part.
pub(crate) fn steps_of_item(position: usize, items: usize) -> u64 {
    let before = |position: usize| STEPS_OF_PART * position as u64 / items as u64;
    before(position + 1) - before(position)
}
