//! The lattices themselves: their numbering, their lists, and reading them from files.

mod files;
mod indices;
mod listing;
mod numbering;

pub use indices::Expectation;
pub(crate) use indices::{index_of_text, indices};
pub use listing::{Choice, Lattices};
pub(crate) use numbering::{enumerator, index};
