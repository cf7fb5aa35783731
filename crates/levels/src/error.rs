//! Why there is no list or no count, here and in `rank3-graded`. It is small and `Copy`, for the sake of deep searches.

use rank3_core::{Cancelled, TooLittleMemory};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    OutOfReach(&'static str),
    Inconsistent(&'static str),
    Cancelled,
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<TooLittleMemory> for Error {
    fn from(_: TooLittleMemory) -> Self {
        Self::TOO_LITTLE_MEMORY
    }
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// For a visitor that has seen enough. Whoever began the search takes it back.
    pub const ENOUGH: Self = Self::OutOfReach("a search was broken off");

    pub const TOO_LITTLE_MEMORY: Self =
        Self::OutOfReach("the work needs more memory than --memory-limit or the system allows");
    pub const TOO_MANY_SHADOWS: Self =
        Self::OutOfReach("some levels have too many elements above them");
    pub const TOO_MANY_SYMMETRIES: Self = Self::OutOfReach("a level has too many symmetries");
    pub const TOO_MANY_LEVELS: Self = Self::OutOfReach("a last level can be made in too many ways");
    pub const TOO_LARGE: Self = Self::OutOfReach("a count is too large for this method");
    pub const NOT_DIVISIBLE: Self =
        Self::Inconsistent("Burnside's sum is not divisible by the order of the group");
}

/// `sum` + `one` `other`, unless that passes 64 bits.
#[inline(always)]
pub fn plus_product(sum: u64, one: u64, other: u64) -> Result<u64> {
    one.checked_mul(other).and_then(|product| product.checked_add(sum)).ok_or(Error::TOO_LARGE)
}

impl From<Error> for rank3_core::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Cancelled => Cancelled.into(),
            Error::OutOfReach(limit) => {
                Self::out_of_reach(format!("these sizes are out of reach: {limit}"))
            }
            Error::Inconsistent(fault) => Self::self_check(fault),
        }
    }
}
