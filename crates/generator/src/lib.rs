//! Stage 1: every connection graph on c coatoms, once up to isomorphism.
//!
//! A connection graph is its *long lines*, those of three or more points, and a subset of the
//! pairs that these leave uncovered. The walk has three steps, and keeps no table of graphs seen:
//!
//! 1. The long lines, by canonical augmentation.
//! 2. The pairs, one orbit at a time, each choice up to the group, which then shrinks to its
//!    stabiliser. While the group is large this is canonical augmentation again. It ends in a
//!    *seed*.
//! 3. The same with the group listed, by orderly generation, until it moves no undecided pair. Then
//!    every subset of those gives a new graph with the same group: a [`Family`].
//!
//! This crate serves `rank3`, and promises no stable interface.

mod dealer;
mod family;
mod generator;
mod listed_group;
mod lookup;
mod orderly;
mod seed;
mod spaces;
mod stars;

pub use dealer::PARTS_VERSION;
pub use family::Family;
pub use generator::Generator;
pub use seed::Seed;
