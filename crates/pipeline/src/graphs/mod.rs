//! Connection graphs: finding and reading the user's, and listing them with either generator.

pub(crate) mod expected;
pub(crate) mod files;
pub(crate) mod genbgl;
pub(crate) mod inputs;
pub(crate) mod listing;
mod patterns;
pub(crate) mod scan;
mod stage2;
