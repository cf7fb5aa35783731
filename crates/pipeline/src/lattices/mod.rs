//! The lattices themselves: their numbering, their lists and draws, and reading them from files.

mod by_elements;
mod draws;
mod indices;
mod listing;
mod numbering;
mod population;

pub use indices::Expectation;
pub(crate) use indices::{index_of_text, indices};
pub use listing::{Choice, Lattices};
pub(crate) use numbering::{enumerator, index};
pub use population::Population;
