//! Why there is no list or no count, and the checks that say so.

use rank3_core::{Cancelled, ErrorKind};

/// Why there is no list or no count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The sizes pass this limit.
    #[error("these sizes are out of reach: {0}")]
    OutOfReach(&'static str),
    /// This went wrong.
    #[error("a self-check failed: {0}")]
    Inconsistent(&'static str),
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl Error {
    /// For a visitor that has seen enough. Whoever began the search takes it back.
    pub(crate) const ENOUGH: Self = Self::OutOfReach("a search was broken off");

    pub(crate) const TOO_MANY_SHADOWS: Self =
        Self::OutOfReach("some levels have too many elements above them");
    pub(crate) const TOO_MANY_SYMMETRIES: Self =
        Self::OutOfReach("a level has too many symmetries");
    pub(crate) const TOO_MANY_LEVELS: Self =
        Self::OutOfReach("a last level can be made in too many ways");
    pub(crate) const NOT_DIVISIBLE: Self =
        Self::Inconsistent("Burnside's sum is not divisible by the order of the group");
}

/// Whether a search that has this `outcome` was broken off with [`Error::ENOUGH`].
pub(crate) fn was_broken_off(outcome: Result<(), Error>) -> Result<bool, Error> {
    match outcome {
        Err(Error::ENOUGH) => Ok(true),
        other => other.map(|()| false),
    }
}

/// The last step of Burnside's lemma, which is also its check.
pub(crate) fn divide_by_order(sums: &mut [u128], order: u64) -> Result<(), Error> {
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

impl From<rank3_levels::Error> for Error {
    fn from(error: rank3_levels::Error) -> Self {
        match error {
            rank3_levels::Error::Cancelled(cancelled) => cancelled.into(),
            rank3_levels::Error::Inconsistent(fault) => Self::Inconsistent(fault),
            rank3_levels::Error::TooLarge => Self::TOO_MANY_LEVELS,
        }
    }
}

impl From<Error> for rank3_core::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Cancelled(cancelled) => cancelled.into(),
            Error::OutOfReach(_) => Self::of(ErrorKind::OutOfReach, error),
            Error::Inconsistent(_) => Self::of(ErrorKind::SelfCheck, error),
        }
    }
}
