//! `rank3 run`: work in a folder, which resumes, splits into parts and goes to Slurm. An inner crate of `rank3`, which
//! promises nothing.
//!
//! Begin with `two_stages.rs`, which is `make c=8` from top to bottom. A folder has no state but its files.
//!
//! | where | job |
//! |---|---|
//! | `two_stages`, `archives`, `direct`, `graded` | the kinds of run, each with its pieces and its sum |
//! | `steps` | for any kind: do what is left of its stages, and have it add them up |
//! | `request` | from what is asked for to a `Run`, whose parameters all else trusts |
//! | `results`, `ranks` | the summary and the files of a finished run, and what ranks 3 and 4 put there |
//! | `shard_files` | the names, checksums and estimates of the two stages |
//! | `generators`, `genbgl` | stage 1, with our generator or with nauty's; and `rank3 generate` |
//! | `census_output` | the file that `rank3 census` writes |
//! | `claim`, `lock`, `foreign_files` | the rule that a folder holds one run |
//! | `status`, `slurm/` | `rank3 status`, and clusters |
//!
//! A new kind of run is a file like `graded.rs`, an `Origin` in the manifest, and an arm for that in `request.rs` and
//! `steps.rs`. So that this crate needs no optimising, it leaves each loop over graphs, bytes or counts to another.

mod archives;
mod census_output;
mod claim;
mod direct;
mod folder;
mod foreign_files;
mod genbgl;
mod generators;
mod graded;
mod kind;
mod lock;
mod ranks;
mod request;
mod results;
mod shard_files;
mod slurm;
mod status;
mod steps;
mod two_stages;

pub use census_output::{check_census_output, save_census};
pub use generators::generate;
pub use request::Request;
pub use results::Summary;
pub use slurm::{JobCommand, prepare, submit};
pub use status::{Status, run_folders, status};
pub use steps::{merge, run, run_part};
