//! Lattices for other programs and for the eye. `rank3-stream` has graph6.
//!
//! All formats number the elements as graph6 does, coatoms and then atoms, and add the bottom and
//! the top after those.

mod dot;
mod graded_layout;
mod json;
mod json_shapes;
mod json_text;
mod layout;
mod svg;

pub use dot::{graded_to_dot, to_dot};
pub use json::{from_json, graded_to_json, to_json};
pub use json_shapes::diagrams;
pub use json_text::{JsonError, JsonText};
pub use svg::{MOST_ELEMENTS_DRAWN, graded_to_svg, is_drawn, to_svg};
