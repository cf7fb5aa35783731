//! The work of one part, and its progress.

use rank3_core::{Part, Watch};

use crate::error::Result;

/// The progress that one part of a count makes, whatever its size.
pub const STEPS_OF_PART: u64 = 10_000;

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
