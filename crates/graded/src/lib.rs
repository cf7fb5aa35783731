//! Graded lattices of any rank, listed and counted level by level. This crate serves the others, and
//! is no part of the stable interface.
//!
//! Take the upper levels of a lattice, and call the elements of the last of them *points*. The *shadow*
//! of an element is the set of points under it. All that can come below depends only on the
//! *frontier*: the set of shadows, and the group that the automorphisms induce on the points. Very many
//! upper parts have the same frontier, so counting follows each frontier once.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use rank3_core::{Cancellation, Part};
//!
//! let mut lattices = 0;
//! rank3_graded::list(&[2, 2, 2], Part::WHOLE, &Cancellation::new(), |_| {
//!     lattices += 1;
//!     ControlFlow::<()>::Continue(())
//! })?;
//! assert_eq!(lattices, 5);
//! # Ok::<(), rank3_graded::Error>(())
//! ```
#![doc(hidden)]

mod branches;
mod by_sizes;
mod descent;
mod error;
mod forecast;
mod frontier;
mod known;
mod last_level;
mod level;
mod listing;
mod orderly;
mod renumbering;
mod repeats;
mod sample;
mod symmetry;
mod tally;
mod totals;
mod two_atoms;
mod upper_parts;
mod watch;

pub use by_sizes::{BySizes, FEW_ATOMS, Sum, check_countable};
pub use error::Error;
pub use forecast::{Round, forecast};
pub use listing::{Listing, list};
pub use tally::Tally;
pub use totals::{LEAST_LEVELS, MOST_INNER, Totals};
pub use upper_parts::UpperParts;
pub use watch::{STEPS_OF_PART, Watch};
