//! Lattices for other programs and for the eye. `rank3-stream` has graph6.
//!
//! All formats number the elements as graph6 does, coatoms and then atoms, and add the bottom and
//! the top after those.

mod arrangement;
mod dot;
mod json;
mod layout;
mod matrix;
mod nodes;
mod svg;
mod tikz;

pub use dot::to_dot;
pub use json::to_json;
pub use matrix::{MOST_ELEMENTS_OF_MATRIX, to_matrix};
pub use svg::{MOST_PICTURED, to_svg};
pub use tikz::to_tikz;
