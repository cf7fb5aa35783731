//! How a caller follows a long computation, and lets it resume.

use num_bigint::BigUint;

/// Keeps finished pieces of work and hears of progress. The defaults do nothing.
///
/// A piece is a polynomial. Its name, of ASCII letters, digits and `-`, begins with the number
/// of coatoms, as in `c15-`. It says all that the piece depends on, so one run's serves any other.
pub trait Journal: Sync {
    /// The piece that was kept under `name`, if it is known to be intact.
    fn recall(&self, _name: &str) -> Option<Vec<BigUint>> {
        None
    }

    /// A piece is finished.
    fn keep(&self, _name: &str, _polynomial: &[BigUint]) {}

    /// About `done` of the [`Cost::steps`](crate::Cost::steps) are behind us.
    fn progress(&self, _done: u64) {}
}

/// The journal that forgets.
impl Journal for () {}
