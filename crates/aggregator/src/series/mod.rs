//! Power series that are rational functions over a product of cyclotomic polynomials: their terms,
//! recurrences and quasipolynomials. Nothing here knows of lattices.

mod denominator;
pub(crate) mod polynomial;
mod quasipolynomial;
mod rational;
pub(crate) mod symmetric;
mod waves;

pub(crate) use denominator::cyclotomic;
pub use quasipolynomial::Quasipolynomial;
pub use rational::Series;
pub use waves::Wave;
pub(crate) use waves::{Periodic, over_common_denominator};
