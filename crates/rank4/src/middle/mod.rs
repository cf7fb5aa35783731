//! Few middle elements, and any numbers of coatoms and atoms.
//!
//! Take the m middle elements as points. The coatoms above two or more of them are the lines of a
//! connection graph T, and the atoms are one more level below that. So
//!
//! ```text
//! sum of R(c,m,a) x^c y^a = sum over T of x^(r+s) / |Aut T|
//!                           * sum over g in Aut T of B_g(y) / product of (1-x^length)(1-y^length),
//! ```
//!
//! with B_g from `rank3-levels`, and the product over the cycles of g.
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

mod burnside;
mod free_pairs;
mod sums;

pub use burnside::{MOST_MIDDLE, MiddleSum};
