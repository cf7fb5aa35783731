//! Stage 2: the cycle index of each connection graph's automorphism group, summed into a census.
//!
//! A [`Tally`] belongs to one thread; the censuses of several add up.
//!
//! ```
//! use rank3_core::ConnectionGraph;
//! use rank3_worker::{Tally, cycle_index};
//!
//! let path = ConnectionGraph::from_connectors(4, &[0b0011, 0b0110, 0b1100])?;
//! assert_eq!(cycle_index(&path).to_string(), "1/2*x_1^4+1/2*x_2^2");
//!
//! let mut tally = Tally::new();
//! tally.add(&path);
//! assert_eq!(tally.census()?.graphs(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod classifier;
mod shape;
mod tally;

use rank3_core::{ConnectionGraph, CycleIndex};
use rank3_symmetry::Group;

pub use tally::Tally;

// Shared between the rank3 crates only, and no part of the stable interface.
#[doc(hidden)]
pub use classifier::Classifier;

/// The cycle index of the automorphism group of `graph`, as it acts on the coatoms.
pub fn cycle_index(graph: &ConnectionGraph) -> CycleIndex {
    let mut shapes = Vec::new();
    shape::shapes_of(&Group::of(graph), &mut shapes);
    shape::cycle_index(&shapes)
}
