//! Why there is no result.

use rank3_core::ErrorKind;

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The census has no graph.
    #[error("there are no graphs to count")]
    NoGraphs,
    /// The input is not what any set of graphs gives, or the program or the machine is at fault.
    #[error("a self-check failed: {0}")]
    Inconsistent(&'static str),
    /// R(c,a) and R(a,c) differ.
    #[error("a self-check failed: R({0},{1}) is not R({1},{0})")]
    Duality(usize, usize),
    /// In the polynomial of rank 4 for this cycle type, x^i y^j and x^j y^i differ.
    #[error(
        "a self-check failed: for the cycle type {0}, x^{1} y^{2} and x^{2} y^{1} have different coefficients"
    )]
    #[doc(hidden)]
    Asymmetric(rank3_core::CycleType, usize, usize),
}

impl From<Error> for rank3_core::Error {
    fn from(error: Error) -> Self {
        let is_empty = error == Error::NoGraphs;
        Self::of(if is_empty { ErrorKind::Input } else { ErrorKind::SelfCheck }, error)
    }
}
