//! The checks that end a list or a count.

pub use rank3_levels::{Error, Result};

/// Whether a search that has this `outcome` was broken off with [`Error::ENOUGH`].
pub fn was_broken_off(outcome: Result<()>) -> Result<bool> {
    match outcome {
        Err(Error::ENOUGH) => Ok(true),
        other => other.map(|()| false),
    }
}

/// The last step of Burnside's lemma, which is also its check.
pub(crate) fn divide_by_order(sums: &mut [u128], order: u64) -> Result<()> {
    let order = u128::from(order);
    for sum in sums {
        let mean = *sum / order;
        if mean * order != *sum {
            return Err(Error::NOT_DIVISIBLE);
        }
        *sum = mean;
    }
    Ok(())
}
