//! From a census, or from the direct method's polynomials, to the counts R(c,a) and closed forms.
//!
//! By Pólya's theorem, a connection graph with r connectors, s isolated coatoms and cycle index Z
//! contributes x^(r+s) Z(1/(1-x), ..., 1/(1-x^c)) to the sum of R(c,a) x^a (J. Kohonen,
//! arXiv:1804.03679). All these terms have a common denominator, so the whole sum is held exactly
//! as one [`GeneratingFunction`], whatever number of atoms is asked for later.
//!
//! This crate serves `rank3`, and promises no stable interface.

mod b_file;
mod certify;
mod closed_form;
mod generating_function;
mod open_sizes;
mod rank4_formula;
mod render;
mod series;
mod stacks;

pub use b_file::write_b_file;
pub use certify::{Discrepancy, certify, graphs_by_connectors};
pub use closed_form::ClosedForm;
pub use generating_function::{GeneratingFunction, check_duality, with_bare_coatoms};
pub use num_rational::BigRational;
pub use open_sizes::OpenSizes;
pub use rank4_formula::Rank4Formula;
pub use render::Format;
pub use series::{Quasipolynomial, Series, Wave};
pub use stacks::{ByRank, Extent, Storeys};
