//! The vocabulary that the `rank3` crates share. An inner crate, which promises nothing.
//!
//! Without its top and bottom, a graded lattice of rank 3 is a bicoloured graph of coatoms and
//! atoms. An atom under two or more coatoms is a *connector*, and any other is a *loner*. The
//! coatoms and the connectors form the [`ConnectionGraph`]. We also call coatoms *points* and
//! connectors *lines*, since two connectors share at most one coatom.

mod cancellation;
mod census;
mod chance;
mod change;
mod claim;
mod cycle_index;
mod cycle_type;
mod diagram;
mod down_sets;
mod error;
mod graded_lattice;
mod graph;
mod lattice;
mod lattice_class;
mod named_lattice;
mod numbers;
mod part;
mod permutation;
mod petgraphs;
mod points;
mod ruled_out;
pub mod spelling;
mod sums;

pub use cancellation::{Cancellation, Cancelled, Watch};
pub use census::{Census, Class};
pub use chance::{Chance, Weighted};
pub use change::{Change, over_one_minus_power, over_one_minus_power_by, ways_to_change};
pub use claim::{Claim, TooLittleMemory};
pub use cycle_index::CycleIndex;
pub use cycle_type::CycleType;
pub use diagram::Diagram;
pub use error::{Error, ErrorKind, Result, listed, printable, shown};
pub use graded_lattice::GradedLattice;
pub use graph::{ConnectionGraph, GraphError, Mark};
pub use lattice::Lattice;
pub use lattice_class::LatticeClass;
pub use named_lattice::NamedLattice;
pub use numbers::{binomials, factorial};
pub use part::Part;
pub use permutation::{Permutation, PermutationOf};
/// The version of `petgraph` in which Hasse diagrams are taken and given.
pub use petgraph;
pub use points::*;
pub use ruled_out::are_ruled_out;
pub use sums::{FixedGraphs, FractionSum, MiddlePolynomials};
