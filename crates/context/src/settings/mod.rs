//! What a user can set.

mod bytes;
mod file;
mod keys;
mod number;

pub use bytes::Bytes;
pub use keys::MAX_ATOMS_OF_RANK_4;
pub use keys::{
    Compression, GeneratorKind, MAX_ATOMS, MAX_PARTS, MAX_THREADS, Method, Rank4Settings, Settings,
    Slurm,
};
