//! The sizes that are in reach without a class.

use rank3_core::MAX_COATOMS;

use crate::error::{Error, Result};

/// Below more points, a series takes too long.
pub(crate) const MOST_POINTS_OF_SERIES: usize = 10;
/// Up to here the last level is counted in machine words. Beyond, it takes the whole series, or big numbers.
pub const FEW_ATOMS: usize = 32;
/// Two levels next to each other can have a group whose cosets number the factorial of the smaller size.
const MOST_NARROWER: usize = 9;
const MOST_ATOMS_BELOW_WIDE: usize = 4;

pub(crate) fn check_listable(sizes: &[usize]) -> Result<()> {
    for (&above, &below) in sizes.iter().zip(sizes.iter().skip(1)) {
        if above > MAX_COATOMS {
            return Err(Error::OutOfReach(
                "only the coatoms or the atoms may be more than 16, and not both",
            ));
        }
        if above.min(below) > MOST_NARROWER {
            return Err(Error::OutOfReach(
                "of two levels next to each other, one must have at most 9 elements",
            ));
        }
    }
    Ok(())
}

pub(crate) fn check_countable(sizes: &[usize]) -> Result<()> {
    let &[_, .., listed, atoms] = sizes else {
        return Err(Error::OutOfReach("there must be three levels or more"));
    };
    let upper = &sizes[..sizes.len() - 1];
    if upper.iter().any(|&size| size > MAX_COATOMS) {
        return Err(Error::OutOfReach(
            "only the last level may have more than 16 elements: one end, and not both",
        ));
    }
    check_listable(upper)?;
    if listed > MOST_POINTS_OF_SERIES && atoms > MOST_ATOMS_BELOW_WIDE {
        return Err(Error::OutOfReach(
            "after a level of more than 10 elements, the last may have at most 4",
        ));
    }
    Ok(())
}
