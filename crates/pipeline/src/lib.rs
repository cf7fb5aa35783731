//! `rank3 run`: work in a folder, which resumes, splits into parts and goes to Slurm.
//!
//! A folder has no state but its files. Only `kinds/` knows what the pieces are. All
//! else here serves every kind of run.

mod claim;
mod disk;
mod folder;
mod kinds;
mod lock;
mod ranges;
mod request;
mod results;
mod slurm;
mod status;
mod steps;
mod times;

pub use request::Request;
pub use results::{GradedSummary, Outcome, Rank4Summary, Summary};
pub use slurm::{JobCommand, Preparation, prepare, submit};
pub use status::{Status, run_folders, status};
pub use steps::{merge, run, run_part};
