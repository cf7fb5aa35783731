//! What we keep on disk, and how it gets there whole. `docs/formats/` describes each format.

pub(crate) mod atomic;
pub(crate) mod cache;
pub(crate) mod census_file;
pub(crate) mod checkpoint;
pub(crate) mod checksum;
pub(crate) mod count_table;
pub(crate) mod layout;
pub(crate) mod levels;
pub(crate) mod manifest;
pub(crate) mod numbers;
pub(crate) mod polynomials;
pub(crate) mod series;
pub(crate) mod sources;
pub(crate) mod split;
