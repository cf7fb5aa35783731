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
//! ```
//! use std::ops::ControlFlow;
//! use rank3_generator::Generator;
//!
//! let mut graphs = 0;
//! let _: ControlFlow<()> = Generator::new(6)?.graphs(|_connectors| {
//!     graphs += 1;
//!     ControlFlow::Continue(())
//! });
//! assert_eq!(graphs, 592);
//! # Ok::<(), rank3_core::GraphError>(())
//! ```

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

// Shared between the rank3 crates only, and no part of the stable interface.
#[doc(hidden)]
pub use seed::Seed;
