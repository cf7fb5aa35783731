//! Why there is no lattice or no index.

use num_bigint::BigUint;
use rank3_core::ErrorKind;

/// Why there is no lattice or no index.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// These numbers of coatoms and atoms are out of range.
    #[error(
        "lattices with {0} coatoms and {1} atoms are not numbered: \
         the smaller number must be 1 to 9, and the larger at most 20000"
    )]
    Size(usize, usize),
    /// The index is not within 1 to this count.
    #[error("the index is out of range: it must be within 1 to {0}")]
    Index(BigUint),
    /// The catalogue or the lattice is for other numbers of coatoms and atoms.
    #[error("the catalogue, the enumerator and the lattice differ in size")]
    Mismatch,
    /// The catalogue does not agree with the generator.
    #[error("a self-check failed: the catalogue does not agree with the generator")]
    Inconsistent,
    /// The work was cancelled.
    #[error("the work was cancelled")]
    Cancelled,
}

impl From<Error> for rank3_core::Error {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::Size(..) => ErrorKind::OutOfReach,
            Error::Inconsistent => ErrorKind::SelfCheck,
            Error::Cancelled => ErrorKind::Cancelled,
            Error::Index(_) | Error::Mismatch => ErrorKind::Input,
        };
        Self::of(kind, error)
    }
}
