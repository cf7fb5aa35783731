//! The i-th graded lattice of rank 3, the index of a given one, uniform samples, and drawings.
//!
//! Call the smaller side of the lattices their *points*: the coatoms, if the sides are equal. A
//! lattice is a connection graph on the points and a placement of loners, up to the graph's group.
//! Lattices are ordered by the generator's seed, then family, then member, then placement. Each
//! level can be counted without listing what is below it, so each can be ranked and unranked.
//!
//! The numbering is fixed for good, and `tests/numbering.rs` pins it.
//!
//! ```
//! use rank3_enumerator::{Catalogue, Enumerator};
//!
//! let mut lattices = Enumerator::new(Catalogue::new(4)?, 4, 1000)?;
//! assert_eq!(lattices.count(), 672_778_695u32.into());
//! let lattice = lattices.lattice(&123_456u32.into())?;
//! assert_eq!(lattices.index(&lattice)?, 123_456u32.into());
//! # Ok::<(), rank3_enumerator::Error>(())
//! ```

mod catalogue;
mod enumerator;
mod families;
mod formats;
mod heights;
mod placements;
mod random;
mod varint;
mod words;

use num_bigint::BigUint;

pub use catalogue::Catalogue;
pub use enumerator::Enumerator;
pub use formats::{from_json, to_dot, to_json, to_svg};

/// The most elements on the smaller side.
const MOST_POINTS: usize = 9;
/// The most on the larger side. R(9, 20000) is below 2^127, so no count here can pass 128 bits.
const MOST_OTHERS: usize = 20_000;

/// Why there is no lattice or no index.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// These numbers of coatoms and atoms are out of range.
    #[error(
        "lattices with {0} coatoms and {1} atoms are not numbered: \
         the smaller number must be 1 to 9, and the larger at most 20000"
    )]
    Size(usize, usize),
    /// The index is not within 1 to this count.
    #[error("the index is out of range: it must be within 1 to {0}")]
    Index(BigUint),
    /// The catalogue or the lattice is for other numbers of coatoms and atoms.
    #[error("the catalogue, the enumerator and the lattice differ in size")]
    Mismatch,
    /// Text that is no lattice in our JSON format.
    #[error("not a lattice in rank3's JSON format, one on a line: {0}")]
    Json(String),
    /// The catalogue does not agree with the generator.
    #[error("a self-check failed: the catalogue does not agree with the generator")]
    Inconsistent,
}
