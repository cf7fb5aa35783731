//! One more level of a graded lattice. This crate serves the others, and is no part of the stable
//! interface.
//!
//! Take the upper levels of a graded lattice, and call the elements of the last of them *points*. A new
//! element is given by the set of the points above it. The lemma in `docs/proofs/levels.md` says which sets are
//! *admissible*, and which two are *compatible*: those with which the poset stays a lattice.
//!
//! The lemma tells that by the meets. This crate knows the poset and not only its shadows, so it asks
//! for the joins, which is the same in a finite poset with top and bottom. Write up(A) for all elements
//! but the top that are at or above a point of A. Then a new element A has a join with p, or with another
//! new element, exactly if what their up-sets have in common is empty or has a least element.
//!
//! A set of one point is a *loner*, and hinders nothing. Larger sets are *connectors*. A point that they
//! leave *bare* needs a loner. So the new levels that an automorphism g fixes have, by their
//! size, the series B_g(y) over the product of 1 - y^length for the cycles of g on the points, where
//!
//! ```text
//! B_g(y) = the sum of y^(r+s) over the sets of r connectors that g fixes and that leave s points bare.
//! ```
//!
//! [`Between`] counts a level that also has some levels below it.
#![doc(hidden)]

mod between;
mod bits;
mod connectors;
mod counter;
mod error;
mod few_items;
mod independent_sets;
mod orbits;
mod twins;
mod upper;

pub use between::{Between, MOST_COPOINTS, Underside};
pub use bits::Bits;
pub use connectors::Connector;
pub use counter::Counter;
pub use error::{Error, Result, plus_product};
pub use orbits::Orbits;
pub use upper::Upper;
