//! Lattices for other programs and for the eye. `rank3-stream` has graph6.
//!
//! All formats number the elements as graph6 does, coatoms and then atoms, and add the bottom and
//! the top after those.

mod arrangement;
mod layout;
mod nodes;
mod svg;
mod text;
mod tikz;

pub use svg::{MOST_PICTURED, to_svg};
pub use text::{MOST_ELEMENTS_OF_MATRIX, to_dot, to_json, to_matrix};
pub use tikz::to_tikz;
