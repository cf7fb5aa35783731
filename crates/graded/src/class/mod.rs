//! The rules for the classes, on frontiers of up to 64 points.
//!
//! A *brood* is the shadow of an element of the level just above the points, if it has two or more
//! points, and two points of one brood are *siblings*. The bottom is one last connector, on all the atoms.
//! `docs/proofs/classes.md` proves that each class is some `Demands` on every level.
//!
//! | modules | job |
//! |---|---|
//! | `rule` | the class, the way up, and what they ask of a level |
//! | `twins`, `group`, `frontier` | what is known of an upper part |
//! | `shadows`, `connectors` | which connectors may come next |
//! | `orderly`, `least`, `placing` | each next level, once up to the group |
//! | `level` | the frontier below that level |
//! | `placements` | the number of last levels, and one at random, without listing them |
//! | `lines`; `outlook`, `next_lines`, `links` | lower bounds, which end a search that has too little room |
//! | `audit`, `moves` | the checks that no level is lost or repeated |
//! | `search` | all that, as the walks ask for it |
//!
//! `renumbering` only saves work. All of this is for storeys, so every level has two or more elements.

mod audit;
mod connectors;
mod frontier;
mod group;
mod least;
mod level;
mod lines;
mod links;
mod moves;
mod next_lines;
mod orderly;
mod outlook;
mod placements;
mod placing;
mod renumbering;
mod rule;
mod search;
mod shadows;
mod twins;

pub(crate) use frontier::{Frontier, compare};
pub use rule::{ClassRule, Variant};
pub(crate) use rule::{check_countable, check_listable};
pub(crate) use search::ClassSearch;
pub use twins::MOST_POINTS;
