//! Graded lattices in and out. `read/` is the one reader, for every form and rank; `write/` has JSON, matrices and
//! pictures. graph6 and its relatives are in `rank3-stream`. An inner crate of `rank3`, which promises nothing.

mod read;
mod write;

pub use read::{Arcs, Found, Given, read_lattices};
pub use write::*;
