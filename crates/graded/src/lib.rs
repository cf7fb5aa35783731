//! Graded lattices of any rank, listed and counted level by level. This crate serves the others, and
//! is no part of the stable interface.
//!
//! Take some upper levels of a lattice, an *upper part*, and call the elements of the last of them
//! *points*. The *shadow* of an element is the set of points at or under it. All that can come below
//! depends only on the *frontier*: the set of shadows, and the group that the automorphisms induce on the
//! points. Very many upper parts have the same frontier, so counting follows each frontier once.
//! `docs/proofs/levels.md` has the proofs and an example.
//!
//! A set of points is a bit mask, in which the point v is the bit 2^v.
//!
//! To check the mathematics, read in this order:
//!
//! | modules | job |
//! |---|---|
//! | `frontier`, `search` | what is asked of a kind of lattice: the levels below a frontier |
//! | `new_points` | what a new level does to shadows and symmetries |
//! | `plain/` | that search for all graded lattices |
//! | `class/` | that search for semimodular, modular, distributive and geometric lattices |
//! | `rule` | the choice between the two |
//! | `listing/` | the lattices themselves |
//! | `by_sizes`, `series`, `upper_parts`, `branches` | their number, for given sizes |
//! | `totals`, `descent`, `scope`, `count_table` | their numbers in a class by elements and rank, where no level has one element |
//! | `by_shapes/` | the same numbers without a class: each shape by its cheapest route |
//! | `symmetric` | whether a count would meet too large a group |
//! | `flow` | the part of their check that is left until all parts are there |
//! | `draws/`, `lots` | uniform draws, by sizes or by elements |
//!
//! `known` and `memory` only save work. `work` counts it, and `forecast`, `sample` and `repeats` estimate it.
#![doc(hidden)]

mod branches;
mod by_shapes;
mod by_sizes;
mod class;
mod count_table;
mod descent;
mod draws;
mod error;
mod flow;
mod forecast;
mod frontier;
mod known;
mod listing;
mod lots;
mod memory;
mod new_points;
mod plain;
mod repeats;
mod rule;
mod sample;
mod scope;
mod search;
mod series;
mod symmetric;
mod totals;
mod upper_parts;
mod watch;
mod work;

pub use by_shapes::{ByShapes, Choice, FEWEST_LEVELS, OneShape, SHAPES_PIECES};
pub use by_sizes::{BySizes, LEVELS_PIECES};
pub use class::{ClassRule, MOST_POINTS, Variant};
pub use count_table::CountTable;
pub use draws::{DrawsByElements, DrawsBySizes};
pub use error::{Error, Result, was_broken_off};
pub use flow::WithFlow;
pub use forecast::{Round, forecast};
pub use listing::{Listing, VisitLattice, check_sizes, each_shape};
pub use plain::FEW_ATOMS;
pub use rule::Rule;
pub use scope::Scope;
pub use search::MOST_COUNTED;
pub use series::ByLastSize;
pub use symmetric::try_most_symmetric;
pub use totals::{ByDescent, DESCENT_PIECES};
pub use upper_parts::UpperParts;
pub use watch::STEPS_OF_PART;
