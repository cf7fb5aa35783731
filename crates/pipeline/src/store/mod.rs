//! What we keep on disk, and how it gets there whole. `docs/formats/` describes each format.

pub(crate) mod atomic;
pub(crate) mod cache;
pub(crate) mod census_file;
pub(crate) mod checksum;
pub(crate) mod sources;
