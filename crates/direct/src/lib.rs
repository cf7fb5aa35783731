//! The direct method: the labelled connection graphs that each permutation fixes, counted without
//! listing one.
//!
//! For a graph H of pairs that no line covers yet, let N(H) count the sets of lines within H that
//! a permutation g preserves, by their number. Then F_g = N(K_c). N is found by *peeling*: decide
//! the lines through one point, and look up what remains by its normal form. Burnside's lemma turns
//! the F_g into counts of lattices, in `rank3-aggregator`.
//!
//! The identity is nearly all of the work and has an engine of its own. The *general* engine, for
//! the other cycle types, takes the identity too, and the tests hold the two equal.
//!
//! This crate serves `rank3`, and promises no stable interface.

mod cost;
mod direct;
mod general;
mod identity;
mod journal;
mod pieces;
mod rule;
mod task;
mod threads;
mod twins;

pub use cost::{bytes_of_pass, cost_of_draws, least_memory, passes_for_parts, steps};
pub use direct::LinearSpaces;
pub use general::{FixedStructures, MOST_POINTS_OF_DRAWS, Peeling};
pub use journal::Journal;
pub use pieces::Portion;
pub use rule::{Counted, PASSES_VERSION, PeelingOrder};
pub use task::Direct;
