//! Stage 2: the cycle index of each connection graph's automorphism group, summed into a census.
//!
//! A [`Tally`] belongs to one thread; the censuses of several add up.
//!
//! This crate serves `rank3`, and promises no stable interface.
//!
//! ```
//! let path = rank3_core::ConnectionGraph::from_connectors(4, &[0b0011, 0b0110, 0b1100])?;
//! let mut tally = rank3_worker::Tally::default();
//! tally.add(&path);
//! let census = tally.census()?;
//! assert_eq!(census.classes().next().unwrap().cycle_index.to_string(), "1/2*x_1^4+1/2*x_2^2");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod classifier;
mod shape;
mod tally;

pub use classifier::Classifier;
pub use tally::Tally;
