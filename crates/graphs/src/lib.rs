//! Connection graphs on their way: from either generator into graph6, and from there or from the user's files into a
//! census. An inner crate of `rank3`, which promises nothing.
//!
//! Begin with `listing`, which is stage 1, and `scan`, which is stage 2. The loops over graphs and over the lines of a
//! census are all here, behind functions that are not generic, so that `rank3-pipeline` needs no optimising.
//!
//! | where | job |
//! |---|---|
//! | `listing`, `genbgl` | stage 1, with our generator or with nauty's |
//! | `scan`, `expected` | stage 2 on files: their text, decoded on all threads, and what it must hold |
//! | `counter` | the graphs of one thread, handed to `rank3-worker` and for rank 4 to `rank3-rank4` |
//! | `split`, `sources` | which graphs make a shard, and which shards and files a census holds |
//! | `census_file`, `checkpoint` | a census on disk |
//! | `inputs`, `patterns` | from the FILE arguments to a list of files |

mod census_file;
mod checkpoint;
mod counter;
mod expected;
mod genbgl;
mod inputs;
mod listing;
mod patterns;
mod scan;
mod sources;
mod split;

pub use census_file::CensusFile;
pub use checkpoint::{Checkpoint, Checkpoints};
pub use genbgl::find_genbgl;
pub use inputs::{Input, expand, open_input};
pub use listing::{census_by_listing, census_of_shard, fused_census, generate, write_shard};
pub use scan::{census_of_file, census_of_files};
pub use sources::{Source, missing_parts};
pub use split::{Shard, Split};
