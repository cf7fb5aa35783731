//! How long work is followed and stopped.

use rank3_core::{Cancellation, Part};

use crate::error::Result;

/// The progress that one part of a count makes, whatever its size.
pub const STEPS_OF_PART: u64 = 10_000;

/// Hears of progress, and can stop the work.
pub trait Watch {
    fn cancellation(&self) -> &Cancellation;

    /// This many more of the [`STEPS_OF_PART`] are done.
    fn advance(&self, _steps: u64) {}
}

impl Watch for Cancellation {
    fn cancellation(&self) -> &Cancellation {
        self
    }
}

/// Deals `items` in turn, and hands `visit` those that fall to `part`. Together they make the steps of one part.
pub(crate) fn each_dealt<T>(
    items: &[T],
    part: Part,
    watch: &dyn Watch,
    mut visit: impl FnMut(&T) -> Result<()>,
) -> Result<()> {
    let ours = items.iter().skip(part.residue() as usize).step_by(part.modulus() as usize);
    let all = ours.len() as u64;
    if all == 0 {
        watch.advance(STEPS_OF_PART);
    }
    for (done, item) in (0..).zip(ours) {
        visit(item)?;
        watch.advance(STEPS_OF_PART * (done + 1) / all - STEPS_OF_PART * done / all);
    }
    Ok(())
}
