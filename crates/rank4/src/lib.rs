//! Graded lattices of rank 4: R(c,m,a), for c coatoms, m middle elements and a atoms. This crate
//! serves the others, and is no part of the stable interface. `docs/rank4.md` has the mathematics.
#![doc(hidden)]

pub mod ends;
pub mod middle;

pub use ends::ENDS_PIECES;
