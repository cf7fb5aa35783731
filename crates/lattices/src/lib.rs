//! The lattices themselves: their lists and draws in every rank, and in rank 3 their indices. An inner crate of
//! `rank3`, which promises nothing.

mod by_elements;
mod draws;
mod indices;
mod listing;
mod numbering;
mod population;
mod writing;

pub use indices::{Expectation, index_of_text, indices};
pub use listing::{Lattices, Selection};
pub use numbering::{enumerator, index};
pub use population::Population;
pub use rank3_formats::Arcs;
pub use writing::{Format, write_indices, write_lattices};
