//! Connection graphs on their way: from our generator into graph6, and from there or from the user's files into a
//! census. An inner crate of `rank3`, which promises nothing.
//!
//! Begin with `listing`, which is stage 1, and `scan`, which is stage 2. The loops over graphs and over the lines of a
//! census are all here, behind functions that are not generic, so that `rank3-pipeline` needs no optimising.
//!
//! | where | job |
//! |---|---|
//! | `listing` | stage 1, with our generator |
//! | `scan` | stage 2 on files: their text, decoded on all threads |
//! | `counter` | the graphs of one thread, handed to `rank3-worker` and for rank 4 to `rank3-rank4` |
//! | `census_file` | a census on disk |

mod census_file;
mod counter;
mod listing;
mod scan;

pub use census_file::CensusFile;
pub use listing::{census_by_listing, fused_census, write_graphs};
pub use scan::{Checkpoint, Checkpoints, Scan, census_of_file, census_of_files};
