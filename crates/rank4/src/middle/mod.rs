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

mod burnside;
mod free_pairs;
mod sums;

pub use burnside::{MOST_MIDDLE, MiddleSum};
