//! Connection graphs on their way: from either generator into graph6, and from there or from the user's files into a
//! census. An inner crate of `rank3`, which promises nothing.

mod expected;
mod files;
mod genbgl;
mod inputs;
mod listing;
mod patterns;
mod scan;
mod stage2;

pub use expected::Expected;
pub use files::{census_of_files, sum_of_inputs};
pub use genbgl::{Genbgl, Graphs};
pub use inputs::{Input, expand, open_input};
pub use listing::{census_by_listing, compressed, fused_census, generate, write_graphs};
pub use scan::{Checkpoints, Scan};
