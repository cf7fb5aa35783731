//! What we keep on disk, how it gets there whole, and how long work resumes from it. `docs/formats/` describes each
//! format. An inner crate of `rank3`, which promises nothing.
//!
//! Begin with `pieces/`, the one way to resume, and `cache`, where most pieces wait. Below them, [`atomic`] writes a
//! file whole and [`checksum`] seals it. `manifest` and [`layout`] say what a run folder is bound to and what it holds.
//! `refuted` sets aside what has failed a check.
//! `split` says which graphs make a shard, `sources` which of them a census holds, and `inputs/` finds the user's files.
//! So that this crate needs no optimising, whoever stores a result also encodes and parses it.

pub mod atomic;
mod cache;
pub mod checksum;
mod inputs;
pub mod layout;
mod manifest;
pub mod numbers;
mod pieces;
mod refuted;
mod sources;
mod split;
mod subject;

pub use cache::{Cache, is_piece_of};
pub use inputs::{Expected, Input, expand, open_input};
pub use manifest::{Manifest, Origin, Parameters};
pub use pieces::{Estimate, Found, Lack, Parts, Piece, Recipe, Stage, pieces, undone, versioned};
pub use refuted::set_aside;
pub use sources::{Source, disjoint_union, missing_parts};
pub use split::{Shard, Split};
pub use subject::Subject;
