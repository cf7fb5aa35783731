//! Graded lattices of rank 4: R(c,m,a), for c coatoms, m middle elements and a atoms, by two methods that
//! share no argument. `docs/proofs/rank4.md` has the mathematics.
//!
//! This crate serves `rank3`, and promises no stable interface.

pub mod ends;
pub mod middle;

pub use ends::ENDS_PIECES;
