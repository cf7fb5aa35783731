//! Graded lattices of any rank, listed and counted level by level. This crate serves the others, and
//! is no part of the stable interface.
//!
//! Take some upper levels of a lattice, an *upper part*, and call the elements of the last of them
//! *points*. The *shadow* of an element is the set of points at or under it. All that can come below
//! depends only on the *frontier*: the set of shadows, and the group that the automorphisms induce on the
//! points. Very many upper parts have the same frontier, so counting follows each frontier once.
//! `docs/levels.md` has the proofs and an example.
//!
//! A set of points is a bit mask, in which the point v is the bit 2^v. Sets of equally many points are
//! compared as those numbers.
//!
//! To check the mathematics, read in this order:
//!
//! | modules | job |
//! |---|---|
//! | `twins`, `symmetry`, `frontier` | what is known of an upper part |
//! | `connectors` | which new elements the lemma of one more level allows |
//! | `orderly`, `least`, `level` | each next level, once up to the group |
//! | `next_frontier` | the frontier below that level |
//! | `last_level`, `two_atoms` | the number of last levels, without listing them. For Burnside's lemma it calls the crate `levels` |
//! | `listing` | the lattices themselves |
//! | `by_sizes`, `upper_parts`, `branches` | their number, for given sizes |
//! | `totals`, `descent`, `count_table` | their numbers by elements and rank, where no level has one element |
//!
//! `renumbering` and `known` only save work. `forecast`, `sample` and `repeats` estimate it.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use rank3_core::{Cancellation, Part};
//!
//! let mut lattices = 0;
//! rank3_graded::Listing::new(&[2, 2, 2])?.each(Part::WHOLE, &Cancellation::new(), |_| {
//!     lattices += 1;
//!     ControlFlow::<()>::Continue(())
//! })?;
//! assert_eq!(lattices, 5);
//! # Ok::<(), rank3_graded::Error>(())
//! ```
#![doc(hidden)]

mod branches;
mod by_sizes;
mod connectors;
mod count_table;
mod descent;
mod error;
mod forecast;
mod frontier;
mod known;
mod last_level;
mod least;
mod level;
mod listing;
mod next_frontier;
mod orderly;
mod renumbering;
mod repeats;
mod sample;
mod symmetry;
mod totals;
mod twins;
mod two_atoms;
mod upper_parts;
mod watch;

pub use by_sizes::{BySizes, FEW_ATOMS, Sum, check_countable};
pub use count_table::CountTable;
pub use error::Error;
pub use forecast::{Round, forecast};
pub use listing::Listing;
pub use totals::{LEAST_LEVELS, MOST_INNER, Totals};
pub use upper_parts::UpperParts;
pub use watch::{STEPS_OF_PART, Watch};
