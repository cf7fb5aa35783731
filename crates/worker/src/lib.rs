//! Stage 2: the cycle index of each connection graph's automorphism group, summed into a census.
//!
//! A [`Tally`] belongs to one thread; the censuses of several add up.
//!
//! This crate serves `rank3`, and promises no stable interface.

mod classifier;
mod shape;
mod tally;

pub use classifier::Classifier;
pub use tally::Tally;
