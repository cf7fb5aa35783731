//! What we keep on disk, how it gets there whole, and how long work resumes from it. `docs/formats/` describes each
//! format. An inner crate of `rank3`, which promises nothing.

pub mod atomic;
mod cache;
mod census_file;
mod checkpoint;
pub mod checksum;
pub mod layout;
mod manifest;
pub mod numbers;
mod pieces;
pub mod polynomials;
mod sources;
mod split;

pub use cache::{Cache, disputed};
pub use census_file::{CensusFile, MAGIC};
pub use checkpoint::Checkpoint;
pub use manifest::{Manifest, Origin, Parameters, Subject};
pub use pieces::{Found, Lack, Parts, Piece, Recipe, Stage, pieces, undone, versioned};
pub use sources::{Source, missing_parts};
pub use split::Split;
