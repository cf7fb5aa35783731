//! The rule for all graded lattices, on frontiers of up to 16 points.
//!
//! | modules | job |
//! |---|---|
//! | `frontier` | what is known of an upper part |
//! | `orderly`, `least`, `level` | each next level, once up to the group |
//! | `next_frontier` | the frontier below that level |
//! | `burnside`, `two_atoms` | the number of last levels, without listing them. The first calls the crate `levels` |
//! | `between` | the number of levels between a frontier and a lower part, also by way of that crate |
//! | `fixed_levels` | a last level at random, by the same lemma |
//! | `search`, `limits` | all that, as the walks ask for it; and how far it reaches |
//!
//! `renumbering` only saves work. Sets of equally many points are compared as numbers.

mod between;
mod burnside;
mod fixed_levels;
mod frontier;
mod least;
mod level;
mod limits;
mod next_frontier;
mod orderly;
mod renumbering;
mod search;
mod two_atoms;

pub(crate) use between::LowerPart;
pub(crate) use burnside::Burnside;
pub(crate) use frontier::Frontier;
pub use limits::FEW_ATOMS;
pub(crate) use limits::{MOST_POINTS_OF_SERIES, check_countable, check_listable};
pub(crate) use renumbering::{ROUNDS, mixed};
pub(crate) use search::PlainSearch;
