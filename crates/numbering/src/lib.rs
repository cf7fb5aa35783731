//! The i-th graded lattice of rank 3, the index of a given one, and uniform samples. An inner crate of
//! `rank3`, which promises nothing but the numbering itself.
//!
//! Call the smaller side of the lattices their *points*: the coatoms, if the sides are equal. A
//! lattice is a connection graph on the points and a placement of loners, up to the graph's group.
//! Lattices are ordered by the generator's seed, then family, then member, then placement. Each
//! level can be counted without listing what is below it, so each can be ranked and unranked.
//!
//! The numbering is fixed for good, and `tests/numbering.rs` pins it.

mod catalogue;
mod enumerator;
mod families;
mod graphs;
mod heights;
mod placements;
mod words;

pub use catalogue::Catalogue;
pub use enumerator::Enumerator;
