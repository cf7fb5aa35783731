//! `rank3 run`: work in a folder, which resumes, splits into parts and goes to Slurm.
//!
//! A folder has no state but its files. Only `kinds/` knows what the [pieces](crate::pieces) are. All
//! else here serves every kind of run.

mod claim;
mod disk;
mod folder;
mod kinds;
mod lock;
mod ranges;
mod request;
mod results;
pub(crate) mod slurm;
pub(crate) mod status;
pub(crate) mod steps;
mod times;

pub use request::{Job, Request};
pub use results::{GradedSummary, Outcome, Rank4Summary, Summary};
pub use slurm::{JobCommand, Preparation};
pub use status::Status;
