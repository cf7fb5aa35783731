//! How a caller follows a long computation, and lets it resume.

use num_bigint::BigUint;
use rank3_core::Result;

/// Keeps finished pieces of work and hears of progress. The defaults do nothing.
///
/// A piece is a polynomial. Its name, of ASCII letters, digits and `-`, begins with the number
/// of coatoms, as in `c15-`, or for linear spaces as in `spaces15-`. It says all that the piece depends
/// on, so one run's serves any other.
pub trait Journal: Sync {
    /// The piece that was kept under `name`, if it is known to be intact.
    fn recall(&self, _name: &str) -> Option<Vec<BigUint>> {
        None
    }

    /// A piece is finished. An error here ends the computation.
    fn keep(&self, _name: &str, _polynomial: &[BigUint]) -> Result<()> {
        Ok(())
    }

    /// One of these pieces, such as "cycle types", was recalled, and so is not computed.
    fn resumed(&self, _kind: &'static str) {}

    /// One more cycle type on this many points, other than the identity, is computed or recalled.
    fn type_is_done(&self, _points: usize) {}

    /// About `done` of the [`steps`](crate::steps) are behind us.
    fn progress(&self, _done: u64) {}
}

impl Journal for () {}
