//! Graded lattices of rank 4: R(c,m,a), for c coatoms, m middle elements and a atoms, by two methods that
//! share no argument. `docs/proofs/rank4.md` has the mathematics.
//!
//! This crate serves `rank3`, and promises no stable interface.
//!
//! ```
//! use rank3_core::{Cancellation, ConnectionGraph};
//!
//! // On 2 points the graphs are the empty one, and that with one line.
//! let mut sum = rank3_rank4::middle::MiddleSum::new(Cancellation::new());
//! sum.add(&ConnectionGraph::new(2)?, &[])?;
//! sum.add(&ConnectionGraph::from_connectors(2, &[0b11])?, &[])?;
//! // Both cycle types have (x + x^2)(y + y^2).
//! for (_, terms) in sum.polynomials()?.polynomials() {
//!     assert!(terms.keys().eq(&[(1, 1), (1, 2), (2, 1), (2, 2)]));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod ends;
pub mod middle;

pub use ends::ENDS_PIECES;
